#include "interpreter/session/saving.h"

#include "interpreter/files/cmake.h"
#include "interpreter/files/json.h"
#include "interpreter/files/menu_tree.h"
#include "interpreter/files/typed.h"
#include "interpreter/reasons/explain.h"
#include "interpreter/reasons/refusal.h"
#include "interpreter/session/call.h"
#include "interpreter/session/minimal.h"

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
static void report_conflicts(Session *session, const Conflicts *conflicts, Severity severity)
{
    const Explainer explainer = call_explainer(session);
    for (uint32_t at = 0; at < conflicts->count; at++)
        if (at <= LIMIT_MESSAGES || session->options.verbose)
            call_report(session, severity, refusal_of_conflict(&explainer, conflicts->items[at]));
}

static Outcome check_rules(Session *session)
{
    Conflicts broken = {0};
    Conflicts advisory = {0};
    const bool as_is = session->options.as_is;
    engine_find_conflicts(session->engine, session->state->scratch, &broken, &advisory);
    report_conflicts(session, &broken, as_is ? SEVERITY_WARNING : SEVERITY_ERROR);
    report_conflicts(session, &advisory, SEVERITY_WARNING);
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
    json_write_state(session->engine, is_new, &explanations, out);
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

/* The copy goes into place first, so that a kill between the two loses nothing. */
static void prepare_configuration(const Session *session, const char *path, Outputs *outputs)
{
    Buffer text = {.arena = outputs->arena};
    session->state->format->write(session->engine, NULL, &text);
    if (session->options.keeps_old)
        keep_if_replaced(path, &text, outputs);
    *output_add(outputs, path) = text;
}

static void prepare(const Session *session, Destination which, const char *path, Outputs *outputs)
{
    static void (*const writers[DESTINATION_COUNT])(const Engine *, Buffer *) = {
        [DESTINATION_CMAKE] = cmake_write,
        [DESTINATION_VALUES] = typed_write_values,
        [DESTINATION_MENUS] = menu_tree_write};
    const Engine *engine = session->engine;
    const Format *format = session->state->format;
    if (writers[which])
        writers[which](engine, output_add(outputs, path));
    else if (which == DESTINATION_MACROS)
        format->write_macros(engine, path, outputs);
    else if (which == DESTINATION_JSON)
        prepare_json(session, output_add(outputs, path));
    else if (which == DESTINATION_MINIMAL)
        format->write(engine,
                      minimal_answers(outputs->arena, engine, &session->state->base).is_chosen,
                      output_add(outputs, path));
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

static Outputs prepare_all(const Session *session, Arena *arena, const Destinations *to)
{
    Outputs outputs = {.arena = arena, .durable = session->options.durable};
    if (session->options.rulebase_path)
        output_protect(&outputs, session->options.rulebase_path);
    for (Destination which = 0; which < DESTINATION_COUNT; which++)
        if (to->paths[which] && !is_repeated(arena, to, which))
            prepare(session, which, to->paths[which], &outputs);
    return outputs;
}

bool session_needs_saving(const Session *session, Arena *arena)
{
    const Destinations *to = &session->options.destinations;
    if (destinations_are_empty(to))
        return session_has_unsaved_changes(session);
    Outputs outputs = prepare_all(session, arena, to);
    return output_would_change(&outputs) ||
           (destinations_include_stdout(to) && session_has_unsaved_changes(session));
}

/*
 * A loaded file may be saved again, but not replaced by what cannot be loaded, or loses its lines.
 */
static bool spares_inputs(Session *session, const Destinations *to)
{
    for (Destination which = DESTINATION_MACROS; which < DESTINATION_COUNT; which++) {
        const char *path = to->paths[which];
        array_each (const InputFile, input, &session->state->inputs) {
            if (!path || strcmp(path, "-") == 0 ||
                (which == DESTINATION_MINIMAL && !input->is_base) ||
                !output_same_file(session->state->scratch, path, input->path))
                continue;
            call_message(session, SEVERITY_ERROR, NOWHERE,
                         "%s was loaded, and its answers would be overwritten", path);
            return false;
        }
    }
    return true;
}

static bool write_files(Session *session, const Destinations *to)
{
    SessionState *state = session->state;
    Outputs outputs = prepare_all(session, arena_child(state->scratch), to);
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
