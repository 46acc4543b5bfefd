#include "common/table.h"

#include <string.h>

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 32;
}

uint32_t table_hash(const void *bytes, size_t length)
{
    const unsigned char *at = bytes;
    uint64_t hash = length;
    uint64_t word = 0;
    for (; length >= sizeof word; length -= sizeof word, at += sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = mix(hash, word);
    }
    /* The last word overlaps the one before, if there is one, which spares a loop. */
    if (at > (const unsigned char *)bytes)
        memcpy(&word, at + length - sizeof word, sizeof word);
    else
        while (length-- > 0)
            word = word << 8 | *at++;
    return (uint32_t)mix(mix(hash, word), 0);
}

static void place(Table *table, Slot slot)
{
    uint32_t at = slot.hash;
    while (table->slots[at & (table->capacity - 1)].item != 0)
        at++;
    table->slots[at & (table->capacity - 1)] = slot;
}

void table_reserve(Arena *arena, Table *table, uint32_t count)
{
    if (count > UINT32_MAX / 4)
        arena_abandon(arena, "out of memory");
    Table larger = {.count = table->count, .capacity = table->capacity ? table->capacity : 8};
    while (count > larger.capacity / 4 * 3)
        larger.capacity *= 2;
    if (larger.capacity == table->capacity)
        return;
    larger.slots = arena_new(arena, Slot, larger.capacity);
    for (uint32_t at = 0; at < table->capacity; at++)
        if (table->slots[at].item != 0)
            place(&larger, table->slots[at]);
    *table = larger;
}

void table_insert(Arena *arena, Table *table, uint32_t hash, uint32_t item)
{
    table_reserve(arena, table, table->count + 1);
    place(table, (Slot){hash, item + 1});
    table->count++;
}

static uint32_t find_hashed(const Dictionary *dictionary, const char *text, size_t length,
                            uint32_t hash)
{
    Probe probe = table_probe(&dictionary->table, hash);
    for (uint32_t at; (at = table_next(&probe)) != NONE;) {
        const char *word = dictionary->words.items[at];
        if (strnlen(word, length + 1) == length && memcmp(word, text, length) == 0)
            return at;
    }
    return NONE;
}

uint32_t dictionary_find(const Dictionary *dictionary, const char *text, size_t length)
{
    return find_hashed(dictionary, text, length, table_hash(text, length));
}

uint32_t dictionary_add(Arena *arena, Dictionary *dictionary, const char *text, size_t length)
{
    const uint32_t hash = table_hash(text, length);
    const uint32_t known = find_hashed(dictionary, text, length, hash);
    if (known != NONE)
        return known;
    table_insert(arena, &dictionary->table, hash, dictionary->words.count);
    array_push(arena, &dictionary->words, arena_copy(arena, text, length));
    return dictionary->words.count - 1;
}
