#include "interpreter/fix.h"

#include "interpreter/solver/contradiction.h"
#include "interpreter/solver/planner.h"
#include "interpreter/solver/sat.h"

/* A contradiction among hundreds of rules is cut short, unless the session is verbose. */
enum { MOST_REASONS = 20 };

/* One search for a plan. */
typedef struct {
    Session *session;
    Arena *arena;   /* for the plan */
    Arena *scratch; /* for the solver */
    Aim aim;
    const char *goal; /* in words */
    Plan plan;
} Search;

static const char *describe_answer(const Search *search, const Request *answer)
{
    const Rulebase *rulebase = search->session->rulebase;
    const EntryId entry = rulebase_symbol(rulebase, answer->symbol)->entry;
    const char *prompt =
        entry == NONE ? "" : rulebase_prose(rulebase, rulebase_caption(rulebase, entry)->prompt);
    return string_format(search->arena, *prompt ? "%s (%s)" : "%s%s",
                         rulebase_setting(rulebase->arena, rulebase, answer->symbol, answer->value),
                         prompt);
}

static void adopt(Search *search, const Requests *answers)
{
    Plan *plan = &search->plan;
    plan->outcome = PLAN_FOUND;
    plan->heading = answers->count == 0
                        ? string_format(search->arena, "%s needs no other answer", search->goal)
                        : string_format(search->arena, "%s needs %u other answer%s:", search->goal,
                                        answers->count, answers->count == 1 ? "" : "s");
    array_each (const Request, answer, answers) {
        array_push(search->arena, &plan->lines, describe_answer(search, answer));
        array_push(search->arena, &plan->requests, *answer);
    }
    array_each (const Request, setting, &search->aim.settings)
        array_push(search->arena, &plan->requests, *setting);
}

static void explain_impossibility(Search *search, const SatLibrary *library)
{
    const Session *session = search->session;
    const Reasons reasons =
        contradiction_explain(search->scratch, library, session->engine, &search->aim.settings);
    Plan *plan = &search->plan;
    plan->outcome = PLAN_IMPOSSIBLE;
    plan->heading = string_format(search->arena, "no other answers allow %s%s", search->goal,
                                  reasons.count > 0 ? ", because of:" : "");
    for (uint32_t at = 0; at < reasons.count && (at < MOST_REASONS || session->verbose); at++)
        array_push(
            search->arena, &plan->lines,
            arena_string(search->arena, reason_with_place(search->scratch, &reasons.items[at])));
    if (plan->lines.count < reasons.count)
        array_push(search->arena, &plan->lines,
                   string_format(search->arena, "and %u more; -v lists them all",
                                 reasons.count - plan->lines.count));
}

static void give_up(Search *search)
{
    search->plan.outcome = PLAN_UNDECIDED;
    search->plan.heading =
        string_format(search->arena, "undecided: whether other answers allow %s", search->goal);
}

static Plan solve(Search *search)
{
    Arena *arena = search->arena;
    const char *problem;
    const SatLibrary *library = sat_load_library(arena, &problem);
    if (!library) {
        const char *heading =
            string_format(arena, "a plan for %s needs the solver, but %s", search->goal, problem);
        return (Plan){PLAN_UNAVAILABLE, .heading = heading};
    }

    search->scratch = arena_child(arena);
    Requests answers = {0};
    const Verdict verdict =
        planner_search(search->scratch, library, search->session->engine, &search->aim, &answers);
    if (verdict == VERDICT_POSSIBLE)
        adopt(search, &answers);
    else if (verdict == VERDICT_IMPOSSIBLE)
        explain_impossibility(search, library);
    else
        give_up(search);
    arena_free(search->scratch);
    return search->plan;
}

