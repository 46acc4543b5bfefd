#include "interpreter/session/appended.h"

/* The order in which a whole saved file lists symbols. */
static uint32_t place_in_file(const Rulebase *rulebase, SymbolId symbol)
{
    const Index *entries = rulebase_entries_of(rulebase);
    index_each (entry, entries, symbol)
        return *entry;
    return rulebase->entries.count + symbol;
}

/* The line that would be saved last. There must be one. */
static const Item *last_in_order(const Rulebase *rulebase, const Items *items)
{
    const Item *last = NULL;
    array_each (const Item, item, items)
        if ((item->kind == ITEM_SETTING || item->kind == ITEM_DERIVED) &&
            (!last ||
             place_in_file(rulebase, item->symbol) > place_in_file(rulebase, last->symbol)))
            last = item;
    return last;
}

const Item *appended_first(const Session *session, const Items *items)
{
    const Item *first = last_in_order(session->rulebase, items);
    array_each (const Item, item, items)
        if (item > first && item->kind == ITEM_DERIVED &&
            engine_has_value(session->engine, item->symbol, item->value))
            first = item;
    return first;
}

/* Only a whole saved file has those. */
static bool lists_derived_values(const Items *items)
{
    array_each (const Item, item, items)
        if (item->kind == ITEM_DERIVED)
            return true;
    return false;
}

static Evaluator *evaluate_as_saved(const Session *session, const Items *saved)
{
    Evaluator *trial = evaluator_create(session->state->scratch, session->rulebase, false);
    uint32_t rank = 0;
    array_each (const Item, item, saved)
        if (item->kind == ITEM_SETTING)
            trial->answers[item->symbol] = (Answer){item->value, .rank = ++rank};
    evaluator_start_over(trial);
    return trial;
}

static bool was_forced(Evaluator *trial, const Item *line)
{
    if (!evaluator_holds(trial, rulebase_symbol(trial->rulebase, line->symbol)->visible))
        return true;
    if (line->value != VALUE_Y && line->value != VALUE_M)
        return false;
    const Answer answer = trial->answers[line->symbol];
    evaluator_answer(trial, line->symbol, (Answer){VALUE_N, .rank = answer.rank});
    evaluator_update(trial);
    const bool stays = evaluator_symbol(trial, line->symbol) == line->value;
    evaluator_answer(trial, line->symbol, answer);
    evaluator_update(trial);
    return stays;
}

/* By entry: whether it is a choice that one of the lines has decided. */
static const bool *find_decided_choices(const Session *session, const Items *lines)
{
    bool *is_decided = arena_new(session->state->scratch, bool, session->rulebase->entries.count);
    array_each (const Item, item, lines) {
        const bool is_on = item->kind == ITEM_SETTING && item->value == VALUE_Y &&
                           engine_value(session->engine, item->symbol) == VALUE_Y;
        const EntryId choice = is_on ? rulebase_choice_of(session->rulebase, item->symbol) : NONE;
        if (choice != NONE)
            is_decided[choice] = true;
    }
    return is_decided;
}

Items appended_supersedes(const Session *session, const Items *items)
{
    Items lost = {0};
    if (!lists_derived_values(items))
        return lost;
    const uint32_t count = (uint32_t)(last_in_order(session->rulebase, items) - items->items) + 1;
    if (count == items->count)
        return lost;
    const Items saved = {items->items, count, 0};
    const Items appended = {items->items + count, items->count - count, 0};
    const bool *is_decided = find_decided_choices(session, &appended);
    Evaluator *trial = evaluate_as_saved(session, &saved);
    array_each (const Item, line, &saved) {
        if (line->kind != ITEM_SETTING || !engine_is_gated(session->engine, line->symbol) ||
            engine_has_value(session->engine, line->symbol, line->value) ||
            evaluator_symbol(trial, line->symbol) != line->value)
            continue;
        const EntryId choice = rulebase_choice_of(session->rulebase, line->symbol);
        if (choice != NONE ? is_decided[choice] : was_forced(trial, line))
            array_push(session->state->scratch, &lost, *line);
    }
    return lost;
}
