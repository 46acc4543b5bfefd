/* Cuts the input at form feeds into files that may include one another, and loads the first. */
#include "common/output.h"
#include "tests/fuzz/exercise.h"
#include "tests/fuzz/subjects.h"

#include <stdlib.h>
#include <string.h>

/* No name may lead out of the folder. */
static void confine(char *text)
{
    for (; *text; text++)
        if ((strchr("\"<", *text) && text[1] == '/') || (*text == '.' && text[1] == '.'))
            text[1] = '_';
}

static void run(Arena *arena, void *context)
{
    static const char *const names[] = {"in/a", "in/b", "c", "in/more/d"};
    const Input *input = context;
    char *text = arena_copy(arena, (const char *)input->data, input->size);
    confine(text);
    exercise_in_empty_folder(arena);
    Outputs files = {.arena = arena};
    output_add_folder(&files, "in/more");
    for (size_t at = 0; at < COUNT_OF(names); at++) {
        const size_t length = strcspn(text, "\f");
        buffer_append(output_add(&files, names[at]), text, length);
        text += length + (text[length] != '\0');
    }
    Diagnostics diagnostics = diagnostics_create(arena, "includes");
    if (!output_commit(&files, &diagnostics))
        abort();
    exercise_saved_file(arena, subject_rulebase(arena, input->size % SUBJECT_COUNT), names[0],
                        input->size % 4 == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena_guard(run, &(Input){data, size});
    return 0;
}
