/* The part of session.h that loads saved files. */
#include "interpreter/session.h"

#include "interpreter/fix.h"

/* An old file can have thousands of stale lines. Unless asked, we show this many of each sort. */
enum { MOST_WARNINGS = 10 };

static bool is_shown(const Session *session, uint32_t *count)
{
    return ++*count <= MOST_WARNINGS || session->verbose;
}

static void note_the_rest(const Session *session, uint32_t count, const char *what,
                          Diagnostics *diagnostics)
{
    if (count > MOST_WARNINGS && !session->verbose)
        diagnostics_note(diagnostics, NOWHERE, "%u more %s; -v lists them all",
                         count - MOST_WARNINGS, what);
}

/* A position without its source line, for messages that are about the whole line anyway. */
static Position briefly(const Session *session, Position position)
{
    return source_position_named(session->arena, position.source->name, position.line);
}

static void report_unknown_names(const Session *session, const Items *items,
                                 Diagnostics *diagnostics)
{
    uint32_t count = 0;
    array_each (const Item, item, items)
        if (item->kind == ITEM_UNKNOWN && is_shown(session, &count))
            diagnostics_warning(diagnostics, briefly(session, item->position),
                                "there is no symbol '%s'%s", item->text,
                                count <= MOST_WARNINGS ? session_suggest(session, item->text) : "");
    note_the_rest(session, count, "names are unknown", diagnostics);
}

/* Reports the lines that cannot be used. A file to be frozen must be usable in full. */
static Status report_bad_lines(const Session *session, const Items *items, bool freeze,
                               Diagnostics *diagnostics)
{
    uint32_t malformed = 0;
    array_each (const Item, item, items)
        malformed += item->kind == ITEM_MALFORMED;
    if (malformed > 0 && malformed == items->count) {
        diagnostics_error(diagnostics, items->items[0].position,
                          "this is not a saved configuration: %s", items->items[0].text);
        return STATUS_FAILED;
    }
    Status status = freeze && malformed > 0 ? STATUS_FAILED : STATUS_DONE;
    array_each (const Item, item, items) {
        if (item->kind == ITEM_MALFORMED)
            (freeze ? diagnostics_error
                    : diagnostics_warning)(diagnostics, item->position, "%s%s", item->text,
                                           freeze ? "" : "; the line is left out");
        if (item->kind == ITEM_WARNING)
            diagnostics_warning(diagnostics, item->position, "%s", item->text);
        if (item->kind == ITEM_NOTE)
            diagnostics_note(diagnostics, item->position, "%s", item->text);
        if (item->kind != ITEM_UNFIT)
            continue;
        (freeze ? diagnostics_error
                : diagnostics_warning)(diagnostics, item->position, "this value of %s is %s: %s",
                                       rulebase_symbol_name(session->rulebase, item->symbol),
                                       freeze ? "refused" : "left out", item->text);
        status = freeze && status == STATUS_DONE ? STATUS_REFUSED : status;
    }
    report_unknown_names(session, items, diagnostics);
    return status;
}

static void add_request(Session *session, const Item *item, Stance stance, Diagnostics *diagnostics)
{
    const Request *earlier = engine_request_for(session->engine, item->symbol);
    if (earlier && value_compare(session->rulebase->values, earlier->value, item->value) != 0)
        diagnostics_warning(diagnostics, briefly(session, item->position),
                            "%s replaces the %s of line %u",
                            rulebase_setting(session->rulebase->arena, session->rulebase,
                                             item->symbol, item->value),
                            rulebase_show(session->rulebase->arena, session->rulebase, item->symbol,
                                          earlier->value),
                            earlier->origin.line);
    engine_set(session->engine,
               (Request){item->symbol, item->value, stance, .origin = item->position});
}

static bool commit(Session *session, Diagnostics *diagnostics)
{
    Engine *engine = session->engine;
    if (session->fixes)
        fix_frozen_file(session, diagnostics);
    if (!engine_check(engine)) {
        explain_refusal(&session->explainer, diagnostics);
        engine_roll_back(engine);
        return false;
    }
    engine_commit(engine);
    array_reserve(session->arena, &session->offers, engine_requests(engine)->count);
    array_each (const Request, request, engine_requests(engine))
        if (request->origin.source)
            array_push(session->arena, &session->offers, *request);
    return true;
}

/* For `$$freeze`: freezes those offers since `first` that took effect. */
static bool freeze_offers(Session *session, uint32_t first, Diagnostics *diagnostics)
{
    engine_begin(session->engine);
    for (uint32_t at = first; at < session->offers.count; at++) {
        Request request = session->offers.items[at];
        request.stance = STANCE_FREEZE;
        if (engine_has_value(session->engine, request.symbol, request.value))
            engine_set(session->engine, request);
    }
    return commit(session, diagnostics);
}

