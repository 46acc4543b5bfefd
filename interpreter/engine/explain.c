#include "interpreter/engine/explain.h"

#include <string.h>

enum {
    MOST_DEPTH = 10,    /* of the reasons for reasons in explain_why() */
    MOST_TRACED = 60,   /* symbols that it traces */
    MOST_CONFLICTS = 5, /* in one refusal */
    MOST_CAUSES = 8,    /* notes for one conflict */
};

Explainer explainer_create(Arena *arena, const Engine *engine)
{
    return (Explainer){arena, engine, walker_create(arena, engine_rulebase(engine))};
}

static const char *setting(const Explainer *explainer, SymbolId symbol)
{
    return rulebase_setting(engine_rulebase(explainer->engine)->arena,
                            engine_rulebase(explainer->engine), symbol,
                            engine_value(explainer->engine, symbol));
}

static bool contains(const Indices *list, uint32_t item)
{
    array_each (const uint32_t, listed, list)
        if (*listed == item)
            return true;
    return false;
}

/* The named symbols whose values a reason comes from, other than `subject`. */
static Indices grounds(const Explainer *explainer, const Reason *reason, SymbolId subject)
{
    const Rulebase *rulebase = engine_rulebase(explainer->engine);
    Indices symbols = {0};
    walker_start(explainer->walker, reason->rests_on[1]);
    walker_add(explainer->walker, reason->rests_on[0]);
    for (NodeId id; symbols.count < MOST_TRACED && (id = walker_next(explainer->walker)) != NONE;) {
        const Node *node = &rulebase->nodes.items[id];
        if (node->op != OP_SYMBOL ||
            rulebase_symbol(rulebase, node_subject(node))->flags & SYMBOL_ANONYMOUS)
            walker_add_reasons(explainer->walker, engine_evaluator(explainer->engine), id);
        else if (node_subject(node) != subject)
            array_push(explainer->arena, &symbols, node_subject(node));
    }
    return symbols;
}

/* ", with A=y, B=n", leaving out what the reason's own words say already. */
static const char *with_values(const Explainer *explainer, const Reason *reason,
                               const Indices *symbols)
{
    Buffer text = {.arena = explainer->arena};
    for (uint32_t at = 0; at < symbols->count && at <= MOST_CAUSES; at++) {
        const char *value = at < MOST_CAUSES ? setting(explainer, symbols->items[at]) : "...";
        const char *said = strstr(reason->text, value);
        if (!said || said == reason->text || said[-1] != ' ')
            buffer_format(&text, "%s%s", text.count ? ", " : ", with ", value);
    }
    return buffer_text(&text);
}

static const char *spell_out(const Explainer *explainer, const Reason *reason, SymbolId subject)
{
    const Indices symbols = grounds(explainer, reason, subject);
    return string_format(explainer->arena, "%s%s", reason_with_place(explainer->arena, reason),
                         with_values(explainer, reason, &symbols));
}

typedef struct {
    const Explainer *explainer;
    Buffer *out;
    Indices traced;
} Trace;

static void trace_symbol(Trace *trace, SymbolId symbol, size_t depth);

/* The first reason follows `lead`. The grounds of each are traced beneath it. */
static void trace_reasons(Trace *trace, const char *lead, const Reasons *reasons, SymbolId subject,
                          size_t depth)
{
    array_each (const Reason, reason, reasons) {
        buffer_repeat(trace->out, ' ', 2 * depth);
        buffer_format(trace->out, "%s %s\n", reason == reasons->items ? lead : "and",
                      reason_with_place(reasons->arena, reason));
        const Indices symbols = grounds(trace->explainer, reason, subject);
        array_each (const SymbolId, symbol, &symbols)
            trace_symbol(trace, *symbol, depth + 1);
    }
}

static void trace_symbol(Trace *trace, SymbolId symbol, size_t depth)
{
    const Explainer *explainer = trace->explainer;
    const bool is_traced = contains(&trace->traced, symbol);
    if (is_traced || depth > MOST_DEPTH || trace->traced.count >= MOST_TRACED) {
        buffer_repeat(trace->out, ' ', 2 * depth);
        buffer_format(trace->out, "%s%s\n", setting(explainer, symbol),
                      is_traced ? ": as above" : " ...");
        return;
    }
    array_push(explainer->arena, &trace->traced, symbol);
    Reasons reasons = {.arena = explainer->arena};
    reasons_for_value(explainer->engine, symbol, &reasons);
    /* Further down, one sufficient reason keeps the story short. */
    reasons.count = 1;
    trace_reasons(trace, string_format(explainer->arena, "%s:", setting(explainer, symbol)),
                  &reasons, symbol, depth);
}

