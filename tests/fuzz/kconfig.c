/*
 * Compiles the input as Kconfig, with macros but no commands, and configures with the result. The
 * seeds have the titles by which the dialects are known.
 */
#include "compiler/kconfig/kconfig.h"
#include "tests/fuzz/exercise.h"

static void run(Arena *arena, void *input)
{
    exercise_rules(arena, kconfig_compile, input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena_guard(run, &(Input){data, size});
    return 0;
}
