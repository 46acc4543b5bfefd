/*
 * The rules that the engine upholds: a rulebase's constraints, links and choices, numbered together
 * in that order. The kind of a rule decides how the engine deduces from it.
 */
#ifndef INTERPRETER_ENGINE_RULE_H
#define INTERPRETER_ENGINE_RULE_H

#include "interpreter/engine/engine.h"

typedef uint32_t RuleId;

typedef enum {
    RULE_REQUIREMENT, /* forces the values that it leaves no choice about */
    RULE_GOAL,        /* is met by searching for any values that fit */
    RULE_ADVICE,      /* is only checked */
    RULE_LINK,
    RULE_CHOICE,
    RULE_KIND_COUNT,
} RuleKind;

static inline RuleId rule_of_link(const Rulebase *rulebase, uint32_t link)
{
    return rulebase->constraints.count + link;
}

static inline RuleId rule_of_choice(const Rulebase *rulebase, uint32_t choice)
{
    return rule_of_link(rulebase, rulebase->links.count) + choice;
}

static inline uint32_t rule_count(const Rulebase *rulebase)
{
    return rule_of_choice(rulebase, rulebase->choices.count);
}

/* The table that a rule is in, and its index there. */
static inline Conflict rule_as_conflict(const Rulebase *rulebase, RuleId rule)
{
    if (rule >= rule_of_choice(rulebase, 0))
        return (Conflict){CONFLICT_CHOICE, rule - rule_of_choice(rulebase, 0)};
    if (rule >= rule_of_link(rulebase, 0))
        return (Conflict){CONFLICT_LINK, rule - rule_of_link(rulebase, 0)};
    return (Conflict){CONFLICT_CONSTRAINT, rule};
}

/* NONE for a conflict that is about a symbol. */
static inline RuleId rule_of_conflict(const Rulebase *rulebase, Conflict conflict)
{
    return conflict.kind == CONFLICT_CONSTRAINT ? conflict.index
           : conflict.kind == CONFLICT_LINK     ? rule_of_link(rulebase, conflict.index)
           : conflict.kind == CONFLICT_CHOICE   ? rule_of_choice(rulebase, conflict.index)
                                                : NONE;
}

static inline RuleKind rule_kind(const Rulebase *rulebase, RuleId rule)
{
    if (rule >= rule_of_link(rulebase, 0))
        return rule >= rule_of_choice(rulebase, 0) ? RULE_CHOICE : RULE_LINK;
    const Constraint *constraint = &rulebase->constraints.items[rule];
    return constraint_is_goal(constraint)            ? RULE_GOAL
           : constraint->kind == CONSTRAINT_ADVISORY ? RULE_ADVICE
                                                     : RULE_REQUIREMENT;
}

#endif
