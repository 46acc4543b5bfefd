#include "compiler/cml2/defaults.h"

#include "common/model/walker.h"
#include "compiler/cml2/members.h"

typedef struct {
    Arena *arena;
    const Rulebase *rulebase;
    const Origins *origins;
    Diagnostics *diagnostics;
    Evaluator *evaluator;
    Walker *walker;
} Check;

/* Switches on the member that the engine will start with, and checks that there is only one. */
static void pick_default(const Check *check, uint32_t index)
{
    const Rulebase *rulebase = check->rulebase;
    const Choice *choice = &rulebase->choices.items[index];
    SymbolId on = NONE;
    SymbolId candidate = NONE;
    for (uint32_t step = 0; step < choice->count; step++) {
        const SymbolId id =
            rulebase_member(rulebase, choice, (choice->preferred + step) % choice->count);
        const Symbol *member = rulebase_symbol(rulebase, id);
        if (candidate == NONE && evaluator_holds(check->evaluator, member->visible))
            candidate = id;
        if (!evaluator_holds(check->evaluator, member->value))
            continue;
        if (on != NONE)
            diagnostics_error(check->diagnostics, check->origins->choices.items[index],
                              "%s and %s exclude each other, but both are on by default",
                              rulebase_symbol_name(rulebase, on),
                              rulebase_symbol_name(rulebase, id));
        on = id;
    }
    if (choice->entry != NONE) {
        const SymbolId preferred = rulebase_member(rulebase, choice, choice->preferred);
        const MemberCheck members = {.rulebase = rulebase,
                                     .evaluator = check->evaluator,
                                     .defaults = check->origins->symbols.items,
                                     .walker = check->walker,
                                     .diagnostics = check->diagnostics};
        members_check_defaults(&members, choice, candidate == NONE ? preferred : candidate);
    }
    if (on == NONE && candidate != NONE && evaluator_holds(check->evaluator, choice->needed)) {
        evaluator_answer(check->evaluator, candidate, (Answer){.value = VALUE_Y});
        evaluator_update(check->evaluator);
    }
}

static bool reads_a_fault(const Check *check, NodeId formula)
{
    Indices inputs = {0};
    walker_list_symbols(check->walker, check->arena, formula, &inputs);
    array_each (const SymbolId, input, &inputs)
        if (value_is_fault(evaluator_symbol(check->evaluator, *input)))
            return true;
    return false;
}

static void check_symbol(const Check *check, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(check->rulebase, id);
    const Value value = evaluator_symbol(check->evaluator, id);
    if ((value == VALUE_OVERFLOW || value == VALUE_DIVISION_BY_ZERO) &&
        !reads_a_fault(check, symbol->fallback))
        diagnostics_error(check->diagnostics, check->origins->symbols.items[id],
                          "with the defaults, computing %s ends in %s",
                          rulebase_symbol_name(check->rulebase, id),
                          value_spelling(check->rulebase->values, value, symbol->type));
}

static void report_constraint(const Check *check, uint32_t index)
{
    const Rulebase *rulebase = check->rulebase;
    const Constraint *constraint = &rulebase->constraints.items[index];
    const Position at = check->origins->constraints.items[index];
    const Value result = check->evaluator->values[constraint->condition];
    if (result == VALUE_WRONG_TYPE || reads_a_fault(check, constraint->condition))
        return;
    Buffer values = {.arena = check->arena};
    walker_describe(check->walker, check->evaluator, constraint->condition, &values);
    if (constraint->kind == CONSTRAINT_RANGE)
        diagnostics_error(check->diagnostics, at,
                          "the default %s is not among the legal values: %s", buffer_text(&values),
                          rulebase_prose(rulebase, constraint->text));
    else if (value_is_fault(result))
        diagnostics_error(check->diagnostics, at, "with the defaults, this rule ends in %s",
                          value_spelling(rulebase->values, result, TYPE_BOOL));
    else if (values.count == 0)
        diagnostics_error(check->diagnostics, at, "this rule can never hold");
    else
        diagnostics_error(check->diagnostics, at, "the defaults break this rule: %s",
                          buffer_text(&values));
}

