/*
 * The lines of a .config whose meaning depends on the other lines, or on what is answered already.
 * Each is turned into an item that the session can take at face value.
 */
#include "interpreter/files/dotconfig.h"

#include "interpreter/reasons/clauses.h"

#include <stdlib.h>
#include <string.h>

#define UNLESS_POLICY " unless KCONFIG_DEFAULTS_POLICY is kconfig"

typedef struct {
    Arena *arena;
    const Engine *engine;
    const Engine *replaced; /* or NULL */
    const Rulebase *rulebase;
    const EntryId *choice_of; /* by symbol */
    Items *items;
    Evaluator *trial;   /* with the file's settings on top of the engine's answers */
    uint32_t rank;      /* of the trial's latest answer */
    bool *is_marked_on; /* by symbol: a line with a default mark gives it y */
} Reconciler;

typedef struct {
    NodeId node; /* of the symbol: what it depends on has a smaller one */
    uint32_t item;
} MarkedLine;

static const char *setting_of(const Reconciler *reconciler, SymbolId symbol, Value value)
{
    return rulebase_setting(reconciler->arena, reconciler->rulebase, symbol, value);
}

static void keep_first_lines(const Reconciler *reconciler)
{
    const Rulebase *rulebase = reconciler->rulebase;
    uint32_t *first_of_symbol = array_of_none(reconciler->arena, rulebase->symbols.count);
    uint32_t *first_of_choice = array_of_none(reconciler->arena, rulebase->entries.count);
    for (uint32_t at = 0; at < reconciler->items->count; at++) {
        Item *item = &reconciler->items->items[at];
        if (item->kind != ITEM_SETTING)
            continue;
        const EntryId choice = reconciler->choice_of[item->symbol];
        const bool picks =
            choice != NONE && item->value == VALUE_Y && first_of_symbol[item->symbol] == NONE;
        uint32_t *first = picks ? &first_of_choice[choice] : &first_of_symbol[item->symbol];
        if (*first == NONE) {
            *first = first_of_symbol[item->symbol] = at;
            continue;
        }
        const Item *winner = &reconciler->items->items[*first];
        if (winner->symbol == item->symbol && winner->value == item->value)
            continue;
        item->kind = ITEM_WARNING;
        item->text = string_format(
            reconciler->arena, "%s is left out, since the first line wins, and line %u has %s",
            setting_of(reconciler, item->symbol, item->value), winner->position.line,
            setting_of(reconciler, winner->symbol, winner->value));
    }
}

/* Only y for another member takes the place of a y, so an n before that changes nothing. */
static void keep_members_on(const Reconciler *reconciler)
{
    const Rulebase *rulebase = reconciler->rulebase;
    uint32_t *last_pick = array_of_none(reconciler->arena, rulebase->entries.count);
    Items *items = reconciler->items;
    for (uint32_t at = 0; at < items->count; at++) {
        const Item *item = &items->items[at];
        if (item->kind == ITEM_SETTING && item->value == VALUE_Y &&
            reconciler->choice_of[item->symbol] != NONE)
            last_pick[reconciler->choice_of[item->symbol]] = at;
    }
    for (uint32_t at = 0; at < items->count; at++) {
        Item *item = &items->items[at];
        const bool says_n = item->kind == ITEM_SETTING && item->value == VALUE_N;
        const EntryId choice = says_n ? reconciler->choice_of[item->symbol] : NONE;
        if (choice == NONE)
            continue;
        const Binding *binding = engine_binding(reconciler->engine, item->symbol);
        const uint32_t pick = last_pick[choice];
        const bool is_on = pick != NONE
                               ? pick < at && items->items[pick].symbol == item->symbol
                               : binding && binding->value == VALUE_Y &&
                                     engine_value(reconciler->engine, item->symbol) == VALUE_Y;
        if (is_on) {
            item->kind = ITEM_UNFIT;
            item->text = "only y for another member of the choice undoes its y";
        }
    }
}

static void try_answer(Reconciler *reconciler, SymbolId symbol, Value value)
{
    evaluator_answer(reconciler->trial, symbol, (Answer){value, .rank = ++reconciler->rank});
}

static void start_trial(Reconciler *reconciler)
{
    const Answer *answers = engine_evaluator(reconciler->engine)->answers;
    reconciler->trial = evaluator_create(reconciler->arena, reconciler->rulebase, false);
    for (SymbolId symbol = 0; symbol < reconciler->rulebase->symbols.count; symbol++) {
        reconciler->trial->answers[symbol] = answers[symbol];
        if (answers[symbol].rank > reconciler->rank)
            reconciler->rank = answers[symbol].rank;
    }
    array_each (const Item, item, reconciler->items)
        if (item->kind == ITEM_SETTING)
            reconciler->trial->answers[item->symbol] =
                (Answer){item->value, .rank = ++reconciler->rank};
    evaluator_start_over(reconciler->trial);
}

