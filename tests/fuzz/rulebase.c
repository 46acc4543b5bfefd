/*
 * The loader behind its checksums, followed by a configuration run. The input is the sections,
 * inflated, each but the last after its size in two bytes; they are packed with good checksums.
 */
#include "common/model/rulebase_file.h"
#include "tests/fuzz/exercise.h"

static void run(Arena *arena, void *context)
{
    Input rest = *(const Input *)context;
    Buffer sections[SECTION_COUNT];
    for (int at = 0; at < SECTION_COUNT; at++) {
        size_t size = rest.size;
        if (at + 1 < SECTION_COUNT && rest.size >= 2) {
            size = (size_t)rest.data[0] | (size_t)rest.data[1] << 8;
            rest = (Input){rest.data + 2, rest.size - 2};
        }
        size = size < rest.size ? size : rest.size;
        sections[at] = (Buffer){.arena = arena};
        buffer_append(&sections[at], rest.data, size);
        rest = (Input){rest.data + size, rest.size - size};
    }
    Buffer file = {.arena = arena};
    rulebase_pack(sections, COMPRESSION_FAST, &file);
    const char *problem;
    const Rulebase *rulebase = rulebase_decode(arena, file.items, file.count, &problem);
    if (rulebase)
        exercise_rulebase(arena, rulebase);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena_guard(run, &(Input){data, size});
    return 0;
}
