#include "tests/session/allocator.h"

#include <malloc.h>

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);
void __wrap_free(void *memory);

static _Thread_local long held;
static _Thread_local long allowed = -1;
static _Thread_local bool has_failed;

long allocator_held(void)
{
    return held;
}

void allocator_allow(long count)
{
    allowed = count;
    has_failed = false;
}

bool allocator_has_failed(void)
{
    return has_failed;
}

static bool fails(void)
{
    has_failed |= allowed == 0;
    return allowed == 0 || (allowed -= allowed > 0, false);
}

static void *counted(void *memory)
{
    held += (long)malloc_usable_size(memory);
    return memory;
}

void *__wrap_malloc(size_t size)
{
    return fails() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fails() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *memory, size_t size)
{
    if (fails())
        return NULL;
    held -= (long)malloc_usable_size(memory);
    return counted(__real_realloc(memory, size));
}

void __wrap_free(void *memory)
{
    held -= (long)malloc_usable_size(memory);
    __real_free(memory);
}
