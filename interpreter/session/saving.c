#include "interpreter/session/saving.h"

#include "common/gzip.h"
#include "interpreter/files/cmake.h"
#include "interpreter/files/menu_tree.h"
#include "interpreter/files/typed.h"
#include "interpreter/loading/minimal.h"
#include "interpreter/loading/state_json.h"
#include "interpreter/reasons/explain.h"
#include "interpreter/reasons/refusal.h"
#include "interpreter/session/call.h"

#include <string.h>
#include <sys/stat.h>

void saving_set_baseline(Session *session)
{
    for (SymbolId symbol = 0; symbol < session->rulebase->symbols.count; symbol++)
        session->state->baseline[symbol] = engine_value(session->engine, symbol);
}

bool session_has_unsaved_changes(const Session *session)
{
    for (SymbolId symbol = 0; symbol < session->rulebase->symbols.count; symbol++)
        if (session->state->baseline[symbol] != engine_value(session->engine, symbol))
            return true;
    return false;
}

const char *session_usual_file(const Session *session)
{
    const char *path = session->options.destinations.paths[DESTINATION_CONFIGURATION];
    return path && strcmp(path, "-") != 0 ? path : session->state->format->usual_name;
}

/* Beyond the limit, they are only counted; nobody would read their reasons. */
static void report_conflicts(Session *session, const Conflicts *conflicts, WarningKind kind)
{
    const Explainer explainer = call_explainer(session);
    for (uint32_t at = 0; at < conflicts->count; at++) {
        if (at > LIMIT_MESSAGES && !session->options.verbose)
            break;
        const Reason reason = refusal_of_conflict(&explainer, conflicts->items[at]);
        if (kind == WARNING_NONE)
            call_report(session, SEVERITY_ERROR, reason);
        else
            call_warn(session, kind, reason);
    }
}

static Outcome check_rules(Session *session)
{
    Conflicts broken = {0};
    Conflicts advisory = {0};
    const bool as_is = session->options.as_is;
    engine_find_conflicts(session->engine, session->state->scratch, &broken, &advisory);
    report_conflicts(session, &broken, as_is ? WARNING_BROKEN_RULE : WARNING_NONE);
    report_conflicts(session, &advisory, WARNING_UNMET_DEPENDENCY);
    if (broken.count > 0 && !as_is)
        return OUTCOME_REFUSED;
    return session->state->errors > 0 ? OUTCOME_FAILED : OUTCOME_DONE;
}

static void prepare_json(const Session *session, Buffer *out)
{
    const Explainer explainer = state_explainer(session, out->arena);
    Reasons explanations = {0};
    array_each (const SymbolId, symbol, &session->state->explained)
        array_push(out->arena, &explanations, explain_symbol(&explainer, *symbol));
    bool *is_new = arena_new(out->arena, bool, session->rulebase->symbols.count);
    for (SymbolId symbol = 0; symbol < session->rulebase->symbols.count; symbol++)
        is_new[symbol] = session_is_new_question(session, symbol);
    state_json_write(session->engine, &session->state->record, is_new, &explanations, out);
}

static void keep_if_replaced(const char *path, Buffer *text, Outputs *outputs)
{
    struct stat status;
    Buffer old = {.arena = outputs->arena};
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        source_read_bytes(path, &old) != 0)
        return;
    if (old.count != text->count || memcmp(old.items, buffer_text(text), old.count) != 0)
        *output_add(outputs, string_format(outputs->arena, "%s.old", path)) = old;
}

/* A file that was read as gzip stays so. */
static Buffer packed_as_loaded(const Session *session, const char *path, Buffer text)
{
    array_each (const InputFile, input, &session->state->inputs)
        if (input->is_gzip && strcmp(path, "-") != 0 &&
            output_same_file(text.arena, path, input->path))
            return gzip_pack(&text);
    return text;
}

/* The copy goes into place first, so that a kill between the two loses nothing. */
static void prepare_configuration(const Session *session, const char *path, Outputs *outputs)
{
    Buffer text = {.arena = outputs->arena};
    session->state->format->write(session->engine, NULL, &text);
    text = packed_as_loaded(session, path, text);
    if (session->options.keeps_old)
        keep_if_replaced(path, &text, outputs);
    *output_add(outputs, path) = text;
}

/* Returns whether it is sure that no line could go. */
static bool prepare_minimal(const Session *session, const char *path, Outputs *outputs)
{
    const Minimal minimal =
        minimal_answers(outputs->arena, session->engine, &session->state->record);
    Buffer text = {.arena = outputs->arena};
    session->state->format->write(session->engine, minimal.is_chosen, &text);
    text = packed_as_loaded(session, path, text);
    *output_add(outputs, path) = text;
    return minimal.is_least;
}

typedef struct {
    Outputs outputs;
    bool has_spare_lines; /* the minimal file may have */
} Prepared;

static void prepare(const Session *session, Destination which, const char *path, Prepared *prepared)
{
    static void (*const writers[DESTINATION_COUNT])(const Engine *, Buffer *) = {
        [DESTINATION_CMAKE] = cmake_write,
        [DESTINATION_VALUES] = typed_write_values,
        [DESTINATION_MENUS] = menu_tree_write};
    Outputs *outputs = &prepared->outputs;
    if (writers[which])
        writers[which](session->engine, output_add(outputs, path));
    else if (which == DESTINATION_MACROS)
        session->state->format->write_macros(session->engine, path, outputs);
    else if (which == DESTINATION_JSON)
        prepare_json(session, output_add(outputs, path));
    else if (which == DESTINATION_MINIMAL)
        prepared->has_spare_lines = !prepare_minimal(session, path, outputs);
    else
        prepare_configuration(session, path, outputs);
}

