#include "compiler/cml2/members.h"

static bool has_default(const MemberCheck *check, SymbolId symbol)
{
    return check->defaults[symbol].source != NULL;
}

/* Whether all that can change one formula is named in the other too. */
static bool reads_no_more_than(const MemberCheck *check, NodeId formula, NodeId other)
{
    Indices inputs = {0};
    Indices others = {0};
    walker_list_symbols(check->walker, check->walker->arena, formula, &inputs);
    walker_list_symbols(check->walker, check->walker->arena, other, &others);
    array_each (const SymbolId, input, &inputs)
        if (!walker_has_visited(check->walker, rulebase_symbol(check->rulebase, *input)->value))
            return false;
    return inputs.count > 0;
}

/*
 * A pick counts as an answer, so no default moves it. A default can still take over at the moment
 * when the picked member comes into view or goes out of it.
 */
static bool is_idle_beside_pick(const MemberCheck *check, SymbolId member, SymbolId picked)
{
    const NodeId fallback = rulebase_symbol(check->rulebase, member)->fallback;
    if (member == picked)
        return true;
    return fallback != NODE_N &&
           !reads_no_more_than(check, fallback, rulebase_symbol(check->rulebase, picked)->visible);
}

/* The first member whose own default holds at the start, which keeps the choice from picking. */
static SymbolId member_on_by_default(const MemberCheck *check, const Choice *choice)
{
    for (uint32_t at = 0; at < choice->count; at++) {
        const SymbolId member = rulebase_member(check->rulebase, choice, at);
        if (evaluator_holds(check->evaluator, rulebase_symbol(check->rulebase, member)->fallback))
            return member;
    }
    return NONE;
}

/* Of two members that are on by default, the earlier wins. */
static void check_defaults_behind(const MemberCheck *check, const Choice *choice, SymbolId leader)
{
    const Rulebase *rulebase = check->rulebase;
    const Symbol *record = rulebase_symbol(rulebase, leader);
    if (record->fallback != NODE_Y || record->visible != choice->needed)
        return;
    bool is_behind = false;
    for (uint32_t at = 0; at < choice->count; at++) {
        const SymbolId member = rulebase_member(rulebase, choice, at);
        const NodeId fallback = rulebase_symbol(rulebase, member)->fallback;
        if (is_behind && fallback != NODE_N && !evaluator_holds(check->evaluator, fallback))
            diagnostics_warning(check->diagnostics, check->defaults[member],
                                "this default of %s has no effect, since %s comes first in their "
                                "choice and is always on by default",
                                rulebase_symbol_name(rulebase, member),
                                rulebase_symbol_name(rulebase, leader));
        is_behind |= member == leader;
    }
}

void members_check_defaults(const MemberCheck *check, const Choice *choice, SymbolId picked)
{
    const Rulebase *rulebase = check->rulebase;
    const SymbolId leader = member_on_by_default(check, choice);
    if (leader != NONE) {
        check_defaults_behind(check, choice, leader);
        return;
    }
    for (uint32_t at = 0; at < choice->count; at++) {
        const SymbolId member = rulebase_member(rulebase, choice, at);
        if (!has_default(check, member) || !is_idle_beside_pick(check, member, picked))
            continue;
        diagnostics_warning(check->diagnostics, check->defaults[member],
                            "this default of %s has no effect once its choice has taken %s; to "
                            "steer a choice, use 'require', or give its members defaults of which "
                            "one always holds",
                            rulebase_symbol_name(rulebase, member),
                            rulebase_symbol_name(rulebase, picked));
    }
}