static bool is_visible_in_trial(const Reconciler *reconciler, SymbolId symbol)
{
    return evaluator_holds(reconciler->trial,
                           rulebase_symbol(reconciler->rulebase, symbol)->visible);
}

/* Where hidden symbols are written too, their n, 0 or "" is no answer for when they appear. */
static void drop_placeholders(Reconciler *reconciler)
{
    start_trial(reconciler);
    uint32_t kept = 0;
    array_each (const Item, item, reconciler->items) {
        const bool has_value = item->kind == ITEM_SETTING || item->kind == ITEM_DERIVED;
        if (!has_value || value_is_on(reconciler->rulebase->values, item->value) ||
            is_visible_in_trial(reconciler, item->symbol))
            reconciler->items->items[kept++] = *item;
    }
    reconciler->items->count = kept;
}

static int compare_marked(const void *a, const void *b)
{
    const MarkedLine *left = a;
    const MarkedLine *right = b;
    if (left->node != right->node)
        return left->node < right->node ? -1 : 1;
    return (left->item < right->item) - (left->item > right->item);
}

static bool has_picked_member(const Reconciler *reconciler, EntryId choice)
{
    for (SymbolId id = 0; id < reconciler->rulebase->symbols.count; id++)
        if (reconciler->choice_of[id] == choice && reconciler->trial->answers[id].value == VALUE_Y)
            return true;
    return false;
}

static bool yields_to_later_member(const Reconciler *reconciler, SymbolId member)
{
    for (SymbolId id = member + 1; id < reconciler->rulebase->symbols.count; id++)
        if (reconciler->choice_of[id] == reconciler->choice_of[member] &&
            reconciler->is_marked_on[id] && is_visible_in_trial(reconciler, id))
            return true;
    return false;
}

/* Whether a line that was saved as a default has since stopped being one, and can still hold. */
static bool is_outdated(const Reconciler *reconciler, const Item *item)
{
    const Evaluator *trial = reconciler->trial;
    if (evaluator_symbol(trial, item->symbol) == item->value ||
        trial->answers[item->symbol].value != NONE ||
        !is_visible_in_trial(reconciler, item->symbol))
        return false;
    const EntryId choice = reconciler->choice_of[item->symbol];
    return choice == NONE || (item->value == VALUE_Y && !has_picked_member(reconciler, choice) &&
                              !yields_to_later_member(reconciler, item->symbol));
}

/* A default that is kept moves to the nearer bound of its range, like any other. */
static Value moved_into_range(const Reconciler *reconciler, const Item *item)
{
    const Values *values = reconciler->rulebase->values;
    const Clause *range = clauses_first_in(reconciler->trial, item->symbol, CLAUSE_RANGE);
    if (!range || value_datum(values, item->value).kind != DATUM_NUMBER)
        return item->value;
    const Value low = reconciler->trial->values[range->value];
    const Value high = reconciler->trial->values[range->limit];
    if (value_compare(values, item->value, low) < 0)
        return low;
    return value_compare(values, item->value, high) > 0 ? high : item->value;
}

/* And like any other, it comes after another symbol's `set default`. */
static bool is_set_by_another(const Reconciler *reconciler, SymbolId symbol)
{
    const Clause *first = clauses_first_in(reconciler->trial, symbol, CLAUSE_DEFAULT);
    return first && first->other != NONE;
}

/* The member that was the default in the replaced configuration, if the file hides it; or NONE. */
static SymbolId displaced_member(const Reconciler *reconciler, const Item *item)
{
    const Engine *replaced = reconciler->replaced;
    const EntryId choice = reconciler->choice_of[item->symbol];
    if (!replaced || choice == NONE || item->value != VALUE_Y ||
        evaluator_symbol(reconciler->trial, item->symbol) != VALUE_Y ||
        engine_value(replaced, item->symbol) == VALUE_Y || has_picked_member(reconciler, choice))
        return NONE;
    for (SymbolId id = 0; id < reconciler->rulebase->symbols.count; id++)
        if (reconciler->choice_of[id] == choice && engine_value(replaced, id) == VALUE_Y &&
            !engine_binding(replaced, id) && !is_visible_in_trial(reconciler, id))
            return id;
    return NONE;
}

