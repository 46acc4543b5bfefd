#include "interpreter/session.h"

#include "interpreter/engine/minimal.h"
#include "interpreter/files/json.h"

#include <string.h>

Session *session_create(Arena *arena, const Rulebase *rulebase, bool as_is)
{
    Session *session = arena_new(arena, Session, 1);
    Engine *engine = engine_create(arena, rulebase, as_is);
    *session = (Session){.arena = arena,
                         .rulebase = rulebase,
                         .format = format_of(rulebase),
                         .engine = engine,
                         .explainer = explainer_create(arena, engine),
                         .banner = rulebase_name(rulebase, rulebase->heading.banner),
                         .as_is = as_is,
                         .baseline = arena_new(arena, Value, rulebase->symbols.count)};
    session_set_baseline(session);
    return session;
}

const char *session_suggest(const Session *session, const char *name)
{
    const SymbolId near = rulebase_suggest(session->rulebase, name);
    return near == NONE ? ""
                        : string_format(session->arena, "; did you mean '%s'?",
                                        rulebase_symbol_name(session->rulebase, near));
}

SymbolId session_find(const Session *session, const char *name, Diagnostics *diagnostics)
{
    const SymbolId symbol = rulebase_find(session->rulebase, name, strlen(name));
    if (symbol == NONE)
        diagnostics_error(diagnostics, NOWHERE, "there is no symbol '%s'%s", name,
                          session_suggest(session, name));
    return symbol;
}

Value session_parse(const Session *session, SymbolId symbol, const char *text,
                    Diagnostics *diagnostics)
{
    Value value;
    const char *problem = session->format->parse_value(session->rulebase, symbol, text, &value);
    if (problem)
        diagnostics_error(diagnostics, NOWHERE, "%s cannot be '%s': %s",
                          rulebase_symbol_name(session->rulebase, symbol), text, problem);
    return problem ? NONE : value;
}

bool session_answer(Session *session, Request request, Diagnostics *diagnostics)
{
    Engine *engine = session->engine;
    engine_begin(engine);
    engine_set(engine, request);
    if (!engine_check(engine)) {
        explain_refusal(&session->explainer, diagnostics);
        engine_roll_back(engine);
        return false;
    }
    engine_commit(engine);
    session_excuse_offers(session);
    if (!engine_has_value(engine, request.symbol, request.value))
        diagnostics_warning(diagnostics, request.origin, "%s did not take effect; %s",
                            rulebase_setting(session->rulebase->arena, session->rulebase,
                                             request.symbol, request.value),
                            explain_shortfall(&session->explainer, &request));
    return true;
}

/* That picking one member of a choice drops another goes without saying. */
static bool is_replaced_member(const Session *session, SymbolId symbol, const Request *request)
{
    const EntryId choice = rulebase_choice_of(session->rulebase, symbol);
    return choice != NONE && choice == rulebase_choice_of(session->rulebase, request->symbol) &&
           request->value != VALUE_N;
}

/* A file changes much by design, so of its effects only the deductions are news. */
static bool is_side_effect(const Session *session, SymbolId symbol)
{
    const Engine *engine = session->engine;
    const Requests *requests = engine_requests(engine);
    const uint32_t flags = rulebase_symbol(session->rulebase, symbol)->flags;
    const Binding *binding = engine_binding(engine, symbol);
    if (engine_request_for(engine, symbol) || flags & SYMBOL_ANONYMOUS)
        return false;
    if (requests->count > 0 && requests->items[0].origin.source)
        return binding && !binding->redundant && binding->cause != CAUSE_ANSWER &&
               binding->cause != CAUSE_PICK && binding->cause != CAUSE_EXCLUSION &&
               binding->cause != CAUSE_RECALLED;
    return (flags & SYMBOL_QUESTION || session->verbose) &&
           !(requests->count == 1 && is_replaced_member(session, symbol, requests->items));
}

