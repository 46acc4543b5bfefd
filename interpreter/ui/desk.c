#include "interpreter/ui/desk.h"

#include "common/model/untyped.h"

#include <string.h>

Desk *desk_create(Session *session, const char *messages, bool is_strict)
{
    const uint32_t symbols = session->rulebase->symbols.count;
    Desk *desk = arena_new(session->arena, Desk, 1);
    *desk = (Desk){.session = session,
                   .outline = {session, NONE},
                   .report.arena = arena_child(session->arena),
                   .is_strict = is_strict,
                   .original = arena_new(session->arena, Value, symbols)};
    memcpy(desk->original, session->baseline, symbols * sizeof(Value));
    page_add_messages(&desk->report, messages);
    return desk;
}

void desk_warm_up(Desk *desk)
{
    if (!desk->search)
        desk->search = search_create(desk->session, desk->session->arena);
}

/* Diagnostics whose messages add_messages() will put in the report. */
static Diagnostics capture(const Desk *desk)
{
    Buffer *messages = arena_new(desk->report.arena, Buffer, 1);
    messages->arena = desk->report.arena;
    Diagnostics diagnostics = diagnostics_into(messages);
    diagnostics.strict = desk->is_strict;
    return diagnostics;
}

/* Starts a new report. */
static Diagnostics begin(Desk *desk)
{
    arena_free(desk->report.arena);
    desk->report = (Page){.arena = arena_child(desk->session->arena)};
    desk->plan = (Plan){.outcome = PLAN_UNDECIDED};
    return capture(desk);
}

static void add_messages(Desk *desk, const Diagnostics *diagnostics)
{
    page_add_messages(&desk->report, buffer_text(diagnostics->capture));
    diagnostics->capture->count = 0;
}

static Outcome fail(Desk *desk, const Diagnostics *diagnostics)
{
    add_messages(desk, diagnostics);
    return OUTCOME_FAILED;
}

static void add_lines(Desk *desk, const Strings *lines)
{
    array_each (const char *const, line, lines)
        page_add(&desk->report, TONE_RULE, "  %s", *line);
}

static void report_step(Desk *desk, const char *lead, const Deed *deed)
{
    const Strings effects = session_side_effects(desk->session);
    page_add(&desk->report, TONE_SUCCESS, "%s %s%s", lead, deed->text,
             effects.count > 0 ? ", which changed:" : ".");
    add_lines(desk, &effects);
}

/* Every transaction, even one that is refused, makes the engine forget what was undone. */
static void forget_undone(Desk *desk)
{
    desk->history.count = engine_steps(desk->session->engine);
}

/* Makes all that the engine has done since it had `steps` one step, with that description. */
static void remember(Desk *desk, uint32_t steps, Deed deed)
{
    engine_join_steps(desk->session->engine, steps);
    desk->history.count = steps;
    array_push(desk->session->arena, &desk->history, deed);
    forget_undone(desk);
}

static const char *request_text(const Desk *desk)
{
    return rulebase_setting(desk->session->rulebase->arena, desk->session->rulebase,
                            desk->request.symbol, desk->request.value);
}

/* Gives the latest answer: by itself, or with the rest of a plan. */
static Outcome carry_out(Desk *desk, const Plan *plan, Diagnostics *diagnostics)
{
    Session *session = desk->session;
    const uint32_t steps = engine_steps(session->engine);
    forget_undone(desk);
    if (!(plan ? fix_apply(session, plan, diagnostics)
               : session_answer(session, desk->request, diagnostics)))
        return fail(desk, diagnostics);
    const Deed deed = {request_text(desk), desk->asked};
    remember(desk, steps, deed);
    if (plan && plan->lines.count > 0) {
        page_add(&desk->report, TONE_SUCCESS, "Followed the plan:");
        add_lines(desk, &plan->lines);
    }
    report_step(desk, "Set", &deed);
    add_messages(desk, diagnostics);
    return OUTCOME_DONE;
}

static Outcome answer(Desk *desk, RowId row, Value value, Diagnostics *diagnostics)
{
    const Session *session = desk->session;
    const SymbolId symbol = outline_symbol(session->rulebase, row);
    desk->asked = row;
    desk->request = (Request){.symbol = symbol, .value = value, .stance = STANCE_ANSWER};
    if (!engine_is_visible(session->engine, symbol) && !session->as_is &&
        !engine_has_value(session->engine, symbol, value))
        return OUTCOME_BLOCKED;
    if (carry_out(desk, NULL, diagnostics) == OUTCOME_DONE)
        return OUTCOME_DONE;
    return engine_is_frozen(session->engine, symbol) ? OUTCOME_FAILED : OUTCOME_BLOCKED;
}