/* The two names for the configuration may be one file, which is then written once. */
static bool is_repeated(Arena *arena, const Destinations *to, Destination which)
{
    const char *first = to->paths[DESTINATION_CONFIGURATION];
    return which == DESTINATION_SECOND_CONFIGURATION && first &&
           (strcmp(first, to->paths[which]) == 0 ||
            output_same_file(arena, first, to->paths[which]));
}

static Prepared prepare_all(const Session *session, Arena *arena, const Destinations *to)
{
    Prepared prepared = {.outputs = {.arena = arena, .durable = session->options.durable}};
    if (session->options.rulebase_path)
        output_protect(&prepared.outputs, session->options.rulebase_path);
    for (Destination which = 0; which < DESTINATION_COUNT; which++)
        if (to->paths[which] && !is_repeated(arena, to, which))
            prepare(session, which, to->paths[which], &prepared);
    return prepared;
}

bool session_needs_saving(const Session *session, Arena *arena)
{
    const Destinations *to = &session->options.destinations;
    if (destinations_are_empty(to))
        return session_has_unsaved_changes(session);
    Outputs outputs = prepare_all(session, arena, to).outputs;
    return output_would_change(&outputs) ||
           (destinations_include_stdout(to) && session_has_unsaved_changes(session));
}

/*
 * A loaded file may be saved again, but not replaced by what cannot be loaded. What others build on
 * must not lose its lines, and a file that is only included was never asked to be replaced.
 */
static bool may_replace(Destination which, const InputFile *input)
{
    if (which == DESTINATION_MINIMAL)
        return input->use == INPUT_PLAIN;
    return which < DESTINATION_MACROS && input->use != INPUT_INCLUDED;
}

static bool spares_inputs(Session *session, const Destinations *to)
{
    for (Destination which = 0; which < DESTINATION_COUNT; which++) {
        const char *path = to->paths[which];
        if (!path || strcmp(path, "-") == 0)
            continue;
        array_each (const InputFile, input, &session->state->inputs) {
            if (may_replace(which, input) ||
                !output_same_file(session->state->scratch, path, input->path))
                continue;
            call_message(session, SEVERITY_ERROR, NOWHERE,
                         "%s was %s, and its answers would be overwritten", path,
                         input->use == INPUT_INCLUDED ? "included" : "loaded");
            return false;
        }
    }
    return true;
}

static bool write_files(Session *session, const Destinations *to)
{
    SessionState *state = session->state;
    const Prepared prepared = prepare_all(session, arena_child(state->scratch), to);
    Outputs outputs = prepared.outputs;
    if (prepared.has_spare_lines)
        call_message(session, SEVERITY_NOTE, NOWHERE,
                     "the search for lines that the minimal file can do without stopped at its "
                     "limit, so it may have some");
    /* Once the files are written, the call must not fail for want of room to say so. */
    array_reserve(state->scratch, &state->report.events, DESTINATION_COUNT);
    Messages messages = {0};
    Diagnostics diagnostics = diagnostics_recording(state->scratch, &messages);
    const bool written = output_commit(&outputs, &diagnostics);
    arena_free(outputs.arena);
    array_each (const Message, message, &messages)
        call_message(session, message->severity, message->position, "%s", message->text);
    return written;
}

static void report_saved(Session *session, const Destinations *to)
{
    for (Destination which = 0; which < DESTINATION_COUNT; which++) {
        Reason saved = reason_about(REASON_SAVED, NONE, NONE, NOWHERE);
        saved.text = to->paths[which];
        if (saved.text && strcmp(saved.text, "-") != 0)
            call_report(session, SEVERITY_NOTE, saved);
    }
}

typedef struct {
    const char *path;
    SaveKind kind;
} SaveArguments;

static Outcome save(Session *session, const void *arguments)
{
    const SaveArguments *given = arguments;
    Destinations *usual = &session->options.destinations;
    Destinations to = given->kind == SAVE_COPY ? (Destinations){0} : *usual;
    const bool becomes_usual = given->kind != SAVE_COPY || destinations_are_empty(usual);
    if (given->path)
        to.paths[DESTINATION_CONFIGURATION] =
            arena_string(becomes_usual ? session->arena : session->state->scratch, given->path);
    if (given->kind == SAVE_AND_GO_ON && destinations_include_stdout(&to)) {
        call_message(session, SEVERITY_ERROR, NOWHERE,
                     "standard output is written once, when you save and exit");
        return OUTCOME_FAILED;
    }
    const Outcome outcome = check_rules(session);
    if (outcome != OUTCOME_DONE)
        return outcome;
    if (!spares_inputs(session, &to) || !write_files(session, &to))
        return OUTCOME_FAILED;
    report_saved(session, &to);
    if (becomes_usual) {
        saving_set_baseline(session);
        *usual = to;
    }
    return OUTCOME_DONE;
}

const Report *session_save(Session *session, const char *path, SaveKind kind)
{
    return call_run(session, save, &(SaveArguments){path, kind});
}

const Report *session_save_to(Session *session, const Destinations *to)
{
    const Destinations usual = session->options.destinations;
    session->options.destinations = *to;
    const Report *report = session_save(session, NULL, SAVE_AND_GO_ON);
    session->options.destinations = usual;
    return report;
}
