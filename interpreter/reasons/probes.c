#include "interpreter/reasons/probes.h"

#include "interpreter/engine/clauses.h"
#include "interpreter/reasons/causes.h"

enum { MOST_FOLLOWED = 200 };

/* A search, breadth first, through the symbols whose values a reason rests on. */
typedef struct {
    const Explainer *explainer;
    Reasons *found;
    uint32_t room; /* for more of them */
    SymbolId symbols[MOST_FOLLOWED];
    uint32_t count;
} Search;

static void follow_later(Search *search, SymbolId symbol)
{
    for (uint32_t at = 0; at < search->count; at++)
        if (search->symbols[at] == symbol)
            return;
    if (search->count < MOST_FOLLOWED)
        search->symbols[search->count++] = symbol;
}

/* Equal texts are one string of the rulebase. */
static bool is_found(const Search *search, const char *command)
{
    array_each (const Reason, reason, search->found)
        if (reason->kind == REASON_PROBED && reason->rule.text == command)
            return true;
    return false;
}

static void add_commands(Search *search, const Reason *cause)
{
    const Explainer *explainer = search->explainer;
    const Rulebase *rulebase = explainer->rulebase;
    for (const ShellCommand *command = cause->rule.command; command && search->room > 0;
         command = citation_command(rulebase, command->earlier)) {
        Reason probed = explainer_reason(explainer, REASON_PROBED, cause->symbol);
        probed.place = cause->place;
        probed.rule.kind = CITES_COMMAND;
        probed.rule.text = rulebase_prose(rulebase, command->text);
        probed.text = rulebase_prose(rulebase, command->output);
        if (is_found(search, probed.rule.text))
            continue;
        array_push(explainer->arena, search->found, probed);
        search->room--;
    }
}

static void follow_causes(Search *search, const Reasons *causes)
{
    for (uint32_t at = 0; at < causes->count && (at == 0 || causes->items[at].is_joint); at++) {
        const Reason cause = causes->items[at];
        add_commands(search, &cause);
        array_each (const Assignment, ground, &cause.grounds)
            follow_later(search, ground->symbol);
    }
}

/* A question that is off has a reason of its own to be, and hundreds may select one symbol. */
static bool is_left_off(const Engine *engine, SymbolId symbol)
{
    return symbol != NONE && engine_is_question(engine, symbol) &&
           engine_value(engine, symbol) == VALUE_N;
}

static void follow_dormant(Search *search, const Clause *clause)
{
    const Explainer *explainer = search->explainer;
    if (is_left_off(explainer->engine, clause->other))
        return;
    Reason reason = explainer_reason(explainer, REASON_DORMANT, clause->symbol);
    cite_clause(explainer, clause, &reason);
    add_commands(search, &reason);
    const Premises premises = {
        .nodes = {clause_is_pull(clause) ? clause->value : clause->condition}};
    const Assignments grounds = citation_grounds(explainer, premises, clause->symbol);
    array_each (const Assignment, ground, &grounds)
        if (!is_left_off(explainer->engine, ground->symbol))
            follow_later(search, ground->symbol);
}

/* A value that the rules give rests as much on the clauses that would have come before. */
static void follow_symbol(Search *search, SymbolId symbol)
{
    const Engine *engine = search->explainer->engine;
    Reasons causes = {0};
    causes_of_value(search->explainer, symbol, &causes);
    follow_causes(search, &causes);
    const Reason *chief = causes.items;
    if (chief->kind != REASON_UNSET && chief->kind != REASON_UNANSWERED &&
        (chief->kind != REASON_CLAUSE || chief->rule.clause != CLAUSE_DEFAULT))
        return;
    const Clause *by_default = clauses_first(engine, symbol, CLAUSE_DEFAULT);
    const Clauses clauses = rulebase_clauses(search->explainer->rulebase, symbol);
    array_each (const Clause, clause, &clauses)
        if (clause_is_pull(clause)
                ? chief->value == VALUE_N
                : clause->kind == CLAUSE_DEFAULT && (!by_default || clause < by_default))
            follow_dormant(search, clause);
}

void probes_add_behind(const Explainer *explainer, const Reasons *causes, uint32_t most,
                       Reasons *found)
{
    if (causes->count == 0 || rulebase_details(explainer->rulebase)->commands.count == 0)
        return;
    Search search = {explainer, found, .room = most};
    if (causes->items[0].symbol != NONE)
        follow_later(&search, causes->items[0].symbol);
    follow_causes(&search, causes);
    for (uint32_t at = 0; at < search.count && search.room > 0; at++)
        follow_symbol(&search, search.symbols[at]);
}
