/*
 * Opens an input as a KeePass database with the password "test". Checksums keep changed inputs
 * from the XML inside, so an input that is no database is read as that XML instead.
 */
#include "compiler/cf2/kdbx/kdbx.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_database(Arena *arena, void *context)
{
    enum { LITTLE_EFFORT = 2000, STREAM_CHACHA20 = 3 };
    const Span *input = context;
    Kdbx kdbx = {.arena = arena, .most_effort = LITTLE_EFFORT};
    bool opened;
    if (kdbx_open(&kdbx, input->bytes, input->size)) {
        opened = kdbx_unlock(&kdbx, (Credentials){.password = "test"});
    } else {
        kdbx = (Kdbx){.arena = arena, .stream_kind = STREAM_CHACHA20, .stream_key = *input};
        opened = kdbx_read_document(&kdbx, *input);
        kdbx_read_key_file(arena, *input, &(Span){0});
    }
    if (opened ? !kdbx.root : !kdbx.problem)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena_guard(read_database, &(Span){data, size});
    return 0;
}
