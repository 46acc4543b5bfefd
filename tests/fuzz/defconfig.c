/* Loads the input as a saved file of CML2 and of Kconfig. */
#include "tests/fuzz/exercise.h"
#include "tests/fuzz/subjects.h"
#include "tests/support/support.h"

static void run(Arena *arena, void *context)
{
    const Input *input = context;
    const char *path = support_file(arena, input->data, input->size);
    for (size_t at = 0; at < SUBJECT_COUNT; at++)
        exercise_saved_file(arena, subject_rulebase(arena, at), path, input->size % 4 == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena_guard(run, &(Input){data, size});
    return 0;
}
