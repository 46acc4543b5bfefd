#include "common/array.h"

#include <stdlib.h>
#include <string.h>

void *array_enlarge(Arena *arena, void *items, size_t size, uint32_t *capacity, size_t needed)
{
    if (needed >= UINT32_MAX / 2 || needed > PTRDIFF_MAX / 2 / size)
        arena_abandon(arena, "out of memory");
    size_t larger = *capacity ? (size_t)*capacity * 2 : 4;
    if (larger < needed)
        larger = needed;
    items = arena_grow(arena, items, *capacity * size, larger * size);
    *capacity = (uint32_t)larger;
    return items;
}

uint32_t *array_of_none(Arena *arena, size_t count)
{
    return memset(arena_new(arena, uint32_t, count), 0xff, count * sizeof(uint32_t));
}

static int compare_indices(const void *a, const void *b)
{
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

void sort_indices(uint32_t *items, size_t count)
{
    if (count > 1)
        qsort(items, count, sizeof *items, compare_indices);
}

static int compare_keys(const void *a, const void *b)
{
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

void sort_keys(uint64_t *items, size_t count)
{
    if (count > 1)
        qsort(items, count, sizeof *items, compare_keys);
}

void heap_push(Arena *arena, Indices *heap, uint32_t item)
{
    array_reserve(arena, heap, 1);
    uint32_t at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 2] > item; at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = item;
}

uint32_t heap_pop(Indices *heap)
{
    const uint32_t smallest = heap->items[0];
    const uint32_t item = array_pop(heap);
    uint32_t at = 0;
    for (uint32_t child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        if (child + 1 < heap->count && heap->items[child + 1] < heap->items[child])
            child++;
        if (item <= heap->items[child])
            break;
        heap->items[at] = heap->items[child];
    }
    heap->items[at] = item;
    return smallest;
}
