#include "interpreter/reasons/probes.h"

#include "interpreter/reasons/causes.h"
#include "interpreter/reasons/clauses.h"
#include "interpreter/reasons/premises.h"

#include <string.h>

/* What lies beyond these counts as resting on no command. */
enum { MOST_FOLLOWED = 200, MOST_DEPTH = 200, MOST_STEPS = 20000 };

typedef struct {
    SymbolId symbol;
    Reasons probes; /* that could change its value; none while it is being followed */
} Followed;

/* A search through the symbols whose values a reason rests on. */
typedef struct {
    const Explainer *explainer;
    ARRAY(Followed) followed;
    uint32_t depth;
    uint32_t steps;
} Search;

/* Equal texts are one string of the rulebase. */
static void add_once(const Search *search, Reasons *probes, const Reason *probed)
{
    array_each (const Reason, known, probes)
        if (known->kind == REASON_PROBED && known->rule.text == probed->rule.text)
            return;
    array_push(search->explainer->arena, probes, *probed);
}

static void add_all(const Search *search, Reasons *probes, const Reasons *more)
{
    array_each (const Reason, probed, more)
        if (probes->count < 2 * PROBES_IN_EXPLANATION)
            add_once(search, probes, probed);
}

/*
 * The output that a command in the rule has no reason to change, or NULL. Outputs are folded into
 * the formulas, so only the text shows that a rule rises and falls with them.
 */
static const char *harmless_output(const Reason *cause)
{
    if (strpbrk(cause->rule.text, "!=<>"))
        return NULL;
    if (cause->kind != REASON_CLAUSE)
        return "y";
    if (cause->value == VALUE_N)
        return cause->premises[1] == NODE_N ? "y" : NULL;
    return cause->value == VALUE_Y ? "n" : NULL;
}

static void add_own_commands(const Search *search, const Reason *cause, Reasons *probes)
{
    const Rulebase *rulebase = search->explainer->rulebase;
    const char *harmless = cause->rule.command ? harmless_output(cause) : NULL;
    for (const ShellCommand *command = cause->rule.command; command;
         command = citation_command(rulebase, command->earlier)) {
        Reason probed = explainer_reason(search->explainer, REASON_PROBED, cause->symbol);
        probed.place = cause->place;
        probed.rule.kind = CITES_COMMAND;
        probed.rule.text = rulebase_prose(rulebase, command->text);
        probed.text = rulebase_prose(rulebase, command->output);
        if (!harmless || strcmp(probed.text, harmless) != 0)
            add_all(search, probes, &(Reasons){.items = &probed, .count = 1});
    }
}

static Reasons behind_symbol(Search *search, SymbolId symbol);

static bool is_ground(const Reason *cause, SymbolId symbol)
{
    array_each (const Assignment, ground, &cause->grounds)
        if (ground->symbol == symbol)
            return true;
    return false;
}

/* Whether either operand would keep the node's value alone, as in an "and" of two that are n. */
static bool is_doubly_held(const Engine *engine, const Node *node)
{
    const Value a = engine_node_value(engine, node->operands[0]);
    if (a != engine_node_value(engine, node->operands[1]))
        return false;
    return (node->op == OP_MIN && a == VALUE_N) || (node->op == OP_MAX && a == VALUE_Y);
}

/* The commands that could change a part of a cause's premises. */
static Reasons behind_node(Search *search, const Reason *cause, NodeId id)
{
    const Engine *engine = search->explainer->engine;
    const Rulebase *rulebase = search->explainer->rulebase;
    const Node *node = &rulebase->nodes.items[id];
    Reasons probes = {0};
    if (search->depth == MOST_DEPTH || ++search->steps > MOST_STEPS)
        return probes;
    if (node->op == OP_SYMBOL &&
        !(rulebase_symbol(rulebase, node_subject(node))->flags & SYMBOL_ANONYMOUS))
        return is_ground(cause, node_subject(node)) ? behind_symbol(search, node_subject(node))
                                                    : probes;
    search->depth++;
    for (uint32_t at = 0; at < node_arity(node); at++) {
        if (!walker_is_reason(engine_evaluator(engine), id, at))
            continue;
        const Reasons part = behind_node(search, cause, node->operands[at]);
        add_all(search, &probes, &part);
        if (part.count == 0 && is_doubly_held(engine, node)) {
            probes.count = 0;
            break;
        }
    }
    search->depth--;
    return probes;
}

static Reasons behind_cause(Search *search, const Reason *cause)
{
    Reasons probes = {0};
    add_own_commands(search, cause, &probes);
    for (size_t at = 0; at < COUNT_OF(cause->premises) && cause->grounds.count > 0; at++) {
        const Reasons part = behind_node(search, cause, cause->premises[at]);
        add_all(search, &probes, &part);
    }
    return probes;
}

