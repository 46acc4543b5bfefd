#define _DEFAULT_SOURCE /* for madvise() */

#include "common/arena.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined(__SANITIZE_ADDRESS__) || defined(CML_SEPARATE_ALLOCATIONS)
/* Every allocation is a block of its own, so that a checker sees each overrun. */
enum { OWN_BLOCK_SIZE = 0 };
#else
enum { OWN_BLOCK_SIZE = 4096 };
#endif

/* Most arenas stay small, and should not pay for clearing a large block. */
enum { SMALL_BLOCK_SIZE = 8 * 1024, ALIGNMENT = 8 };

/*
 * An arena that is asked for this much goes on in vast blocks, which cost only as they are used.
 * One huge page comes cheaper than that much in small ones.
 */
enum { BUSY_ARENA_SIZE = 256 << 10, VAST_BLOCK_SIZE = 32 << 20, HUGE_PAGE_SIZE = 2 << 20 };

/* Beyond the first, a block has huge pages of its own. Growing by carving leaves copies behind. */
enum { LARGEST_CARVING = 2 * HUGE_PAGE_SIZE, LARGEST_CARVED_GROWTH = 2 << 20 };

/* The start of what malloc() returned: one large allocation, or many small ones. */
typedef struct Block {
    struct Block *next;
    struct Block **link; /* the pointer that points here */
} Block;

/* What stands before a large allocation. */
typedef struct {
    _Alignas(ALIGNMENT) Block *block; /* its own; NULL if it is carved from a vast one */
} Header;

typedef struct Deferred {
    struct Deferred *next;
    void (*release)(void *resource);
    void *resource;
} Deferred;

typedef struct {
    jmp_buf target;
    const char *volatile reason;
} Escape;

struct Arena {
    Arena *root;
    Escape *escape; /* in a root: of the innermost arena_try() */
    Block *blocks;
    char *free_space; /* the unused end of the newest shared block */
    size_t free_size;
    size_t demand; /* all that it has been asked for */
    Deferred *deferred;
    Arena *children;
    Arena *sibling;
    Arena **link; /* the pointer that points here; NULL in a root */
};

static const char out_of_memory[] = "out of memory";

Arena *arena_create(void)
{
    Arena *arena = calloc(1, sizeof *arena);
    if (arena)
        arena->root = arena;
    return arena;
}

static void run_guarded(Arena *arena, void (*work)(Arena *arena, void *context), void *context)
{
    if (setjmp(arena->root->escape->target) == 0)
        work(arena, context);
}

const char *arena_try(Arena *arena, void (*work)(Arena *arena, void *context), void *context)
{
    Arena *root = arena->root;
    Escape *outer = root->escape;
    Escape escape = {.reason = NULL};
    root->escape = &escape;
    run_guarded(arena, work, context);
    root->escape = outer;
    return escape.reason;
}

const char *arena_guard(void (*work)(Arena *arena, void *context), void *context)
{
    Arena *arena = arena_create();
    if (!arena)
        return out_of_memory;
    const char *failure = arena_try(arena, work, context);
    arena_free(arena);
    return failure;
}

_Noreturn void arena_abandon(Arena *arena, const char *reason)
{
    Escape *escape = arena->root->escape;
    escape->reason = reason;
    longjmp(escape->target, 1);
}

Arena *arena_child(Arena *parent)
{
    Arena *child = calloc(1, sizeof *child);
    if (!child)
        arena_abandon(parent, out_of_memory);
    child->root = parent->root;
    child->sibling = parent->children;
    child->link = &parent->children;
    if (child->sibling)
        child->sibling->link = &child->sibling;
    parent->children = child;
    return child;
}

void arena_expect(Arena *arena, size_t size)
{
    arena->demand += size;
}

