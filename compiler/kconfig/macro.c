#include "compiler/kconfig/macro.h"

#include "common/program.h"
#include "common/text.h"

#include <stdlib.h>
#include <string.h>

/* Effort is bytes read and made, plus this much for each reference. Linux takes 1 MiB. */
enum { EFFORT_OF_REFERENCE = 64, MOST_EFFORT = 128 << 20 };

typedef struct {
    const char *name;
    uint32_t argument_count;
    void (*call)(Macros *macros, const char *const *arguments, Buffer *out);
} Function;

static void expand(Macros *macros, const char *text, const char *end, const Strings *arguments,
                   Buffer *out);

static void fail(Macros *macros, const char *message)
{
    if (!macros->failed)
        diagnostics_error(macros->job->diagnostics, macros->position, "%s", message);
    macros->failed = true;
}

static void spend(Macros *macros, size_t effort)
{
    macros->effort += effort;
    if (macros->effort > MOST_EFFORT)
        fail(macros, "macro expansion passes its limit of 128 MiB");
}

static const char *settled(Macros *macros, Buffer *scratch, const char *text)
{
    const char *result = shell_settle(macros->shell, scratch->arena, text);
    spend(macros, strlen(result));
    return result;
}

static const char *on_one_line(Arena *arena, const char *text)
{
    if (!strpbrk(text, "\r\n"))
        return text;
    char *line = arena_string(arena, text);
    for (char *end = line; (end = strpbrk(end, "\r\n"));)
        *end = ' ';
    return line;
}

static void call_shell(Macros *macros, const char *const *arguments, Buffer *out)
{
    const char *command = settled(macros, out, arguments[0]);
    if (macros->job->no_shell)
        fail(macros,
             string_format(out->arena, "--no-shell forbids running this command: %s", command));
    else if (!shell_start(macros->shell, command, macros->position, out))
        fail(macros, "the rules pass the limit of 100000 commands");
}

static void call_info(Macros *macros, const char *const *arguments, Buffer *out)
{
    program_print(out->arena,
                  string_format(out->arena, "%s\n", settled(macros, out, arguments[0])));
}

static void call_warning_if(Macros *macros, const char *const *arguments, Buffer *out)
{
    if (strcmp(settled(macros, out, arguments[0]), "y") == 0)
        diagnostics_warning(macros->job->diagnostics, macros->position, "%s",
                            settled(macros, out, arguments[1]));
}

static void call_error_if(Macros *macros, const char *const *arguments, Buffer *out)
{
    if (strcmp(settled(macros, out, arguments[0]), "y") == 0)
        fail(macros, settled(macros, out, arguments[1]));
}

static void call_filename(Macros *macros, const char *const *arguments, Buffer *out)
{
    (void)arguments;
    buffer_add(out, on_one_line(out->arena, macros->position.source->name));
}

static void call_lineno(Macros *macros, const char *const *arguments, Buffer *out)
{
    (void)arguments;
    buffer_format(out, "%u", macros->position.line);
}

static const Function functions[] = {
    {"shell", 1, call_shell},           {"info", 1, call_info},
    {"warning-if", 2, call_warning_if}, {"error-if", 2, call_error_if},
    {"filename", 0, call_filename},     {"lineno", 0, call_lineno},
};

static const Function *find_function(const char *name, size_t length)
{
    for (size_t at = 0; at < COUNT_OF(functions); at++)
        if (text_is(name, length, functions[at].name))
            return &functions[at];
    return NULL;
}

bool macro_is_defined(const Macros *macros, const char *text)
{
    const char *name = text + strlen("$(");
    const size_t length = strcspn(name, ",)\n");
    return dictionary_find(&macros->names, name, length) != NONE || find_function(name, length);
}

const char *macro_environment(const Macros *macros, const char *name)
{
    const char *value = inputs_getenv(macros->job->inputs, name);
    return value ? on_one_line(macros->job->arena, value) : NULL;
}

/* The first of the `wanted` characters that is outside all brackets, or `end`. */
static const char *find_unbracketed(const char *text, const char *end, char wanted)
{
    for (size_t depth = 0; text != end && *text && *text != '\n'; text++) {
        if (*text == wanted && depth == 0)
            return text;
        depth += *text == '(';
        depth -= *text == ')' && depth > 0;
    }
    return end;
}

const char *macro_reference_end(const char *text)
{
    const char *closing = find_unbracketed(text + strlen("$("), NULL, ')');
    return closing ? closing + 1 : NULL;
}

static void report_recursion(Macros *macros, uint32_t id)
{
    Diagnostics *diagnostics = macros->job->diagnostics;
    fail(macros, string_format(macros->job->arena, "the variable %s refers to itself",
                               macros->names.words.items[id]));
    bool is_in_ring = false;
    for (uint32_t at = 0; at < macros->expanding.count; at++) {
        const uint32_t link = macros->expanding.items[at];
        const uint32_t next =
            at + 1 < macros->expanding.count ? macros->expanding.items[at + 1] : id;
        is_in_ring |= link == id;
        if (is_in_ring)
            diagnostics_note(diagnostics, macros->variables.items[link].defined, "%s refers to %s",
                             macros->names.words.items[link], macros->names.words.items[next]);
    }
}

