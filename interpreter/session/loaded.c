#include "interpreter/session/loaded.h"

#include "interpreter/session/appended.h"
#include "interpreter/session/call.h"
#include "interpreter/session/shortfalls.h"

void loaded_add_offers(Session *session)
{
    Requests *offers = &session->state->loaded.offers;
    array_reserve(session->arena, offers, engine_requests(session->engine)->count);
    array_each (const Request, request, engine_requests(session->engine))
        if (request->origin.source)
            array_push(session->arena, offers, *request);
}

/*
 * A whole saved file lists values that only follow from others, and those go stale by themselves
 * when rules or tools change. They count as asked for only if frozen, or appended by someone.
 */
static void add_derived_lines(Session *session, const Items *items, bool is_frozen)
{
    const Item *appended = NULL;
    array_each (const Item, item, items) {
        if (item->kind != ITEM_DERIVED ||
            engine_has_value(session->engine, item->symbol, item->value))
            continue;
        appended = appended ? appended : appended_first(session, items);
        if (is_frozen || item >= appended)
            array_push(session->arena, &session->state->loaded.offers,
                       (Request){item->symbol, item->value, .origin = item->position});
        else if (session->options.verbose)
            call_message(session, SEVERITY_NOTE, shortfalls_line(session, item->position),
                         "%s is passed over, as it is not a question; it is %s",
                         rulebase_setting(session->state->scratch, session->rulebase, item->symbol,
                                          item->value),
                         rulebase_show(session->state->scratch, session->rulebase, item->symbol,
                                       engine_value(session->engine, item->symbol)));
    }
}

/* Picking another member of a choice replaces an earlier file's line, as a new value would. */
static void excuse_replaced_members(const Session *session, uint32_t first_offer)
{
    const Rulebase *rulebase = session->rulebase;
    const Loaded *loaded = &session->state->loaded;
    for (uint32_t at = first_offer; at < loaded->offers.count && first_offer > 0; at++) {
        const Request *offer = &loaded->offers.items[at];
        const EntryId choice = rulebase_choice_of(rulebase, offer->symbol);
        if (choice == NONE || offer->value != VALUE_Y ||
            engine_value(session->engine, offer->symbol) != VALUE_Y)
            continue;
        for (EntryId id = choice + 1; id < rulebase_entry(rulebase, choice)->end;
             id = rulebase_entry(rulebase, id)->end) {
            const SymbolId member = rulebase_entry(rulebase, id)->symbol;
            if (member != NONE && loaded->offer_of[member] < first_offer)
                loaded->offer_of[member] = NONE;
        }
    }
}

/* If the symbol has an appended line too, it is that one which is judged. */
static void excuse_superseded(const Session *session, const Items *items)
{
    const Loaded *loaded = &session->state->loaded;
    const Items lines = appended_supersedes(session, items);
    array_each (const Item, line, &lines) {
        uint32_t *offer = &loaded->offer_of[line->symbol];
        if (*offer != NONE && loaded->offers.items[*offer].origin.line == line->position.line)
            *offer = NONE;
    }
}

static void compare_first_file(Session *session, const Items *items)
{
    Loaded *loaded = &session->state->loaded;
    const uint32_t symbols = session->rulebase->symbols.count;
    bool *has_line = arena_new(session->state->scratch, bool, symbols);
    bool is_exact = true;
    array_each (const Item, item, items) {
        if (item->kind != ITEM_SETTING && item->kind != ITEM_DERIVED) {
            is_exact = false;
            continue;
        }
        has_line[item->symbol] = true;
        if (!engine_has_value(session->engine, item->symbol, item->value))
            array_push(session->arena, &loaded->unmet, item->symbol);
    }
    for (SymbolId symbol = 0; symbol < symbols && is_exact; symbol++)
        is_exact = has_line[symbol] == engine_is_saved(session->engine, symbol);
    loaded->is_exact = is_exact && loaded->unmet.count == 0;
}

void loaded_remember(Session *session, const Items *items, uint32_t first_offer, bool is_frozen)
{
    Loaded *loaded = &session->state->loaded;
    const bool is_first = !loaded->is_known;
    if (is_first) {
        compare_first_file(session, items);
        loaded->offer_of = array_of_none(session->arena, session->rulebase->symbols.count);
        loaded->is_known = arena_new(session->arena, bool, session->rulebase->symbols.count);
    }
    add_derived_lines(session, items, is_frozen);
    for (uint32_t at = first_offer; at < loaded->offers.count; at++)
        loaded->offer_of[loaded->offers.items[at].symbol] = at;
    excuse_replaced_members(session, first_offer);
    if (is_first && loaded->unmet.count > 0)
        excuse_superseded(session, items);
    array_each (const Item, item, items) {
        if (item->kind == ITEM_SETTING || item->kind == ITEM_NOT_SET || item->kind == ITEM_MENTION)
            loaded->is_known[item->symbol] = true;
        if (item->kind == ITEM_NOT_SET)
            array_push(session->arena, &loaded->not_set, *item);
    }
}

void loaded_excuse(Session *session)
{
    const Loaded *loaded = &session->state->loaded;
    if (!loaded->is_known)
        return;
    array_each (const Request, request, engine_requests(session->engine))
        loaded->offer_of[request->symbol] = NONE;
    array_each (const Change, change, engine_changes(session->engine))
        loaded->offer_of[change->symbol] = NONE;
}

static void judge_offers(Session *session)
{
    const Loaded *loaded = &session->state->loaded;
    Requests lost = {0};
    for (uint32_t at = 0; at < loaded->offers.count; at++) {
        const Request *offer = &loaded->offers.items[at];
        if (loaded->offer_of[offer->symbol] != at ||
            engine_has_value(session->engine, offer->symbol, offer->value))
            continue;
        if (lost.count > 0 && lost.items[0].origin.source != offer->origin.source) {
            shortfalls_report(session, &lost);
            lost.count = 0;
        }
        array_push(session->state->scratch, &lost, *offer);
    }
    shortfalls_report(session, &lost);
}

static void judge_comments(Session *session)
{
    const Rulebase *rulebase = session->rulebase;
    uint32_t count = 0;
    array_each (const Item, comment, &session->state->loaded.not_set) {
        const Value value = engine_value(session->engine, comment->symbol);
        const Binding *binding = engine_binding(session->engine, comment->symbol);
        if (value == VALUE_N || (binding && binding->cause != CAUSE_PICK) ||
            !shortfalls_admit(session, &count))
            continue;
        call_message(session, SEVERITY_WARNING, shortfalls_line(session, comment->position),
                     "this is only a comment, so the default %s stands; write %s%s=n",
                     rulebase_setting(session->state->scratch, rulebase, comment->symbol, value),
                     rulebase_name(rulebase, rulebase->heading.prefix),
                     rulebase_symbol_name(rulebase, comment->symbol));
    }
    shortfalls_note_the_rest(session, count, "comments are not answers");
}

void loaded_judge(Session *session)
{
    judge_offers(session);
    judge_comments(session);
    session->state->loaded.offers.count = 0;
    session->state->loaded.not_set.count = 0;
}
