#include "compiler/cml2/idle.h"

/* Why the rule does nothing to one of its names, or NULL. */
static const char *why_idle_for(const Rule *rule, const Item *item)
{
    const bool is_in_no_menu = item->kind == ITEM_TEXT && item->placement == NONE;
    switch (rule->kind) {
    case RULE_SUPPRESS:
    case RULE_SUPPRESS_DEPENDENT:
        return is_in_no_menu ? "it is a piece of text in no menu" : NULL;
    case RULE_SAVE:
        if (item->kind == ITEM_TEXT)
            return "it is a piece of text";
        return item->is_private && item_has_value(item) ? "it is private" : NULL;
    case RULE_ATTRIBUTE:
        return item_has_children(item) ? "it is no symbol; name the symbols in it" : NULL;
    default:
        return NULL;
    }
}

static bool names_several(const Ruleset *ruleset, const Rule *rule)
{
    for (uint32_t at = 1; at < rule->mention_count; at++)
        if (ruleset_mention(ruleset, rule, at)->item != ruleset_mention(ruleset, rule, 0)->item)
            return true;
    return false;
}

void idle_check_rule(const Ruleset *ruleset, const Rule *rule, Diagnostics *diagnostics)
{
    if (ruleset->is_garbled || rule->kind == RULE_REQUIRE)
        return;
    if (rule->mention_count == 0)
        diagnostics_warning(diagnostics, rule->position, "this names nothing, so it has no effect");
    else if (rule->kind == RULE_CHOICEGROUP && !names_several(ruleset, rule))
        diagnostics_warning(diagnostics, rule->position, "a group of one symbol has no effect");
    for (uint32_t at = 0; at < rule->mention_count; at++) {
        const Mention *mention = ruleset_mention(ruleset, rule, at);
        const Item *item = ruleset_item(ruleset, mention->item);
        const char *cause = why_idle_for(rule, item);
        if (cause)
            diagnostics_warning(diagnostics, mention->position,
                                "this has no effect on %s, since %s", item->name, cause);
    }
}