static void expand_variable(Macros *macros, uint32_t id, const Strings *arguments, Buffer *out)
{
    Variable *variable = &macros->variables.items[id];
    const char *value = buffer_text(&variable->value);
    if (!variable->is_recursive) {
        spend(macros, variable->value.count);
        buffer_add(out, value);
        return;
    }
    const bool was_expanding = variable->is_expanding;
    if (was_expanding && arguments->count == 0) {
        report_recursion(macros, id);
        return;
    }
    variable->is_expanding = true;
    array_push(macros->job->arena, &macros->expanding, id);
    expand(macros, value, value + variable->value.count, arguments, out);
    macros->expanding.count--;
    variable->is_expanding = was_expanding;
}

/* A variable comes before a built-in function, and that before the environment. */
static void call(Macros *macros, const char *name, const Strings *arguments, Buffer *out)
{
    const uint32_t variable = dictionary_find(&macros->names, name, strlen(name));
    const Function *function = find_function(name, strlen(name));
    if (variable != NONE) {
        expand_variable(macros, variable, arguments, out);
    } else if (function && function->argument_count != arguments->count) {
        fail(macros,
             string_format(
                 out->arena, "%s takes %u argument%s, not %u%s", name, function->argument_count,
                 function->argument_count == 1 ? "" : "s", arguments->count,
                 arguments->count > function->argument_count ? "; every comma parts two" : ""));
    } else if (function) {
        function->call(macros, arguments->items, out);
    } else if (arguments->count == 0) {
        const char *value = macro_environment(macros, name);
        spend(macros, value ? strlen(value) : 0);
        buffer_add(out, value ? value : "");
    }
}

/* reference = "$(" number ")" | "$(" name {"," argument} ")"; this takes what is inside. */
static void expand_reference(Macros *macros, const char *text, const char *end,
                             const Strings *outer, Buffer *out)
{
    char *after_number;
    const unsigned long number = strtoul(text, &after_number, 10);
    if (after_number == end && number >= 1 && number <= outer->count) {
        spend(macros, strlen(outer->items[number - 1]));
        buffer_add(out, outer->items[number - 1]);
        return;
    }
    Strings parts = {0};
    do {
        Buffer part = {.arena = out->arena};
        const char *comma = find_unbracketed(text, end, ',');
        expand(macros, text, comma, outer, &part);
        array_push(out->arena, &parts, buffer_text(&part));
        text = comma + 1;
    } while (text <= end);
    const Strings arguments = {parts.items + 1, parts.count - 1, 0};
    if (!macros->failed)
        call(macros, settled(macros, out, parts.items[0]), &arguments, out);
}

static void expand(Macros *macros, const char *text, const char *end, const Strings *arguments,
                   Buffer *out)
{
    spend(macros, (size_t)(end - text) + EFFORT_OF_REFERENCE);
    if (++macros->depth > LIMIT_NESTING)
        fail(macros, "macro calls are nested more than 1000 deep; does a function call itself?");
    while (text < end && !macros->failed) {
        if (text[0] != '$' || text + 1 == end || text[1] != '(') {
            buffer_put(out, *text++);
            continue;
        }
        const char *closing = find_unbracketed(text + strlen("$("), end, ')');
        if (closing == end)
            fail(macros, "a '$(' here has no ')'");
        else
            expand_reference(macros, text + strlen("$("), closing, arguments, out);
        text = closing + (closing < end);
    }
    macros->depth--;
}

void macro_expand(Macros *macros, const char *text, size_t length, Position at, Buffer *out)
{
    macros->position = at;
    expand(macros, text, text + length, &(const Strings){0}, out);
}

void macro_assign(Macros *macros, const char *name, char sign, const char *value, Position at)
{
    Arena *arena = macros->job->arena;
    const uint32_t known = dictionary_find(&macros->names, name, strlen(name));
    const bool appends = sign == '+' && known != NONE;
    const bool is_recursive = appends ? macros->variables.items[known].is_recursive : sign != ':';
    Buffer text = {.arena = arena_child(arena)};
    if (is_recursive)
        buffer_add(&text, value);
    else
        macro_expand(macros, value, strlen(value), at, &text);

    const uint32_t id = dictionary_add(arena, &macros->names, name, strlen(name));
    if (known == NONE)
        array_push(arena, &macros->variables, (Variable){.value.arena = arena});
    Variable *variable = &macros->variables.items[id];
    if (appends)
        buffer_put(&variable->value, ' ');
    else
        *variable = (Variable){{arena, variable->value.items, 0, variable->value.capacity},
                               is_recursive,
                               .defined = at};
    buffer_append(&variable->value, text.items, text.count);
    arena_free(text.arena);
}