/* Deductions come before the values that merely follow, so that a cut list keeps them. */
static Indices list_side_effects(const Session *session)
{
    Indices symbols = {0};
    for (int is_bound = 1; is_bound >= 0; is_bound--)
        array_each (const Change, change, engine_changes(session->engine))
            if ((engine_binding(session->engine, change->symbol) != NULL) == is_bound &&
                is_side_effect(session, change->symbol))
                array_push(session->arena, &symbols, change->symbol);
    return symbols;
}

Strings session_side_effects(const Session *session)
{
    enum { MOST_SHOWN = 20 };
    const Indices symbols = list_side_effects(session);
    Strings lines = {0};
    for (uint32_t at = 0; at < symbols.count && (at < MOST_SHOWN || session->verbose); at++) {
        const SymbolId symbol = symbols.items[at];
        const char *line =
            string_format(session->arena, "%s: %s",
                          rulebase_setting(session->rulebase->arena, session->rulebase, symbol,
                                           engine_value(session->engine, symbol)),
                          explain_cause(&session->explainer, symbol));
        array_push(session->arena, &lines, line);
    }
    const uint32_t rest = symbols.count - lines.count;
    if (rest > 0)
        array_push(session->arena, &lines,
                   string_format(session->arena, "and %u more; -v lists them all", rest));
    return lines;
}

static void report_conflicts(const Session *session, const Conflicts *conflicts, bool are_errors,
                             Diagnostics *diagnostics)
{
    array_each (const Conflict, conflict, conflicts) {
        Position position;
        const char *text = explain_conflict(&session->explainer, *conflict, &position);
        (are_errors ? diagnostics_error : diagnostics_warning)(diagnostics, position, "%s", text);
        if (!diagnostics->muted)
            explain_conflict_causes(&session->explainer, *conflict, diagnostics);
    }
}

static bool write_files(const Session *session, const Destinations *to, Diagnostics *diagnostics)
{
    const Engine *engine = session->engine;
    Outputs outputs = {.arena = arena_child(session->arena)};
    if (to->defconfig)
        session->format->write(engine, NULL, output_add(&outputs, to->defconfig));
    if (to->macrofile)
        session->format->write_macros(engine, to->macrofile, &outputs);
    if (to->minimal)
        session->format->write(engine, minimal_answers(outputs.arena, engine),
                               output_add(&outputs, to->minimal));
    if (to->json)
        json_write_state(engine, output_add(&outputs, to->json));
    const bool written = output_commit(&outputs, diagnostics);
    arena_free(outputs.arena);
    return written;
}

Status session_save(Session *session, const Destinations *destinations, Diagnostics *diagnostics)
{
    const uint32_t errors = diagnostics->errors;
    Conflicts broken = {0};
    Conflicts advisory = {0};
    engine_find_conflicts(session->engine, &broken, &advisory);
    report_conflicts(session, &broken, !session->as_is, diagnostics);
    report_conflicts(session, &advisory, false, diagnostics);
    if (broken.count > 0 && !session->as_is)
        return STATUS_REFUSED;
    if (diagnostics->errors > errors || !write_files(session, destinations, diagnostics))
        return STATUS_FAILED;
    session_set_baseline(session);
    return STATUS_DONE;
}

bool destinations_are_empty(const Destinations *destinations)
{
    return !destinations->defconfig && !destinations->macrofile && !destinations->json &&
           !destinations->minimal;
}

bool session_is_new(const Session *session, SymbolId symbol)
{
    const Binding *binding = engine_binding(session->engine, symbol);
    return session->is_known && !session->is_known[symbol] &&
           !(binding && binding->cause == CAUSE_ANSWER);
}

void session_set_baseline(Session *session)
{
    for (SymbolId symbol = 0; symbol < session->rulebase->symbols.count; symbol++)
        session->baseline[symbol] = engine_value(session->engine, symbol);
}

bool session_has_unsaved_changes(const Session *session)
{
    for (SymbolId symbol = 0; symbol < session->rulebase->symbols.count; symbol++)
        if (session->baseline[symbol] != engine_value(session->engine, symbol))
            return true;
    return false;
}
