#include "compiler/kconfig/macro.h"

#include "common/program.h"
#include "common/text.h"

#include <stdlib.h>
#include <string.h>

/* Expanding costs the bytes read and made, and a charge for each text. Linux takes 1 MiB. */
enum { COST_OF_TEXT = 64, MOST_COST = 128 << 20 };

/* A word that waits for a function is this, which no line of text holds, and the call's number. */
#define CALL_MARK '\n'

typedef struct {
    const char *name;
    uint32_t argument_count;
    void (*call)(Macros *macros, const char *const *arguments, Buffer *out);
} Builtin;

static void expand(Macros *macros, const char *text, const char *end, const Strings *arguments,
                   Buffer *out);

static void fail(Macros *macros, const char *message)
{
    if (!macros->failed)
        diagnostics_error(macros->job->diagnostics, macros->position, "%s", message);
    macros->failed = true;
}

static void charge(Macros *macros, size_t cost)
{
    macros->cost += cost;
    if (macros->cost > MOST_COST)
        fail(macros, "macro expansion passes its limit of 128 MiB");
}

static const char *resolved(Macros *macros, Buffer *scratch, const char *text)
{
    const char *result = shell_resolve(macros->shell, scratch->arena, text);
    charge(macros, strlen(result));
    return result;
}

/* A call's failure is an error at that call, however far parsing has gone on. */
static void await_calls(Macros *macros)
{
    const Position here = macros->position;
    for (const Call *call; !macros->failed && (call = functions_await(&macros->functions));) {
        macros->position = call->position;
        charge(macros, strlen(call->result));
        if (call->problem)
            fail(macros, string_format(macros->job->arena, "the function %s failed: %s", call->name,
                                       call->problem));
    }
    macros->position = here;
}

static const char *result_of_call(Macros *macros, uint32_t number)
{
    await_calls(macros);
    const char *result = macros->functions.calls.items[number].result;
    return result ? result : "";
}

bool macro_is_pending(const char *text)
{
    return *text == CALL_MARK || shell_is_pending(text);
}

const char *macro_resolve(Macros *macros, const char *text)
{
    if (*text == CALL_MARK)
        return result_of_call(macros, (uint32_t)strtoul(text + 1, NULL, 10));
    return shell_resolve(macros->shell, macros->job->arena, text);
}

void macro_settle(Macros *macros)
{
    await_calls(macros);
    shell_settle(macros->shell);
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
    const char *command = arguments[0];
    charge(macros, strlen(command));
    if (macros->job->no_shell)
        fail(macros,
             string_format(out->arena, "--no-shell forbids running this command: %s", command));
    else if (!shell_start(macros->shell, command, macros->position, out))
        fail(macros, "the rules pass the limit of 100000 commands");
}

static void call_info(Macros *macros, const char *const *arguments, Buffer *out)
{
    program_print(out->arena,
                  string_format(out->arena, "%s\n", resolved(macros, out, arguments[0])));
}

static void call_warning_if(Macros *macros, const char *const *arguments, Buffer *out)
{
    if (strcmp(resolved(macros, out, arguments[0]), "y") == 0)
        diagnostics_warning(macros->job->diagnostics, macros->position, "%s",
                            resolved(macros, out, arguments[1]));
}

