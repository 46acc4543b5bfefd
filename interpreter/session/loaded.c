#include "interpreter/session/loaded.h"

#include "interpreter/reasons/refusal.h"
#include "interpreter/session/call.h"

bool loaded_admit(const Session *session, uint32_t *count)
{
    return ++*count <= MOST_WARNINGS || session->options.verbose;
}

void loaded_note_the_rest(Session *session, uint32_t count, const char *what)
{
    if (count > MOST_WARNINGS && !session->options.verbose)
        call_message(session, SEVERITY_NOTE, NOWHERE, "%u more %s; -v lists them all",
                     count - MOST_WARNINGS, what);
}

Position loaded_line(const Session *session, Position position)
{
    return source_position_named(session->state->scratch, position.source->name, position.line);
}

void loaded_add_offers(Session *session)
{
    Requests *offers = &session->state->loaded.offers;
    array_reserve(session->arena, offers, engine_requests(session->engine)->count);
    array_each (const Request, request, engine_requests(session->engine))
        if (request->origin.source)
            array_push(session->arena, offers, *request);
}

void loaded_remember(Session *session, const Items *items, uint32_t first_offer)
{
    Loaded *loaded = &session->state->loaded;
    if (!loaded->is_known) {
        loaded->offer_of = array_of_none(session->arena, session->rulebase->symbols.count);
        loaded->is_known = arena_new(session->arena, bool, session->rulebase->symbols.count);
    }
    for (uint32_t at = first_offer; at < loaded->offers.count; at++)
        loaded->offer_of[loaded->offers.items[at].symbol] = at;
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
    if (loaded->offers.count == 0)
        return;
    array_each (const Request, request, engine_requests(session->engine))
        loaded->offer_of[request->symbol] = NONE;
    array_each (const Change, change, engine_changes(session->engine))
        loaded->offer_of[change->symbol] = NONE;
}

static void judge_comment(Session *session, const Item *comment)
{
    const Rulebase *rulebase = session->rulebase;
    const Value value = engine_value(session->engine, comment->symbol);
    const Binding *binding = engine_binding(session->engine, comment->symbol);
    if (value != VALUE_N && (!binding || binding->cause == CAUSE_PICK))
        call_message(session, SEVERITY_WARNING, loaded_line(session, comment->position),
                     "this is only a comment, so the default %s stands; write %s%s=n",
                     rulebase_setting(session->state->scratch, rulebase, comment->symbol, value),
                     rulebase_name(rulebase, rulebase->heading.prefix),
                     rulebase_symbol_name(rulebase, comment->symbol));
}

void loaded_judge(Session *session)
{
    Loaded *loaded = &session->state->loaded;
    const Explainer explainer = call_explainer(session);
    uint32_t count = 0;
    for (uint32_t at = 0; at < loaded->offers.count; at++) {
        const Request *offer = &loaded->offers.items[at];
        if (loaded->offer_of[offer->symbol] != at ||
            engine_has_value(session->engine, offer->symbol, offer->value) ||
            !loaded_admit(session, &count))
            continue;
        Reason shortfall = refusal_of_offer(&explainer, offer);
        shortfall.place = loaded_line(session, offer->origin);
        call_report(session, SEVERITY_WARNING, shortfall);
    }
    loaded_note_the_rest(session, count, "values did not take effect");
    array_each (const Item, comment, &loaded->not_set)
        judge_comment(session, comment);
    loaded->offers.count = 0;
    loaded->not_set.count = 0;
}
