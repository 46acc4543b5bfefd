/* Stands in for libFuzzer's main(): runs a target once on each file that is named. */
#include "common/source.h"

#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    const char *path;
    int error;
} Seed;

static void replay(Arena *arena, void *context)
{
    Seed *seed = context;
    Buffer bytes = {.arena = arena};
    seed->error = source_read_bytes(seed->path, &bytes);
    if (!seed->error)
        LLVMFuzzerTestOneInput((const uint8_t *)bytes.items, bytes.count);
}

int main(int argc, char **argv)
{
    for (int at = 1; at < argc; at++) {
        Seed seed = {argv[at], 0};
        fprintf(stderr, "%s\n", seed.path);
        if (arena_guard(replay, &seed) || seed.error)
            return 1;
    }
    return argc < 2;
}
