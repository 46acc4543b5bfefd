/*
 * Arenas: memory that is freed all at once, when the phase that needed it ends.
 *
 * Allocation never returns NULL. When memory runs out, control goes back to the innermost
 * arena_try() on that tree of arenas. Code therefore holds no other resource, such as an open file,
 * across an allocation, unless arena_defer() knows about it. A tree belongs to one thread at a
 * time.
 */
#ifndef COMMON_ARENA_H
#define COMMON_ARENA_H

#include "common/base.h"

typedef struct Arena Arena;

/* The root of a new tree, or NULL if memory has run out. Allocate only inside arena_try(). */
Arena *arena_create(void);

/* Runs `work`. Returns NULL if it finished, else why it was abandoned. Nothing is freed. */
const char *arena_try(Arena *arena, void (*work)(Arena *arena, void *context), void *context);

/* The same, with a new tree that is freed afterwards. */
const char *arena_guard(void (*work)(Arena *arena, void *context), void *context);

/* Abandons the guarded work. `reason` must be static text. */
_Noreturn void arena_abandon(Arena *arena, const char *reason);

/* An arena for a shorter phase. It is freed with its parent at the latest. */
Arena *arena_child(Arena *parent);

/* A hint that about so much will be allocated, which lets a large arena start on huge pages. */
void arena_expect(Arena *arena, size_t size);
void arena_free(Arena *arena);

/* Calls `release` when the arena is freed, latest first, and at once if memory runs out here. */
void arena_defer(Arena *arena, void (*release)(void *resource), void *resource);

/* Zeroed memory for `count` items, aligned for pointers and 64-bit numbers. */
void *arena_allocate(Arena *arena, size_t count, size_t size);

#define arena_new(arena, type, count) ((type *)arena_allocate((arena), (count), sizeof(type)))

/* Enlarges an allocation of exactly `old_size` bytes. The new part is not zeroed. */
void *arena_grow(Arena *arena, void *memory, size_t old_size, size_t new_size);

/* A terminated copy of `length` bytes. */
char *arena_copy(Arena *arena, const char *text, size_t length);
char *arena_string(Arena *arena, const char *text);

#endif
