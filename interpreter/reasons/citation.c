#include "interpreter/reasons/citation.h"

#include "common/text.h"

enum { MOST_GROUNDS = 60 };

Explainer explainer_create(Arena *arena, const Engine *engine)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    return (Explainer){arena, engine, rulebase, .walker = walker_create(arena, rulebase)};
}

static NodeId node_of(const Rulebase *rulebase, SymbolId symbol)
{
    return rulebase_symbol(rulebase, symbol)->value;
}

static Premises cite_constraint(const Rulebase *rulebase, const Constraint *constraint,
                                Reason *reason)
{
    const CitationKind kind = constraint_is_range(constraint)           ? CITES_LEGAL_VALUES
                              : constraint->kind == CONSTRAINT_ADVISORY ? CITES_DEPENDENCIES
                                                                        : CITES_REQUIREMENT;
    reason->rule =
        (Citation){kind, constraint->symbol, .text = rulebase_prose(rulebase, constraint->text)};
    if (constraint->explanation)
        reason->rule.explanation = rulebase_prose(rulebase, constraint->explanation);
    reason->place = rulebase_position(rulebase, constraint->place);

    const Node *top = &rulebase->nodes.items[constraint->condition];
    if (!constraint_is_goal(constraint) || top->op != OP_IMPLIES)
        return (Premises){.nodes = {constraint->condition}};
    /* A goal applies while its symbol is on. That is worth saying only if it could be off. */
    const Symbol *symbol = rulebase_symbol(rulebase, constraint->symbol);
    const bool can_be_off = symbol->flags & SYMBOL_QUESTION ||
                            rulebase->nodes.items[symbol->fallback].op != OP_CONSTANT;
    return (Premises){.nodes = {top->operands[1], can_be_off ? symbol->value : NODE_N}};
}

static Premises cite_link(const Rulebase *rulebase, const Link *link, Reason *reason)
{
    reason->rule = (Citation){CITES_LINK, link->dependent, .ancestor = link->ancestor};
    reason->place = rulebase_position(rulebase, link->place);
    return (Premises){
        .nodes = {node_of(rulebase, link->dependent), node_of(rulebase, link->ancestor)}};
}

void cite_choice(const Explainer *explainer, EntryId choice, Reason *reason)
{
    const Rulebase *rulebase = explainer->rulebase;
    reason->rule = (Citation){CITES_CHOICE_GROUP, .symbol = NONE};
    if (choice == NONE)
        return;
    const Caption *caption = rulebase_caption(rulebase, choice);
    reason->rule.kind = CITES_CHOICE;
    reason->rule.text = rulebase_prose(rulebase, caption->prompt);
    reason->place = rulebase_position(rulebase, caption->place);
}

static Premises cite_symbol(const Explainer *explainer, Conflict conflict, Reason *reason)
{
    const Rulebase *rulebase = explainer->rulebase;
    const SymbolId symbol = conflict.index;
    const Binding *binding = engine_binding(explainer->engine, symbol);
    if (conflict.kind == CONFLICT_FROZEN && binding) {
        reason->rule = (Citation){CITES_FROZEN, symbol, .value = binding->value};
        reason->place = binding->origin;
        return (Premises){.nodes = {node_of(rulebase, symbol)}};
    }
    const Clauses clauses = rulebase_clauses(rulebase, symbol);
    reason->rule = (Citation){CITES_FORMULA, .symbol = symbol};
    reason->place = clauses.count ? rulebase_position(rulebase, clauses.items[0].place) : NOWHERE;
    return (Premises){.nodes = {rulebase->nodes.items[node_of(rulebase, symbol)].operands[0]}};
}

Premises cite_conflict(const Explainer *explainer, Conflict conflict, Reason *reason)
{
    const Rulebase *rulebase = explainer->rulebase;
    if (conflict.kind == CONFLICT_CONSTRAINT)
        return cite_constraint(rulebase, &rulebase->constraints.items[conflict.index], reason);
    if (conflict.kind == CONFLICT_LINK)
        return cite_link(rulebase, &rulebase->links.items[conflict.index], reason);
    if (conflict.kind != CONFLICT_CHOICE)
        return cite_symbol(explainer, conflict, reason);
    const Choice *choice = &rulebase->choices.items[conflict.index];
    cite_choice(explainer, choice->entry, reason);
    reason->place = rulebase_position(rulebase, choice->place);
    return (Premises){.nodes = {NODE_N}};
}

static const char *undefined_name_in(const Explainer *explainer, const char *rule)
{
    const Rulebase *rulebase = explainer->rulebase;
    for (size_t length; *rule; rule += length ? length : 1) {
        length = (size_t)(text_skip_word(rule) - rule);
        const Remark *remark = length > 0 && rulebase_find(rulebase, rule, length) == NONE
                                   ? rulebase_find_undefined(rulebase, rule, length)
                                   : NULL;
        if (remark)
            return rulebase_prose(rulebase, remark->text);
    }
    return NULL;
}

const ShellCommand *citation_command(const Rulebase *rulebase, uint32_t index)
{
    return index == NONE ? NULL : &rulebase_details(rulebase)->commands.items[index];
}

void cite_clause(const Explainer *explainer, const Clause *clause, Reason *reason)
{
    reason->rule = (Citation){CITES_CLAUSE, clause->symbol, .clause = clause->kind,
                              .text = rulebase_prose(explainer->rulebase, clause->text),
                              .command = citation_command(explainer->rulebase, clause->command)};
    reason->place = rulebase_position(explainer->rulebase, clause->place);
    reason->text = undefined_name_in(explainer, reason->rule.text);
}

Premises cite_guard(const Explainer *explainer, const Guard *guard, Reason *reason)
{
    reason->rule = (Citation){CITES_GUARD, reason->symbol,
                              .text = rulebase_prose(explainer->rulebase, guard->text),
                              .command = citation_command(explainer->rulebase, guard->command)};
    reason->place = rulebase_position(explainer->rulebase, guard->place);
    reason->text = undefined_name_in(explainer, reason->rule.text);
    return (Premises){.nodes = {guard->condition}};
}

/* Finishes the walk that has been started, adding the symbols that it comes to. */
static void add_grounds(const Explainer *explainer, SymbolId subject, Assignments *grounds)
{
    const Rulebase *rulebase = explainer->rulebase;
    Walker *walker = explainer->walker;
    for (NodeId id; grounds->count < MOST_GROUNDS && (id = walker_next(walker)) != NONE;) {
        const Node *node = &rulebase->nodes.items[id];
        if (node->op != OP_SYMBOL ||
            rulebase_symbol(rulebase, node_subject(node))->flags & SYMBOL_ANONYMOUS)
            walker_add_reasons(walker, engine_evaluator(explainer->engine), id);
        else if (node_subject(node) != subject)
            array_push(explainer->arena, grounds,
                       explainer_assignment(explainer, node_subject(node)));
    }
}

Assignments citation_grounds(const Explainer *explainer, Premises premises, SymbolId subject)
{
    Walker *walker = explainer->walker;
    Assignments grounds = {0};
    walker_start(walker, premises.nodes[0]);
    array_each (const Premise, premise, &premises.support)
        if (premise->value != NONE)
            walker_add(walker, premise->node);
    add_grounds(explainer, subject, &grounds);
    array_each (const NodeId, node, &premises.passed_over)
        walker_claim(walker, *node);
    walker_add(walker, premises.nodes[1]);
    add_grounds(explainer, subject, &grounds);
    return grounds;
}