Outcome desk_type(Desk *desk, const Row *row, const char *text)
{
    Diagnostics diagnostics = begin(desk);
    const Value value = session_parse(desk->session, row->symbol, text, &diagnostics);
    return value == NONE ? fail(desk, &diagnostics) : answer(desk, row->id, value, &diagnostics);
}

Outcome desk_switch(Desk *desk, const Row *row, Value state)
{
    const Session *session = desk->session;
    Values *values = session->rulebase->values;
    if (row->control != CONTROL_OPTIONAL)
        return desk_type(desk, row, value_spelling(values, state, TYPE_TRIT));
    Diagnostics diagnostics = begin(desk);
    const Value data = untyped_data(values, engine_value(session->engine, row->symbol));
    return answer(desk, row->id, untyped_switched(values, data, state != VALUE_N), &diagnostics);
}

Outcome desk_pick(Desk *desk, const RowOption *option)
{
    Diagnostics diagnostics = begin(desk);
    return answer(desk, option->row, option->value, &diagnostics);
}

const char *desk_plan_notice(const Desk *desk, Arena *arena)
{
    return page_one_line(
        arena, string_format(arena, "Looking for a way to set %s...", request_text(desk)));
}

/* What one key will do must be in sight, however long the refusal is. */
static void lead_with_plan(Desk *desk)
{
    const Page refusal = desk->report;
    desk->report = (Page){.arena = refusal.arena};
    page_add(&desk->report, TONE_HEADING, "%s", desk->plan.heading);
    add_lines(desk, &desk->plan.lines);
    if (refusal.count > 0)
        page_add_gap(&desk->report);
    page_append(&desk->report, &refusal);
}

Outcome desk_find_plan(Desk *desk)
{
    Page *report = &desk->report;
    const Plan plan = fix_plan(desk->session, report->arena, desk->request);
    const bool is_found = plan.outcome == PLAN_FOUND;
    forget_undone(desk);

    /* A hidden symbol has not been tried yet. With no plan to show, the engine has its say. */
    if (report->count == 0 && !(is_found && plan.lines.count > 0)) {
        Diagnostics diagnostics = capture(desk);
        if (carry_out(desk, NULL, &diagnostics) == OUTCOME_DONE)
            return OUTCOME_DONE;
    }
    desk->plan = plan;
    if (is_found) {
        lead_with_plan(desk);
        return OUTCOME_PLANNED;
    }
    page_add_gap(report);
    page_add(report, TONE_WARNING, "%s", plan.heading);
    add_lines(desk, &plan.lines);
    return OUTCOME_FAILED;
}

/* The plan lives in the arena of the report that showed it, so that arena is kept. */
Outcome desk_apply_plan(Desk *desk)
{
    const Plan plan = desk->plan;
    Diagnostics diagnostics = capture(desk);
    desk->report.count = 0;
    return plan.outcome == PLAN_FOUND ? carry_out(desk, &plan, &diagnostics) : OUTCOME_FAILED;
}

static RowId travel(Desk *desk, bool forward)
{
    Engine *engine = desk->session->engine;
    begin(desk);
    if (!(forward ? engine_redo : engine_undo)(engine)) {
        page_add(&desk->report, TONE_WARNING, "There is nothing to %s.", forward ? "redo" : "undo");
        return NONE;
    }
    const Deed *deed = &desk->history.items[engine_steps(engine) - forward];
    report_step(desk, forward ? "Redid" : "Undid", deed);
    return deed->row;
}

RowId desk_undo(Desk *desk)
{
    return travel(desk, false);
}

RowId desk_redo(Desk *desk)
{
    return travel(desk, true);
}