const char *explain_location(Arena *arena, const Rulebase *rulebase, EntryId entry)
{
    enum { MOST_LEVELS = 12 };
    const char *path = "";
    int levels = 0;
    for (EntryId at = rulebase_entry(rulebase, entry)->parent; at != NONE && at != 0;
         at = rulebase_entry(rulebase, at)->parent) {
        const char *prompt = rulebase_prose(rulebase, rulebase_caption(rulebase, at)->prompt);
        if (++levels > MOST_LEVELS)
            return string_format(arena, "... > %s", path);
        path = *path ? string_format(arena, "%s > %s", prompt, path) : prompt;
    }
    return path;
}

static void add_introduction(const Explainer *explainer, SymbolId symbol, Buffer *out)
{
    const Rulebase *rulebase = engine_rulebase(explainer->engine);
    const EntryId entry = rulebase_symbol(rulebase, symbol)->entry;
    buffer_add(out, setting(explainer, symbol));
    if (entry == NONE) {
        buffer_put(out, '\n');
        return;
    }
    const Caption *caption = rulebase_caption(rulebase, entry);
    const Reason prompt = {.text = rulebase_prose(rulebase, caption->prompt),
                           .position = rulebase_position(rulebase, caption->place)};
    const char *location = explain_location(explainer->arena, rulebase, entry);
    buffer_format(out, "%s%s\n", caption->prompt ? ": " : "",
                  reason_with_place(explainer->arena, &prompt));
    if (*location && caption->prompt)
        buffer_format(out, "  Menu: %s\n", location);
}

void explain_why(const Explainer *explainer, SymbolId symbol, Buffer *out)
{
    const Engine *engine = explainer->engine;
    Trace trace = {.explainer = explainer, .out = out};
    Reasons value = {.arena = explainer->arena};
    Reasons hiding = {.arena = explainer->arena};
    array_push(explainer->arena, &trace.traced, symbol);
    add_introduction(explainer, symbol, out);
    reasons_for_value(engine, symbol, &value);
    if (!engine_is_visible(engine, symbol))
        reasons_for_hiding(engine, symbol, VALUE_M, &hiding);
    if (hiding.count > 0 && strcmp(value.items[0].text, hiding.items[0].text) == 0)
        buffer_add(out, "  Value: follows from its being hidden\n");
    else
        trace_reasons(&trace, "Value:", &value, symbol, 1);

    const bool is_question =
        rulebase_symbol(engine_rulebase(engine), symbol)->flags & SYMBOL_QUESTION;
    if (engine_is_visible(engine, symbol))
        buffer_add(out, "  Visible: yes\n");
    else if (!is_question)
        buffer_add(out, "  Visible: never, as it is not a question\n");
    else if (hiding.count == 0)
        buffer_add(out, "  Visible: no, as no menu leads to it\n");
    trace_reasons(&trace, is_question ? "Visible: no," : "Dependencies:", &hiding, symbol, 1);
}

const char *explain_cause(const Explainer *explainer, SymbolId symbol)
{
    Reasons reasons = {.arena = explainer->arena};
    reasons_for_value(explainer->engine, symbol, &reasons);
    return reason_with_place(explainer->arena, &reasons.items[0]);
}

const char *explain_shortfall(const Explainer *explainer, const Request *request)
{
    Arena *arena = explainer->arena;
    const char *present =
        rulebase_show(engine_rulebase(explainer->engine)->arena, engine_rulebase(explainer->engine),
                      request->symbol, engine_value(explainer->engine, request->symbol));
    if (request->dropped_for.kind != CONFLICT_NONE) {
        const Reason rule = reason_of_conflict(explainer->engine, arena, request->dropped_for);
        return string_format(arena, "it is %s, because of %s", present,
                             reason_with_place(arena, &rule));
    }
    Reasons reasons = {.arena = arena};
    reasons_against(explainer->engine, request->symbol, request->value, &reasons);
    return string_format(arena, "it is %s: %s", present,
                         spell_out(explainer, &reasons.items[0], request->symbol));
}

