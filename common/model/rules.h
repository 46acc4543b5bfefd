/*
 * The rules that a configuration must obey: a rulebase's constraints, links and choices, numbered
 * together in that order. The kind of a rule decides how the engine deduces from it.
 */
#ifndef COMMON_MODEL_RULES_H
#define COMMON_MODEL_RULES_H

#include "common/model/evaluator.h"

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

static inline const Link *rule_link(const Rulebase *rulebase, RuleId rule)
{
    return &rulebase->links.items[rule - rule_of_link(rulebase, 0)];
}

static inline const Choice *rule_choice(const Rulebase *rulebase, RuleId rule)
{
    return &rulebase->choices.items[rule - rule_of_choice(rulebase, 0)];
}

RuleKind rule_kind(const Rulebase *rulebase, RuleId rule);

/* Appends the nodes that decide whether a rule holds. */
void rule_list_inputs(const Rulebase *rulebase, RuleId rule, Arena *arena, Indices *nodes);

bool rule_holds(const Evaluator *evaluator, RuleId rule);

/* The largest value that a link's ancestor allows its dependent. At m, it lets a bool be y. */
Value link_ceiling(const Evaluator *evaluator, const Link *link);

/* A visible member if the choice must have one on; else NONE. */
SymbolId choice_shown_member(const Evaluator *evaluator, const Choice *choice);

/* Loops with `member` pointing to each member of a choice or a group in turn. */
#define choice_each(member, rulebase, choice)                                                      \
    for (const SymbolId *member /* NOLINT(bugprone-macro-parentheses) */ =                         \
             (rulebase)->members.items + (choice)->first;                                          \
         (member) < (rulebase)->members.items + (choice)->first + (choice)->count; (member)++)

#endif
