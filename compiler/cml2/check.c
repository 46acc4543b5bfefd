#include "compiler/cml2/check.h"

#include "common/text.h"
#include "compiler/cml2/hints.h"
#include "compiler/cml2/idle.h"

#include <string.h>

typedef struct {
    Ruleset *ruleset;
    Diagnostics *diagnostics;
} Checker;

/* A name that stands in a menu, and has no other use, is a question or a line of text. */
static void settle_placed_item(const Checker *checker, const Placement *placement)
{
    Item *item = ruleset_item(checker->ruleset, placement->item);
    if (item->kind == ITEM_UNUSED) {
        item->kind =
            item->declared_as_menu && placement->type == TYPE_BOOL ? ITEM_MENU : ITEM_QUESTION;
        item->defined = placement->position;
    }
    if (item->kind == ITEM_QUESTION)
        item->type = placement->type;
    else if (item->kind == ITEM_DERIVED)
        diagnostics_error(checker->diagnostics, placement->position,
                          "%s is derived, so it cannot stand in a menu", item->name);
    else if (placement->type != TYPE_BOOL)
        diagnostics_error(checker->diagnostics, placement->position,
                          "%s is %s, so it takes no type suffix", item->name,
                          item_kind_name(item->kind));
}

static void check_placement(const Checker *checker, Placement *placement)
{
    const Ruleset *ruleset = checker->ruleset;
    const Item *item = ruleset_item(ruleset, placement->item);
    if (ruleset_item(ruleset, placement->menu)->kind == ITEM_CHOICE &&
        (item->kind != ITEM_QUESTION || item->type != TYPE_BOOL || placement->guard != NONE))
        diagnostics_error(checker->diagnostics, placement->position,
                          "%s is in a choice, whose members must be plain bool questions",
                          item->name);
    if (placement->guard == NONE)
        return;
    const Item *guard = ruleset_item(ruleset, placement->guard);
    const Placement *guard_placement = &ruleset->placements.items[guard->placement];
    if (guard->kind == ITEM_QUESTION && guard->type != TYPE_STRING)
        return;
    if (guard_placement + 1 == placement)
        diagnostics_error(checker->diagnostics, guard_placement->position,
                          "%s cannot guard braces: only a bool, a trit or a number can",
                          guard->name);
    placement->guard = guard_placement->guard;
}

static const char *suggest(const Checker *checker, const Item *unknown)
{
    const bool could_be_value = unknown->kind == ITEM_UNUSED;
    const char *hint = hint_for_keyword(unknown->name);
    if (*hint || (could_be_value && *(hint = hint_for_value(unknown->name))))
        return hint;
    Suggestion suggestion = {.wanted = unknown->name};
    if (!diagnostics_saturated(checker->diagnostics))
        array_each (const Item, item, &checker->ruleset->items)
            if (item->prompt || item->kind == ITEM_DERIVED)
                suggestion_offer(&suggestion, item->name);
    return suggestion_text(checker->ruleset->arena, &suggestion);
}

/* After a syntax error, a declaration that seems to be missing may only have been skipped. */
static void check_declaration(const Checker *checker, const Item *item)
{
    Diagnostics *diagnostics = checker->diagnostics;
    if (item->kind == ITEM_DERIVED) {
        if (item->prompt)
            diagnostics_warning(diagnostics, item->declared,
                                "%s is derived, so this prompt is never shown", item->name);
    } else if (!item->prompt && !checker->ruleset->is_garbled) {
        diagnostics_error(diagnostics, item->first_use, "%s is not declared%s", item->name,
                          suggest(checker, item));
    } else if (item->kind == ITEM_UNUSED && !checker->ruleset->is_garbled) {
        /* Only a name that looks like a symbol is sure to have been meant as a question. */
        const bool is_symbol = !item->declared_as_menu && (*item->name < 'a' || *item->name > 'z');
        (is_symbol ? diagnostics_error : diagnostics_warning)(
            diagnostics, item->declared, "%s is declared but stands in no menu%s", item->name,
            hint_for_keyword(item->name));
    }
    if (item->formula.count > 0 && !item_has_value(item) && item->kind != ITEM_UNUSED)
        diagnostics_error(diagnostics, item->formula.position, "%s is %s, so it has no default",
                          item->name, item_kind_name(item->kind));
}