/* ESP-IDF's server takes such a member for a default that has changed, and so keeps it. */
static void keep_if_displacing(Reconciler *reconciler, Item item)
{
    const SymbolId displaced = displaced_member(reconciler, &item);
    if (displaced == NONE)
        return;
    try_answer(reconciler, item.symbol, item.value);
    evaluator_update(reconciler->trial);
    array_push(reconciler->arena, reconciler->items, item);
    item.kind = ITEM_NOTE;
    item.text = string_format(
        reconciler->arena, "%s replaces the default %s; it is kept" UNLESS_POLICY,
        setting_of(reconciler, item.symbol, VALUE_Y), setting_of(reconciler, displaced, VALUE_Y));
    array_push(reconciler->arena, reconciler->items, item);
}

static void judge_marked(Reconciler *reconciler, uint32_t at, bool keeps_saved)
{
    Item item = reconciler->items->items[at];
    reconciler->items->items[at].kind = ITEM_MENTION;
    if (!is_outdated(reconciler, &item)) {
        if (keeps_saved)
            keep_if_displacing(reconciler, item);
        return;
    }
    const Value by_rules = evaluator_symbol(reconciler->trial, item.symbol);
    const Value saved = item.value;
    item.value = moved_into_range(reconciler, &item);
    try_answer(reconciler, item.symbol, item.value);
    evaluator_update(reconciler->trial);
    const bool is_kept = keeps_saved && item.value != by_rules &&
                         !is_set_by_another(reconciler, item.symbol) &&
                         evaluator_symbol(reconciler->trial, item.symbol) == item.value;
    if (is_kept) {
        array_push(reconciler->arena, reconciler->items, item);
    } else {
        evaluator_answer(reconciler->trial, item.symbol, NO_ANSWER);
        evaluator_update(reconciler->trial);
    }
    item.kind = ITEM_NOTE;
    item.text =
        string_format(reconciler->arena, "%s was the default, but the rules now give %s; %s",
                      setting_of(reconciler, item.symbol, saved),
                      rulebase_show(reconciler->arena, reconciler->rulebase, item.symbol, by_rules),
                      !is_kept              ? "it follows them"
                      : item.value == saved ? "it is kept" UNLESS_POLICY
                                            : "the nearest in range is kept" UNLESS_POLICY);
    array_push(reconciler->arena, reconciler->items, item);
}

/* A marked line is no answer. Only one that the rules no longer give is kept, as an inference. */
static void judge_default_marks(Reconciler *reconciler)
{
    ARRAY(MarkedLine) marked = {0};
    reconciler->is_marked_on =
        arena_new(reconciler->arena, bool, reconciler->rulebase->symbols.count);
    for (uint32_t at = 0; at < reconciler->items->count; at++) {
        const Item *item = &reconciler->items->items[at];
        if (item->kind != ITEM_INFERRED)
            continue;
        reconciler->is_marked_on[item->symbol] = item->value == VALUE_Y;
        array_push(reconciler->arena, &marked,
                   (MarkedLine){rulebase_symbol(reconciler->rulebase, item->symbol)->value, at});
    }
    if (marked.count == 0)
        return;
    const char *policy = getenv("KCONFIG_DEFAULTS_POLICY");
    qsort(marked.items, marked.count, sizeof *marked.items, compare_marked);
    start_trial(reconciler);
    array_each (const MarkedLine, line, &marked)
        judge_marked(reconciler, line->item, !policy || strcmp(policy, "kconfig") != 0);
}

void dotconfig_reconcile(Arena *arena, const Engine *engine, const Engine *replaced,
                         const Source *source, Items *items)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    if (!dotconfig_has(rulebase, SAVING_FIRST_LINE_WINS | SAVING_MEMBERS_STAY_ON |
                                     SAVING_HIDDEN_SYMBOLS | SAVING_DEFAULT_MARKS))
        return;
    Reconciler reconciler = {
        arena, engine, replaced, rulebase, dotconfig_choices(arena, rulebase), .items = items};
    if (dotconfig_has(rulebase, SAVING_FIRST_LINE_WINS))
        keep_first_lines(&reconciler);
    if (dotconfig_has(rulebase, SAVING_MEMBERS_STAY_ON))
        keep_members_on(&reconciler);
    if (dotconfig_has(rulebase, SAVING_HIDDEN_SYMBOLS) && dotconfig_looks_saved(rulebase, source))
        drop_placeholders(&reconciler);
    if (dotconfig_has(rulebase, SAVING_DEFAULT_MARKS))
        judge_default_marks(&reconciler);
}