static Plan plan_settings(Session *session, Arena *arena, const Requests *settings)
{
    const Request *first = settings->items;
    Search search = {session, arena, .aim = {.settings = *settings},
                     .goal = settings->count == 1
                                 ? rulebase_setting(session->rulebase->arena, session->rulebase,
                                                    first->symbol, first->value)
                                 : "the frozen file"};
    if (!planner_is_needless(session->engine, settings))
        return solve(&search);
    adopt(&search, &(Requests){0});
    return search.plan;
}

Plan fix_plan(Session *session, Arena *arena, Request setting)
{
    return plan_settings(session, arena, &(Requests){&setting, 1, 1});
}

/* A line about a symbol that is not a question says nothing that a repair should go by. */
static Plan plan_repair(Session *session, Arena *arena)
{
    Search search = {session, arena, .goal = "the loaded configuration"};
    bool is_whole = true;
    for (uint32_t at = 0; at < session->offers.count; at++) {
        const Request *line = &session->offers.items[at];
        if (session->offer_of[line->symbol] != at ||
            !(rulebase_symbol(session->rulebase, line->symbol)->flags & SYMBOL_QUESTION))
            continue;
        array_push(arena, &search.aim.wishes, *line);
        is_whole &= engine_has_value(session->engine, line->symbol, line->value);
    }
    Conflicts conflicts = {0};
    engine_find_conflicts(session->engine, &conflicts, &conflicts);
    if (!is_whole || conflicts.count > 0)
        return solve(&search);
    adopt(&search, &(Requests){0});
    return search.plan;
}

static void begin(Engine *engine, const Requests *requests)
{
    engine_begin(engine);
    array_each (const Request, request, requests)
        engine_set(engine, *request);
}

bool fix_apply(Session *session, const Plan *plan, Diagnostics *diagnostics)
{
    Engine *engine = session->engine;
    begin(engine, &plan->requests);
    if (!engine_check(engine)) {
        explain_refusal(&session->explainer, diagnostics);
        engine_roll_back(engine);
        return false;
    }
    engine_commit(engine);
    session_excuse_offers(session);
    return true;
}

/* That nothing is needed goes without saying. */
static void note_plan(const Plan *plan, Diagnostics *diagnostics)
{
    if (plan->outcome == PLAN_FOUND && plan->lines.count == 0)
        return;
    diagnostics->muted = false;
    diagnostics_note(diagnostics, NOWHERE, "%s", plan->heading);
    array_each (const char *const, line, &plan->lines)
        diagnostics_note(diagnostics, NOWHERE, "  %s", *line);
}

bool fix_answer(Session *session, Request setting, Diagnostics *diagnostics)
{
    const Plan plan = fix_plan(session, session->arena, setting);
    if (plan.outcome == PLAN_FOUND) {
        note_plan(&plan, diagnostics);
        return fix_apply(session, &plan, diagnostics);
    }
    /* It may still hold as it would without --fix: hidden, or with an unmet dependency. */
    const bool holds = session_answer(session, setting, diagnostics);
    note_plan(&plan, diagnostics);
    if (holds)
        diagnostics_warning(diagnostics, setting.origin,
                            "%s is set all the same, as it would be without --fix",
                            rulebase_setting(session->rulebase->arena, session->rulebase,
                                             setting.symbol, setting.value));
    return holds;
}

void fix_frozen_file(Session *session, Diagnostics *diagnostics)
{
    Requests settings = {0};
    array_each (const Request, request, engine_requests(session->engine))
        if (request->symbol != NONE && request->stance == STANCE_FREEZE)
            array_push(session->arena, &settings, *request);
    if (settings.count == 0)
        return;
    const Plan plan = plan_settings(session, session->arena, &settings);
    note_plan(&plan, diagnostics);
    begin(session->engine, plan.outcome == PLAN_FOUND ? &plan.requests : &settings);
}

bool fix_loaded_files(Session *session, Diagnostics *diagnostics)
{
    if (session->offers.count == 0)
        return false;
    const Plan plan = plan_repair(session, session->arena);
    note_plan(&plan, diagnostics);
    return plan.requests.count > 0 && fix_apply(session, &plan, diagnostics);
}