static bool check_start(const Checker *checker)
{
    const Ruleset *ruleset = checker->ruleset;
    if (ruleset->start.item == NONE) {
        if (!ruleset->is_garbled)
            diagnostics_error(checker->diagnostics, ruleset->whole,
                              "the rules need a 'start' declaration that names the top menu");
        return false;
    }
    Item *top = ruleset_item(ruleset, ruleset->start.item);
    if (top->kind == ITEM_UNUSED && top->declared_as_menu)
        top->kind = ITEM_MENU;
    if (top->placement != NONE)
        diagnostics_error(checker->diagnostics, ruleset->placements.items[top->placement].position,
                          "%s is the start menu, so it cannot stand in a menu", top->name);
    else if (!item_has_children(top) && top->prompt && !ruleset->is_garbled)
        diagnostics_error(checker->diagnostics, ruleset->start.position,
                          "%s is not a menu: no 'menu %s' says what it holds", top->name,
                          top->name);
    return top->placement == NONE && item_has_children(top);
}

static void reach(Ruleset *ruleset, ItemId item)
{
    ruleset_item(ruleset, item)->order = ruleset->walk.count;
    array_push(ruleset->arena, &ruleset->walk, item);
}

/* Each name has one placement, so what the start menu reaches is a tree. */
static void walk_menus(Ruleset *ruleset)
{
    Indices pending = {0}; /* for each open menu, its next placement */
    reach(ruleset, ruleset->start.item);
    array_push(ruleset->arena, &pending, ruleset_item(ruleset, ruleset->start.item)->first_child);
    while (pending.count > 0) {
        const uint32_t at = array_pop(&pending);
        if (at == NONE)
            continue;
        const Placement *placement = &ruleset->placements.items[at];
        reach(ruleset, placement->item);
        array_push(ruleset->arena, &pending, placement->next);
        array_push(ruleset->arena, &pending, ruleset_item(ruleset, placement->item)->first_child);
    }
}

/* Climbs from each menu out of reach, to the menu that was never placed or round a cycle. */
static void check_reach(const Checker *checker)
{
    const Ruleset *ruleset = checker->ruleset;
    uint32_t *climber = array_of_none(ruleset->arena, ruleset->items.count);
    for (ItemId first = 0; first < ruleset->items.count; first++) {
        const Item *item = ruleset_item(ruleset, first);
        if (!item_has_children(item) || item->order != NONE)
            continue;
        ItemId at = first;
        for (; climber[at] == NONE && item->placement != NONE; item = ruleset_item(ruleset, at)) {
            climber[at] = first;
            at = ruleset->placements.items[item->placement].menu;
        }
        if (climber[at] == NONE && item->prompt && !ruleset->is_garbled)
            diagnostics_warning(checker->diagnostics, item->defined,
                                "the menu %s cannot be reached from the start menu", item->name);
        if (climber[at] != first) {
            climber[at] = first;
            continue;
        }
        diagnostics_error(checker->diagnostics, item->defined, "the menu %s contains itself",
                          item->name);
        for (ItemId link = at, shown = 0; (link != at || shown == 0) && shown < LIMIT_MESSAGES;
             shown++) {
            const Placement *placement =
                &ruleset->placements.items[ruleset_item(ruleset, link)->placement];
            diagnostics_note(checker->diagnostics, placement->position, "%s stands in %s",
                             ruleset_item(ruleset, link)->name,
                             ruleset_item(ruleset, placement->menu)->name);
            link = placement->menu;
        }
    }
}

/* What a rule needs each name in it to be, if this one is not; else NULL. */
static const char *unmet_need(const Rule *rule, const Item *item)
{
    switch (rule->kind) {
    case RULE_CHOICEGROUP:
        return item->kind == ITEM_QUESTION && type_is_logical(item->type)
                   ? NULL
                   : "bool or trit questions";
    case RULE_WARNDEPEND:
    case RULE_ATTRIBUTE:
        return item->kind == ITEM_TEXT ? "symbols" : NULL;
    default:
        return NULL;
    }
}