static void release_all(Arena *arena)
{
    for (Arena *child = arena->children, *next; child; child = next) {
        next = child->sibling;
        release_all(child);
    }
    for (Deferred *deferred = arena->deferred, *next; deferred; deferred = next) {
        next = deferred->next;
        deferred->release(deferred->resource);
        free(deferred);
    }
    for (Block *block = arena->blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    free(arena);
}

void arena_free(Arena *arena)
{
    if (arena->link)
        *arena->link = arena->sibling;
    if (arena->sibling)
        arena->sibling->link = arena->link;
    release_all(arena);
}

void arena_defer(Arena *arena, void (*release)(void *resource), void *resource)
{
    Deferred *deferred = malloc(sizeof *deferred);
    if (!deferred) {
        release(resource);
        arena_abandon(arena, out_of_memory);
    }
    *deferred = (Deferred){arena->deferred, release, resource};
    arena->deferred = deferred;
}

/* Makes the neighbours of a new or moved block point to it. */
static void link_block(Block *block)
{
    *block->link = block;
    if (block->next)
        block->next->link = &block->next;
}

/* Page faults are most of what fresh memory costs, and huge pages take far fewer. */
static void prefer_huge_pages(char *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t offset = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
    if (size > LARGEST_CARVING)
        madvise(memory - offset, size + offset, MADV_HUGEPAGE);
#else
    (void)memory;
    (void)size;
#endif
}

/* Returns room for so many bytes in a new block, which is then the first in the arena's list. */
static char *add_block(Arena *arena, size_t size)
{
    /* Only whole huge pages are any use, so a large block has one to spare at each end. */
    const bool is_huge = size > LARGEST_CARVING && OWN_BLOCK_SIZE > 0;
    const size_t whole = sizeof(Block) + size + (is_huge ? 2 * (size_t)HUGE_PAGE_SIZE : 0);
    Block *block = calloc(1, whole);
    if (!block)
        arena_abandon(arena, out_of_memory);
    *block = (Block){.next = arena->blocks, .link = &arena->blocks};
    link_block(block);
    prefer_huge_pages((char *)block, whole);
    char *room = (char *)(block + 1);
    return is_huge ? room + HUGE_PAGE_SIZE - (uintptr_t)room % HUGE_PAGE_SIZE : room;
}

static bool is_busy(const Arena *arena)
{
    return arena->demand >= BUSY_ARENA_SIZE && OWN_BLOCK_SIZE > 0;
}

static void add_shared_block(Arena *arena)
{
    const size_t size = is_busy(arena) ? VAST_BLOCK_SIZE : SMALL_BLOCK_SIZE;
    arena->free_space = add_block(arena, size);
    arena->free_size = size;
}

static void *carve(Arena *arena, size_t size)
{
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (size >= arena->free_size)
        add_shared_block(arena);
    void *memory = arena->free_space;
    arena->free_space += size;
    arena->free_size -= size;
    return memory;
}

static bool has_header(size_t size)
{
    return size > OWN_BLOCK_SIZE || OWN_BLOCK_SIZE == 0;
}

void *arena_allocate(Arena *arena, size_t count, size_t size)
{
    if (size != 0 && count > PTRDIFF_MAX / size)
        arena_abandon(arena, out_of_memory);
    size *= count;
    arena->demand += size;
    if (!has_header(size))
        return carve(arena, size);
    if (is_busy(arena) && size <= LARGEST_CARVING)
        return (Header *)carve(arena, sizeof(Header) + size) + 1;
    Header *header = (void *)add_block(arena, sizeof *header + size);
    header->block = arena->blocks;
    return header + 1;
}

void *arena_grow(Arena *arena, void *memory, size_t old_size, size_t new_size)
{
    if (!memory)
        return arena_allocate(arena, new_size, 1);
    if (!has_header(old_size) || !((Header *)memory - 1)->block ||
        (is_busy(arena) && new_size <= LARGEST_CARVED_GROWTH))
        return memcpy(arena_allocate(arena, new_size, 1), memory, old_size);
    arena->demand += new_size - old_size;
    Block *block = ((Header *)memory - 1)->block;
    const size_t offset = (size_t)((char *)memory - (char *)block);
    block = realloc(block, offset + new_size);
    if (!block)
        arena_abandon(arena, out_of_memory);
    link_block(block);
    prefer_huge_pages((char *)block, offset + new_size);
    memory = (char *)block + offset;
    ((Header *)memory - 1)->block = block;
    return memory;
}

char *arena_copy(Arena *arena, const char *text, size_t length)
{
    char *copy = arena_allocate(arena, length + 1, 1);
    return length ? memcpy(copy, text, length) : copy;
}

char *arena_string(Arena *arena, const char *text)
{
    return arena_copy(arena, text, strlen(text));
}
