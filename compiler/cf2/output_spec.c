#include "compiler/cf2/output_spec.h"

#include "common/text.h"
#include "compiler/cf2/block.h"
#include "compiler/cf2/evaluate.h"
#include "compiler/cf2/spelling.h"

#include <string.h>

static size_t step_length(const char *path)
{
    return text_is_digit(*path) ? strspn(path, "0123456789") : cf2_name_length(path);
}

static bool is_path(const char *path)
{
    size_t length;
    while ((length = step_length(path)) > 0 && path[length] == '.')
        path += length + 1;
    return length > 0 && !path[length];
}

bool cf2_spec_parse(const char *text, OutputSpec *spec, Diagnostics *diagnostics)
{
    const char *slash = strrchr(text, '/');
    const char *colon = strrchr(slash ? slash : text, ':');
    const char *file = colon ? arena_copy(diagnostics->arena, text, (size_t)(colon - text)) : text;
    const char *dot = strrchr(slash ? file + (slash - text) : file, '.');
    const bool is_standard_output = *file == '-' && (!file[1] || dot == file + 1);
    *spec = (OutputSpec){.file = is_standard_output ? "-" : file,
                         .format = cf2_format_named(dot ? dot + 1 : "cf2"),
                         .path = colon ? colon + 1 : ""};
    if (!*file)
        diagnostics_error(diagnostics, NOWHERE, "-o needs a file, or - for standard output");
    else if (!spec->format)
        diagnostics_error(diagnostics, NOWHERE,
                          "there is no format '%s'; there are .cf2, .json, .pl and .config", dot);
    else if (*spec->path && !is_path(spec->path))
        diagnostics_error(diagnostics, NOWHERE, "'%s' is not a path to a resource, as a.b.0 is",
                          spec->path);
    else
        return true;
    return false;
}

static const Value *follow(Compilation *cf2, const Value *value, const char *path, Position at)
{
    for (size_t length; value && *path; path += length + (path[length] == '.')) {
        length = step_length(path);
        const char *word = arena_copy(cf2->arena, path, length);
        const Number index = cf2_number_read(word);
        const Value *key = text_is_digit(*word) && cf2_number_is_finite(index)
                               ? cf2_number(cf2->arena, index, false)
                               : cf2_text(cf2->arena, TYPE_LITERAL, word, false);
        value = cf2_select(cf2, value, key, at);
    }
    return value;
}

bool cf2_spec_write(Compilation *cf2, const Value *top, const OutputSpec *spec, Buffer *out,
                    bool *secret)
{
    Completion completion = {.with_private = cf2->settings.show_private,
                             .path = spec->path,
                             .at = {.source = top->block->at.source}};
    const Value *value = follow(cf2, top, spec->path, completion.at);
    if (!value || !cf2_complete(cf2, value, &completion))
        return false;
    *secret |= completion.holds_secret;
    return spec->format->write(cf2, value, &completion, out);
}
