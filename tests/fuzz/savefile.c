/*
 * Reads an input as an eCos savefile, and uses its words as formats. Then writes the input into a
 * savefile as a value, which must read back as the same text.
 */
#include "common/ecos/savefile.h"
#include "common/ecos/conversion.h"
#include "common/model/untyped.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    const uint8_t *data;
    size_t size;
} Input;

static void check_quoting(Arena *arena, const char *text)
{
    Buffer written = {.arena = arena};
    buffer_add(&written, "cdl_option A {\n user_value ");
    words_quote(&written, text);
    buffer_add(&written, "\n};\n");
    const Source source = {"written", .text = buffer_text(&written)};
    const Savefile file = savefile_read(arena, &source);
    if (file.problems.count > 0 || file.values.count != 1 ||
        strcmp(file.values.items[0].data, text) != 0)
        abort();
}

static void read_input(Arena *arena, void *context)
{
    const Input *input = context;
    Buffer bytes = {.arena = arena};
    if (input->size > 0)
        buffer_append(&bytes, input->data, input->size);
    buffer_text(&bytes);
    const Source *source = source_decode("input", &bytes);
    if (!source)
        return;
    const Savefile file = savefile_read(arena, source);
    Values *values = values_create(arena);
    Buffer formatted = {.arena = arena};
    array_each (const SavedValue, saved, &file.values)
        conversion_apply(&formatted, saved->name, values, untyped_of_text(values, saved->data));
    check_quoting(arena, source->text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Input input = {data, size};
    arena_guard(read_input, &input);
    return 0;
}