static void call_error_if(Macros *macros, const char *const *arguments, Buffer *out)
{
    if (strcmp(resolved(macros, out, arguments[0]), "y") == 0)
        fail(macros, resolved(macros, out, arguments[1]));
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

static const Builtin builtins[] = {
    {"shell", 1, call_shell},           {"info", 1, call_info},
    {"warning-if", 2, call_warning_if}, {"error-if", 2, call_error_if},
    {"filename", 0, call_filename},     {"lineno", 0, call_lineno},
};

static const Builtin *find_builtin(const char *name, size_t length)
{
    for (size_t at = 0; at < COUNT_OF(builtins); at++)
        if (text_is(name, length, builtins[at].name))
            return &builtins[at];
    return NULL;
}

bool macro_is_defined(const Macros *macros, const char *text)
{
    const char *name = text + strlen("$(");
    const size_t length = strcspn(name, ",)\n");
    return dictionary_find(&macros->names, name, length) != NONE || find_builtin(name, length);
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
        charge(macros, variable->value.count);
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

/* Reports a call with too few or too many arguments, and returns false. */
static bool check_arity(Macros *macros, const char *name, Arity arity, uint32_t count)
{
    if (count >= arity.least && count <= arity.most)
        return true;
    const uint32_t bound = count < arity.least ? arity.least : arity.most;
    const char *side = count < arity.least ? "at least " : "at most ";
    fail(macros, string_format(macros->job->arena, "%s takes %s%u argument%s, not %u%s", name,
                               arity.least == arity.most ? "" : side, bound, bound == 1 ? "" : "s",
                               count, count > bound ? "; every comma parts two" : ""));
    return false;
}

static void call_python(Macros *macros, uint32_t function, const Strings *arguments, Buffer *out)
{
    Strings texts = {0};
    array_each (const char *const, argument, arguments)
        array_push(out->arena, &texts, resolved(macros, out, *argument));
    const uint32_t number = functions_call(&macros->functions, function, &texts, macros->position);
    if (macros->is_whole_word && macros->depth == 1)
        buffer_format(out, "%c%u", CALL_MARK, number);
    else
        buffer_add(out, result_of_call(macros, number));
}

/* Every tool is silent here, yet without Zephyr's functions half of a board's drivers go. */
static void warn_of_unknown_function(Macros *macros, const char *name)
{
    Job *job = macros->job;
    const uint32_t known = macros->unknown_functions.words.count;
    if (dictionary_add(job->arena, &macros->unknown_functions, name, strlen(name)) < known)
        return;
    const char *text =
        string_format(job->arena, "there is no function '%s', so each call gives nothing", name);
    if (job->functions)
        remark_at(macros->remarks, REMARK_LOSS, macros->position, "%s", text);
    else
        diagnostics_warning(job->diagnostics, macros->position,
                            "%s; if it is written in Python, see --functions", text);
}

/* A name is a variable, a function of --functions, a built-in one, or from the environment. */
static void call(Macros *macros, const char *name, const Strings *arguments, Buffer *out)
{
    const uint32_t variable = dictionary_find(&macros->names, name, strlen(name));
    const uint32_t function = dictionary_find(&macros->functions.names, name, strlen(name));
    const Builtin *builtin = find_builtin(name, strlen(name));
    if (variable != NONE) {
        expand_variable(macros, variable, arguments, out);
    } else if (function != NONE) {
        if (check_arity(macros, name, macros->functions.arities.items[function], arguments->count))
            call_python(macros, function, arguments, out);
    } else if (builtin) {
        const Arity arity = {builtin->argument_count, builtin->argument_count};
        await_calls(macros); /* what this does must come after what they do */
        if (check_arity(macros, name, arity, arguments->count) && !macros->failed)
            builtin->call(macros, arguments->items, out);
    } else if (arguments->count == 0) {
        const char *value = macro_environment(macros, name);
        charge(macros, value ? strlen(value) : 0);
        buffer_add(out, value ? value : "");
    } else {
        warn_of_unknown_function(macros, name);
    }
}

/* reference = "$(" number ")" | "$(" name {"," argument} ")"; this takes what is inside. */
static void expand_reference(Macros *macros, const char *text, const char *end,
                             const Strings *outer, Buffer *out)
{
    char *after_number;
    const unsigned long number = strtoul(text, &after_number, 10);
    if (after_number == end && number >= 1 && number <= outer->count) {
        charge(macros, strlen(outer->items[number - 1]));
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
        call(macros, resolved(macros, out, parts.items[0]), &arguments, out);
}

static void expand(Macros *macros, const char *text, const char *end, const Strings *arguments,
                   Buffer *out)
{
    charge(macros, (size_t)(end - text) + COST_OF_TEXT);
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

void macro_expand(Macros *macros, const char *text, bool is_whole_word, Position at, Buffer *out)
{
    macros->position = at;
    macros->is_whole_word = is_whole_word;
    expand(macros, text, text + strlen(text), &(const Strings){0}, out);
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
        macro_expand(macros, value, false, at, &text);
    /* An assignment is the way to run a command whose output is of no use. */
    shell_expect_effects(macros->shell, buffer_text(&text));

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

void macro_start_functions(Macros *macros)
{
    Job *job = macros->job;
    if (!job->functions)
        return;
    const char *problem = job->no_shell ? "--no-shell forbids running it"
                                        : functions_start(&macros->functions, job->arena,
                                                          job->inputs, job->functions);
    if (problem)
        fail(macros, string_format(job->arena, "cannot load %s: %s", job->functions, problem));
}

void macro_finish_functions(Macros *macros)
{
    Job *job = macros->job;
    await_calls(macros);
    const char *problem = macros->failed ? NULL : functions_finish(&macros->functions, job->inputs);
    macros->position = NOWHERE;
    if (problem)
        fail(macros, string_format(job->arena, "%s failed: %s", job->functions, problem));
}