/* Joint causes fall if one of them does. Clauses that each give the value must all fall. */
static Reasons behind_causes(Search *search, const Reasons *causes)
{
    Reasons probes = {0};
    uint32_t at = 0;
    for (; at < causes->count && (at == 0 || causes->items[at].is_joint); at++) {
        const Reasons part = behind_cause(search, &causes->items[at]);
        add_all(search, &probes, &part);
    }
    const Reason *chief = causes->items;
    if (chief->kind != REASON_CLAUSE || chief->value == VALUE_N || !value_is_trit(chief->value))
        return probes;
    for (; at < causes->count && probes.count > 0; at++) {
        if (causes->items[at].kind != REASON_CLAUSE)
            continue;
        const Reasons part = behind_cause(search, &causes->items[at]);
        if (part.count == 0)
            return part;
        add_all(search, &probes, &part);
    }
    return probes;
}

/* A question that is off has a reason of its own to be, and hundreds may select one symbol. */
static bool is_left_off(const Engine *engine, SymbolId symbol)
{
    return symbol != NONE && engine_is_question(engine, symbol) &&
           engine_value(engine, symbol) == VALUE_N;
}

static Reasons behind_dormant(Search *search, const Clause *clause)
{
    const Explainer *explainer = search->explainer;
    const Premises premises = {
        .nodes = {clause_is_pull(clause) ? clause->value : clause->condition}};
    Reason reason = explainer_reason(explainer, REASON_DORMANT, clause->symbol);
    cite_clause(explainer, clause, &reason);
    reason.premises[0] = premises.nodes[0];
    const Assignments grounds = citation_grounds(explainer, premises, clause->symbol);
    array_each (const Assignment, ground, &grounds)
        if (!is_left_off(explainer->engine, ground->symbol))
            array_push(explainer->arena, &reason.grounds, *ground);
    return behind_cause(search, &reason);
}

/* Whether a clause that does not apply would change the value if a command made it apply. */
static bool could_take_over(const Engine *engine, const Clause *clause, const Clause *by_default)
{
    const Value value = engine_value(engine, clause->symbol);
    if (clause_is_pull(clause))
        return value == VALUE_N && !is_left_off(engine, clause->other);
    if (clause->kind != CLAUSE_DEFAULT || (by_default && clause >= by_default))
        return false;
    return !premises_has_fixed_value(engine_rulebase(engine), clause) ||
           engine_node_value(engine, clause->value) != value;
}

static bool is_by_default(const Reason *chief)
{
    if (chief->kind == REASON_CLAUSE)
        return chief->rule.clause == CLAUSE_DEFAULT;
    return chief->kind == REASON_UNSET || chief->kind == REASON_UNANSWERED;
}

/* A value that the rules give rests as much on the clauses that would have come before. */
static Reasons behind_value(Search *search, SymbolId symbol)
{
    const Engine *engine = search->explainer->engine;
    Reasons causes = {0};
    causes_of_value(search->explainer, symbol, &causes);
    Reasons probes = behind_causes(search, &causes);
    if (!is_by_default(causes.items))
        return probes;
    const Clause *by_default = clauses_first(engine, symbol, CLAUSE_DEFAULT);
    const Clauses clauses = rulebase_clauses(search->explainer->rulebase, symbol);
    array_each (const Clause, clause, &clauses) {
        if (!could_take_over(engine, clause, by_default))
            continue;
        const Reasons part = behind_dormant(search, clause);
        add_all(search, &probes, &part);
    }
    return probes;
}

static Reasons behind_symbol(Search *search, SymbolId symbol)
{
    array_each (const Followed, known, &search->followed)
        if (known->symbol == symbol)
            return known->probes;
    const uint32_t at = search->followed.count;
    if (at == MOST_FOLLOWED)
        return (Reasons){0};
    array_push(search->explainer->arena, &search->followed, (Followed){.symbol = symbol});
    const Reasons probes = behind_value(search, symbol);
    search->followed.items[at].probes = probes;
    return probes;
}

void probes_add_behind(const Explainer *explainer, const Reasons *causes, uint32_t most,
                       Reasons *found)
{
    if (causes->count == 0 || rulebase_details(explainer->rulebase)->commands.count == 0)
        return;
    Search search = {.explainer = explainer};
    Reasons probes = behind_causes(&search, causes);
    if (causes->items[0].symbol != NONE) {
        const Reasons of_value = behind_symbol(&search, causes->items[0].symbol);
        add_all(&search, &probes, &of_value);
    }
    const uint32_t end = found->count + most;
    array_each (const Reason, probed, &probes)
        if (found->count < end)
            add_once(&search, found, probed);
}