Outcome desk_load(Desk *desk, const char *path, bool freeze)
{
    Session *session = desk->session;
    Diagnostics diagnostics = begin(desk);
    const uint32_t steps = engine_steps(session->engine);
    if (strcmp(path, "-") == 0) {
        diagnostics_error(&diagnostics, NOWHERE, "standard input cannot be read here; name a file");
        return fail(desk, &diagnostics);
    }
    path = arena_string(session->arena, path); /* its answers will cite it */
    if (session_load(session, path, freeze, &diagnostics) != STATUS_DONE)
        return fail(desk, &diagnostics);
    remember(desk, steps, (Deed){string_format(session->arena, "loading %s", path), NONE});
    report_step(desk, freeze ? "Loaded and froze" : "Loaded", &(Deed){path, NONE});
    session_report_offers(session, &diagnostics);
    add_messages(desk, &diagnostics);
    return OUTCOME_DONE;
}

static Strings paths_of(Arena *arena, const Destinations *destinations)
{
    const char *const all[] = {destinations->defconfig, destinations->macrofile,
                               destinations->minimal, destinations->json};
    Strings paths = {0};
    for (size_t at = 0; at < COUNT_OF(all); at++)
        if (all[at])
            array_push(arena, &paths, all[at]);
    return paths;
}

Outcome desk_save(Desk *desk, const char *path, bool is_last)
{
    Session *session = desk->session;
    Diagnostics diagnostics = begin(desk);
    Destinations destinations = session->destinations;
    if (path)
        destinations.defconfig = arena_string(session->arena, path);
    const Strings paths = paths_of(diagnostics.arena, &destinations);
    array_each (const char *const, each, &paths) {
        if (!is_last && strcmp(*each, "-") == 0) {
            diagnostics_error(&diagnostics, NOWHERE,
                              "standard output is written once, when you save and exit");
            return fail(desk, &diagnostics);
        }
    }
    if (session_save(session, &destinations, &diagnostics) != STATUS_DONE) {
        page_add(&desk->report, TONE_ERROR, "Nothing was saved.");
        return fail(desk, &diagnostics);
    }
    session->destinations = destinations;
    array_each (const char *const, each, &paths)
        if (strcmp(*each, "-") != 0)
            page_add(&desk->report, TONE_SUCCESS, "Saved %s.", *each);
    add_messages(desk, &diagnostics);
    return OUTCOME_DONE;
}

const char *desk_usual_file(const Desk *desk)
{
    const char *path = desk->session->destinations.defconfig;
    return path && strcmp(path, "-") != 0 ? path : desk->session->format->usual_name;
}

void desk_print_report(const Desk *desk)
{
    array_each (const PageLine, line, &desk->report)
        fprintf(stderr, "%s\n", line->text);
}

void desk_show_suppressed(Desk *desk, bool show)
{
    begin(desk);
    desk->session->show_suppressed = show;
    desk->outline.revealed = NONE;
    page_add(&desk->report, TONE_SUCCESS, "Suppressed symbols are %s.", show ? "shown" : "hidden");
}

Indices desk_search(Desk *desk, Arena *arena, const char *query)
{
    desk_warm_up(desk);
    return search_words(desk->search, arena, query);
}

static bool has_changed(const Desk *desk, SymbolId symbol)
{
    return symbol != NONE &&
           !engine_has_value(desk->session->engine, symbol, desk->original[symbol]);
}

Indices desk_changes(const Desk *desk, Arena *arena)
{
    const Session *session = desk->session;
    const Rulebase *rulebase = session->rulebase;
    Indices rows = {0};
    for (RowId row = 0; row < outline_size(rulebase); row++) {
        const SymbolId symbol = outline_symbol(rulebase, row);
        if (has_changed(desk, symbol) && outline_row_of(session, symbol) == row &&
            !(rulebase_symbol(rulebase, symbol)->flags & SYMBOL_ANONYMOUS))
            array_push(arena, &rows, row);
    }
    return rows;
}

Indices desk_novelties(const Desk *desk, Arena *arena)
{
    const Rulebase *rulebase = desk->session->rulebase;
    Indices rows = {0};
    for (RowId row = 0; row < rulebase->entries.count; row++)
        if (rulebase_entry(rulebase, row)->kind == ENTRY_SYMBOL && row_is_new(desk->session, row))
            array_push(arena, &rows, row);
    return rows;
}

const char *desk_original(const Desk *desk, Arena *arena, const Row *row)
{
    const Rulebase *rulebase = desk->session->rulebase;
    const SymbolId symbol = row_subject(desk->session, row);
    if (!has_changed(desk, symbol))
        return NULL;
    return page_one_line(arena,
                         rulebase_show(rulebase->arena, rulebase, symbol, desk->original[symbol]));
}
