/*
 * The hash table. It maps hashes to indices into an array that its user keeps, so one table
 * serves every kind of key:
 *
 *     Probe probe = table_probe(&table, hash);
 *     for (uint32_t at; (at = table_next(&probe)) != NONE;)
 *         if (same(&items[at], key))
 *             return at;
 *
 * A Dictionary is that pattern for strings. Zeroed ones of both are empty.
 */
#ifndef COMMON_TABLE_H
#define COMMON_TABLE_H

#include "common/array.h"

typedef struct {
    uint32_t hash;
    uint32_t item; /* the index plus one; zero in a free slot */
} Slot;

typedef struct {
    Slot *slots;
    uint32_t count;
    uint32_t capacity; /* a power of two */
} Table;

typedef struct {
    const Table *table;
    uint32_t hash;
    uint32_t at;
} Probe;

uint32_t table_hash(const void *bytes, size_t length);
void table_reserve(Arena *arena, Table *table, uint32_t count);
void table_insert(Arena *arena, Table *table, uint32_t hash, uint32_t item);

static inline Probe table_probe(const Table *table, uint32_t hash)
{
    return (Probe){.table = table, .hash = hash, .at = hash};
}

/* The next index stored under the probe's hash, or NONE. */
static inline uint32_t table_next(Probe *probe)
{
    while (probe->table->count > 0) {
        const Slot *slot = &probe->table->slots[probe->at++ & (probe->table->capacity - 1)];
        if (slot->item == 0)
            break;
        if (slot->hash == probe->hash)
            return slot->item - 1;
    }
    return NONE;
}

/* Numbers distinct strings from zero, in the order in which they are added. */
typedef struct {
    Table table;
    Strings words;
} Dictionary;

uint32_t dictionary_find(const Dictionary *dictionary, const char *text, size_t length);

/* The number of a word, which is copied if it is new. */
uint32_t dictionary_add(Arena *arena, Dictionary *dictionary, const char *text, size_t length);

#endif