/* The choices that have a member which a formula reads, directly or through other symbols. */
static Indices choices_behind(const Check *check, NodeId formula)
{
    const Rulebase *rulebase = check->rulebase;
    bool *is_read = arena_new(check->arena, bool, rulebase->entries.count);
    walker_start(check->walker, formula);
    for (NodeId id; (id = walker_next(check->walker)) != NONE;) {
        const Node *node = &rulebase->nodes.items[id];
        if (node->op == OP_SYMBOL && rulebase_choice_of(rulebase, node_subject(node)) != NONE)
            is_read[rulebase_choice_of(rulebase, node_subject(node))] = true;
        walker_add_operands(check->walker, id);
    }
    Indices choices = {0};
    for (uint32_t at = 0; at < rulebase->choices.count; at++)
        if (rulebase->choices.items[at].entry != NONE && is_read[rulebase->choices.items[at].entry])
            array_push(check->arena, &choices, at);
    return choices;
}

/* Tries the members of those choices in every combination, until `tries` is used up. */
static bool holds_with_some_members(const Check *check, NodeId condition, Indices choices,
                                    int *tries)
{
    Evaluator *evaluator = check->evaluator;
    evaluator_update(evaluator);
    if (--*tries < 0 || evaluator_holds(evaluator, condition))
        return true;
    if (choices.count == 0)
        return false;
    const Choice *choice = &check->rulebase->choices.items[array_pop(&choices)];
    SymbolId picked = NONE;
    for (uint32_t at = 0; at < choice->count; at++)
        if (evaluator->answers[rulebase_member(check->rulebase, choice, at)].value != NONE)
            evaluator_answer(evaluator, picked = rulebase_member(check->rulebase, choice, at),
                             NO_ANSWER);
    bool holds = false;
    for (uint32_t at = 0; at < choice->count && !holds; at++) {
        const SymbolId member = rulebase_member(check->rulebase, choice, at);
        evaluator_answer(evaluator, member, (Answer){.value = VALUE_Y});
        holds = holds_with_some_members(check, condition, choices, tries);
        evaluator_answer(evaluator, member, NO_ANSWER);
    }
    if (picked != NONE)
        evaluator_answer(evaluator, picked, (Answer){.value = VALUE_Y});
    evaluator_update(evaluator);
    return holds;
}

/* With too many combinations to try, the rule has the benefit of the doubt. */
static bool another_member_helps(const Check *check, NodeId condition)
{
    enum { MOST_TRIES = 1000 };
    return holds_with_some_members(check, condition, choices_behind(check, condition),
                                   &(int){MOST_TRIES});
}

/*
 * A rule that a choice's default member breaks is no mistake. Picking the member is an answer,
 * whose side effects may mend the rule; and if they do not, another member may hold.
 */
void defaults_check(const Rulebase *rulebase, const Origins *origins, Diagnostics *diagnostics)
{
    Arena *arena = arena_child(rulebase->arena);
    const Check check = {arena,
                         rulebase,
                         origins,
                         diagnostics,
                         evaluator_create(arena, rulebase, false),
                         walker_create(arena, rulebase)};
    Indices broken = {0};
    for (uint32_t at = 0; at < rulebase->constraints.count; at++)
        if (!evaluator_holds(check.evaluator, rulebase->constraints.items[at].condition))
            array_push(arena, &broken, at);
    for (uint32_t at = 0; at < rulebase->choices.count; at++)
        pick_default(&check, at);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        check_symbol(&check, id);
    array_each (const uint32_t, at, &broken) {
        const Constraint *constraint = &rulebase->constraints.items[*at];
        if (!evaluator_holds(check.evaluator, constraint->condition) &&
            (constraint->kind == CONSTRAINT_RANGE ||
             !another_member_helps(&check, constraint->condition)))
            report_constraint(&check, *at);
    }
    arena_free(arena);
}