/* The symbols whose values make a conflict. */
static Indices parties(const Explainer *explainer, Conflict conflict, const Reason *rule)
{
    const Rulebase *rulebase = engine_rulebase(explainer->engine);
    if (conflict.kind != CONFLICT_CHOICE)
        return grounds(explainer, rule, NONE);
    const Choice *choice = &rulebase->choices.items[conflict.index];
    Indices on = {0};
    Indices held_off = {0};
    for (uint32_t at = 0; at < choice->count; at++) {
        const SymbolId member = rulebase_member(rulebase, choice, at);
        const Binding *binding = engine_binding(explainer->engine, member);
        if (engine_value(explainer->engine, member) != VALUE_N)
            array_push(explainer->arena, &on, member);
        else if (binding && binding->firmness >= FIRMNESS_CHILLED)
            array_push(explainer->arena, &held_off, member);
    }
    return on.count > 0 ? on : held_off;
}

const char *explain_conflict(const Explainer *explainer, Conflict conflict, Position *position)
{
    const Engine *engine = explainer->engine;
    const Rulebase *rulebase = engine_rulebase(engine);
    Arena *arena = explainer->arena;
    const Reason rule = reason_of_conflict(engine, arena, conflict);
    const Indices symbols = parties(explainer, conflict, &rule);
    const char *values = with_values(explainer, &rule, &symbols);
    *position = rule.position;
    if (conflict.kind == CONFLICT_FAULT)
        return string_format(arena, "%s ends in %s%s", rule.text,
                             rulebase_show(rulebase->arena, rulebase, conflict.index,
                                           engine_value(engine, conflict.index)),
                             values);
    const Constraint *constraint =
        conflict.kind == CONFLICT_CONSTRAINT ? &rulebase->constraints.items[conflict.index] : NULL;
    if (constraint && constraint_is_range(constraint))
        return string_format(arena, "%s is outside %s", setting(explainer, constraint->symbol),
                             rule.text);
    if (constraint && constraint->kind == CONSTRAINT_ADVISORY)
        return string_format(arena, "unmet direct dependencies: %s is forced on beyond them",
                             setting(explainer, constraint->symbol));
    const char *explanation = constraint ? rulebase_prose(rulebase, constraint->explanation) : "";
    return string_format(arena, "%s%sthis breaks %s%s", explanation, *explanation ? ": " : "",
                         rule.text, values);
}

static void note_reasons(const Explainer *explainer, SymbolId symbol, const Reasons *reasons,
                         Diagnostics *diagnostics)
{
    for (uint32_t at = 0; at < reasons->count && at < MOST_CAUSES; at++) {
        const Reason *reason = &reasons->items[at];
        const Indices symbols = grounds(explainer, reason, symbol);
        diagnostics_note(diagnostics, reason->position, "%s: %s%s", setting(explainer, symbol),
                         reason->text, with_values(explainer, reason, &symbols));
    }
}

/* Whether the reader may wonder where a value in a conflict comes from. */
static bool needs_a_note(const Engine *engine, SymbolId symbol)
{
    const Binding *binding = engine_binding(engine, symbol);
    if (!binding)
        return !(rulebase_symbol(engine_rulebase(engine), symbol)->flags & SYMBOL_QUESTION);
    if (binding->cause == CAUSE_ANSWER && engine_request_for(engine, symbol))
        return engine_requests(engine)->count > 1;
    return binding->firmness >= FIRMNESS_CHILLED || binding->cause == CAUSE_PICK;
}

