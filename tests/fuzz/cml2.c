/* Compiles the input as CML2, and configures with the result. */
#include "compiler/cml2/cml2.h"
#include "tests/fuzz/exercise.h"

static void run(Arena *arena, void *input)
{
    exercise_rules(arena, cml2_compile, input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena_guard(run, &(Input){data, size});
    return 0;
}