/* A guard that reads a later question changes what the user has already been through. */
static void check_guard_order(const Checker *checker, const Rule *rule)
{
    const Ruleset *ruleset = checker->ruleset;
    const Item *earliest = NULL;
    for (uint32_t at = 0; at < rule->mention_count; at++) {
        const Item *item = ruleset_item(ruleset, ruleset_mention(ruleset, rule, at)->item);
        if (!earliest || item->order < earliest->order)
            earliest = item;
    }
    for (uint32_t at = 0; at < rule->formula.count && earliest; at++) {
        const Expression *use = &ruleset->expressions.items[rule->formula.first + at];
        const Item *read = use->op == OP_SYMBOL ? ruleset_item(ruleset, use->subject) : NULL;
        if (read && read->kind == ITEM_QUESTION && read->order != NONE &&
            read->order > earliest->order) {
            diagnostics_warning(checker->diagnostics, use->position,
                                "%s guards %s, but is asked after it", read->name, earliest->name);
            return;
        }
    }
}

static void check_rule(const Checker *checker, const Rule *rule)
{
    const Ruleset *ruleset = checker->ruleset;
    for (uint32_t at = 0; at < rule->mention_count; at++) {
        const Mention *mention = ruleset_mention(ruleset, rule, at);
        const Item *item = ruleset_item(ruleset, mention->item);
        const char *need = unmet_need(rule, item);
        if (need && item->kind != ITEM_UNUSED)
            diagnostics_error(checker->diagnostics, mention->position,
                              "this rule takes %s, and %s is not one", need, item->name);
    }
    if (rule->kind == RULE_SUPPRESS || rule->kind == RULE_SUPPRESS_DEPENDENT)
        check_guard_order(checker, rule);
    const Item *subject = rule->subject == NONE ? NULL : ruleset_item(ruleset, rule->subject);
    if (subject && subject->kind == ITEM_QUESTION && !type_is_numeric(subject->type))
        diagnostics_error(checker->diagnostics, rule->position,
                          "%s is a %s, and only a number has a list of legal values", subject->name,
                          type_name(subject->type));
}

static bool holds_make_variable(const Ruleset *ruleset, const Expression *expression)
{
    if (expression->op != OP_CONSTANT || expression->type != TYPE_STRING)
        return false;
    const char *text = value_datum(ruleset->values, expression->subject).text;
    return strstr(text, "$(") || strstr(text, "${");
}

/* Only a note, and only one: the rules are right, and it depends on who reads the saved file. */
static void check_quoting(const Checker *checker)
{
    Ruleset *ruleset = checker->ruleset;
    if (strstr(buffer_text(&ruleset->options), "--quoting"))
        return;
    array_each (const Item, item, &ruleset->items) {
        for (uint32_t at = 0; at < item->formula.count; at++) {
            const Expression *part = &ruleset->expressions.items[item->formula.first + at];
            if (!holds_make_variable(ruleset, part))
                continue;
            diagnostics_note(checker->diagnostics, part->position,
                             "the '$' in %s is escaped for sh when it is saved; if make is to "
                             "expand it, use 'cmlconfigure --quoting make'",
                             item->name);
            return;
        }
    }
}

void cml2_check(Ruleset *ruleset, Diagnostics *diagnostics)
{
    const Checker checker = {ruleset, diagnostics};
    if (diagnostics->errors == 0)
        check_quoting(&checker);
    Item *banner =
        ruleset->banner.item == NONE ? NULL : ruleset_item(ruleset, ruleset->banner.item);
    if (banner && banner->kind == ITEM_UNUSED && ruleset->banner.item != ruleset->start.item)
        banner->kind = ITEM_TEXT;
    array_each (const Placement, placement, &ruleset->placements)
        settle_placed_item(&checker, placement);
    array_each (Placement, placement, &ruleset->placements)
        check_placement(&checker, placement);
    if (check_start(&checker)) {
        walk_menus(ruleset);
        check_reach(&checker);
    }
    array_each (const Item, item, &ruleset->items)
        check_declaration(&checker, item);
    array_each (const Rule, rule, &ruleset->rules) {
        check_rule(&checker, rule);
        idle_check_rule(ruleset, rule, diagnostics);
    }
}
