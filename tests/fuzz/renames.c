/* Reads the input as a file of --renames, and then loads a file that uses each of the old names. */
#include "compiler/renames.h"
#include "common/model/rulebase_file.h"
#include "tests/fuzz/exercise.h"
#include "tests/fuzz/subjects.h"
#include "tests/support/support.h"

#include <stdlib.h>

static void use_old_names(Arena *arena, const Rulebase *rulebase)
{
    Buffer saved = {.arena = arena};
    array_each (const Rename, rename, &rulebase->renames)
        buffer_format(&saved, "CONFIG_%s=%s\n", rulebase_name(rulebase, rename->old_name),
                      type_is_logical(rulebase_symbol(rulebase, rename->symbol)->type) ? "y" : "2");
    exercise_saved_file(arena, rulebase, support_file(arena, buffer_text(&saved), saved.count),
                        false);
}

static void run(Arena *arena, void *context)
{
    const Input *input = context;
    const char *path = support_file(arena, input->data, input->size);
    Diagnostics diagnostics = diagnostics_into(&(Buffer){.arena = arena});
    Job job = {arena, &diagnostics, .inputs = inputs_create(arena, "")};
    Rulebase *rulebase = subject_rulebase(arena, input->size % SUBJECT_COUNT);
    /* Names are added to those of a rulebase that is being built, which are a copy of its own. */
    const Buffer loaded = rulebase->names;
    rulebase->names = (Buffer){.arena = arena};
    buffer_append(&rulebase->names, loaded.items, loaded.count);
    if (!renames_add(&job, &(Strings){&path, 1, 1}, rulebase))
        return;
    Buffer file = {.arena = arena};
    rulebase_encode(rulebase, &job.inputs->record, COMPRESSION_FAST, &file);
    const char *problem;
    const Rulebase *renamed = rulebase_decode(arena, file.items, file.count, &problem);
    if (!renamed)
        abort(); /* the compiler wrote what the loader rejects */
    use_old_names(arena, renamed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena_guard(run, &(Input){data, size});
    return 0;
}