static bool apply(Session *session, const Items *items, bool freeze, Diagnostics *diagnostics)
{
    engine_begin(session->engine);
    array_each (const Item, item, items) {
        const uint32_t first = session->offers.count;
        if (item->kind == ITEM_SETTING)
            add_request(session, item, freeze ? STANCE_FREEZE : STANCE_OFFER, diagnostics);
        if (item->kind == ITEM_INFERRED)
            engine_recall(session->engine, item->symbol, item->value, item->position);
        if (item->kind != ITEM_COMMIT && item->kind != ITEM_FREEZE)
            continue;
        if (!commit(session, diagnostics) ||
            (item->kind == ITEM_FREEZE && !freeze_offers(session, first, diagnostics)))
            return false;
        engine_begin(session->engine);
    }
    return commit(session, diagnostics);
}

static void remember(Session *session, const Items *items, uint32_t first_offer)
{
    if (!session->is_known) {
        session->is_known = arena_new(session->arena, bool, session->rulebase->symbols.count);
        session->offer_of = array_of_none(session->arena, session->rulebase->symbols.count);
    }
    for (uint32_t at = first_offer; at < session->offers.count; at++)
        session->offer_of[session->offers.items[at].symbol] = at;
    array_each (const Item, item, items) {
        if (item->kind == ITEM_SETTING || item->kind == ITEM_NOT_SET || item->kind == ITEM_MENTION)
            session->is_known[item->symbol] = true;
        if (item->kind == ITEM_NOT_SET)
            array_push(session->arena, &session->not_set, *item);
    }
}

Status session_load(Session *session, const char *path, bool freeze, Diagnostics *diagnostics)
{
    int error;
    const Source *source = source_read(session->arena, path, &error);
    if (!source) {
        diagnostics_error(diagnostics, NOWHERE, "cannot read %s: %s", path,
                          source_error_text(error));
        return STATUS_FAILED;
    }
    const Items items = session->format->read(session->arena, session->rulebase, source);
    const Status status = report_bad_lines(session, &items, freeze, diagnostics);
    if (status != STATUS_DONE)
        return status;

    const uint32_t steps = engine_steps(session->engine);
    const uint32_t offers = session->offers.count;
    const bool applied = apply(session, &items, freeze, diagnostics);
    engine_join_steps(session->engine, steps);
    if (applied) {
        remember(session, &items, offers);
        return STATUS_DONE;
    }
    if (engine_steps(session->engine) > steps)
        engine_undo(session->engine);
    engine_begin(session->engine); /* so that the half that was undone cannot be redone */
    session->offers.count = offers;
    return STATUS_REFUSED;
}

void session_excuse_offers(Session *session)
{
    if (!session->offer_of)
        return;
    array_each (const Request, request, engine_requests(session->engine))
        session->offer_of[request->symbol] = NONE;
    array_each (const Change, change, engine_changes(session->engine))
        session->offer_of[change->symbol] = NONE;
}

static void report_comment(const Session *session, const Item *comment, Diagnostics *diagnostics)
{
    const Rulebase *rulebase = session->rulebase;
    const Value value = engine_value(session->engine, comment->symbol);
    const Binding *binding = engine_binding(session->engine, comment->symbol);
    if (value != VALUE_N && (!binding || binding->cause == CAUSE_PICK))
        diagnostics_warning(diagnostics, briefly(session, comment->position),
                            "this is only a comment, so the default %s stands; write %s%s=n",
                            rulebase_setting(rulebase->arena, rulebase, comment->symbol, value),
                            rulebase_name(rulebase, rulebase->heading.prefix),
                            rulebase_symbol_name(rulebase, comment->symbol));
}

void session_report_offers(Session *session, Diagnostics *diagnostics)
{
    uint32_t count = 0;
    for (uint32_t at = 0; at < session->offers.count; at++) {
        const Request *offer = &session->offers.items[at];
        if (session->offer_of[offer->symbol] == at &&
            !engine_has_value(session->engine, offer->symbol, offer->value) &&
            is_shown(session, &count))
            diagnostics_warning(diagnostics, briefly(session, offer->origin),
                                "%s did not take effect; %s",
                                rulebase_setting(session->rulebase->arena, session->rulebase,
                                                 offer->symbol, offer->value),
                                explain_shortfall(&session->explainer, offer));
    }
    note_the_rest(session, count, "values did not take effect", diagnostics);
    array_each (const Item, comment, &session->not_set)
        report_comment(session, comment, diagnostics);
    session->offers.count = 0;
    session->not_set.count = 0;
}