void explain_conflict_causes(const Explainer *explainer, Conflict conflict,
                             Diagnostics *diagnostics)
{
    const Engine *engine = explainer->engine;
    const Rulebase *rulebase = engine_rulebase(engine);
    Reasons reasons = {.arena = explainer->arena};
    if (conflict.kind == CONFLICT_CONSTRAINT &&
        rulebase->constraints.items[conflict.index].kind == CONSTRAINT_ADVISORY) {
        const SymbolId symbol = rulebase->constraints.items[conflict.index].symbol;
        reasons_for_hiding(engine, symbol, engine_value(engine, symbol), &reasons);
        reasons_for_value(engine, symbol, &reasons);
        note_reasons(explainer, symbol, &reasons, diagnostics);
        return;
    }
    const Reason rule = reason_of_conflict(engine, explainer->arena, conflict);
    Indices pending = parties(explainer, conflict, &rule);
    for (uint32_t at = 0, notes = 0; at < pending.count && notes < MOST_CAUSES; at++) {
        const SymbolId symbol = pending.items[at];
        if (!needs_a_note(engine, symbol))
            continue;
        reasons.count = 0;
        reasons_for_value(engine, symbol, &reasons);
        reasons.count = 1;
        note_reasons(explainer, symbol, &reasons, diagnostics);
        notes++;
        const Indices further = grounds(explainer, &reasons.items[0], symbol);
        array_each (const SymbolId, next, &further)
            if (!contains(&pending, *next))
                array_push(explainer->arena, &pending, *next);
    }
}

/* Whether a requirement is broken although not all that it reads is settled. */
static bool is_open_ended(const Engine *engine, Conflict conflict)
{
    if (conflict.kind != CONFLICT_CONSTRAINT)
        return false;
    const Constraint *constraint = &engine_rulebase(engine)->constraints.items[conflict.index];
    return constraint->kind == CONSTRAINT_REQUIREMENT &&
           evaluator_firmness(engine_evaluator(engine), constraint->condition) < FIRMNESS_OFFERED;
}

static void note_conflict(const Explainer *explainer, Conflict conflict, Diagnostics *diagnostics)
{
    const Engine *engine = explainer->engine;
    const Rulebase *rulebase = engine_rulebase(engine);
    const bool is_about_symbol =
        conflict.kind == CONFLICT_FROZEN || conflict.kind == CONFLICT_INEFFECTIVE;
    if (!is_about_symbol) {
        Position position;
        const char *text = explain_conflict(explainer, conflict, &position);
        diagnostics_note(diagnostics, position, "%s", text);
        explain_conflict_causes(explainer, conflict, diagnostics);
        if (is_open_ended(engine, conflict))
            diagnostics_note(diagnostics, NOWHERE,
                             "it forces no single change, so answer one of the others first");
        return;
    }
    const SymbolId symbol = conflict.index;
    const Request *request = engine_request_for(engine, symbol);
    const Binding *binding = engine_binding(engine, symbol);
    const bool has_moved = binding && !engine_has_value(engine, symbol, binding->value);
    Reasons reasons = {.arena = explainer->arena};
    if (conflict.kind == CONFLICT_FROZEN && has_moved)
        diagnostics_note(diagnostics, binding->origin, "%s is frozen, and would change",
                         rulebase_setting(rulebase->arena, rulebase, symbol, binding->value));
    else if (request && engine_requests(engine)->count > 1)
        diagnostics_note(diagnostics, request->origin, "%s cannot take effect",
                         rulebase_setting(rulebase->arena, rulebase, symbol, request->value));
    if (has_moved)
        reasons_against(engine, symbol, binding->value, &reasons);
    else
        reasons_for_value(engine, symbol, &reasons);
    note_reasons(explainer, symbol, &reasons, diagnostics);
}

void explain_refusal(const Explainer *explainer, Diagnostics *diagnostics)
{
    const Requests *requests = engine_requests(explainer->engine);
    const Conflicts *conflicts = engine_refusal(explainer->engine);
    const Request *first = requests->items;
    if (requests->count == 1)
        diagnostics_error(diagnostics, first->origin, "%s is refused",
                          rulebase_setting(engine_rulebase(explainer->engine)->arena,
                                           engine_rulebase(explainer->engine), first->symbol,
                                           first->value));
    else
        diagnostics_error(diagnostics,
                          (Position){.source = requests->count ? first->origin.source : NULL},
                          "these settings are refused");
    for (uint32_t at = 0; at < conflicts->count && at < MOST_CONFLICTS; at++)
        note_conflict(explainer, conflicts->items[at], diagnostics);
    if (conflicts->count > MOST_CONFLICTS)
        diagnostics_note(diagnostics, NOWHERE, "and there are %u more conflicts",
                         conflicts->count - MOST_CONFLICTS);
}
