#include "interpreter/engine/state.h"

static const Change *change_for(const Engine *engine, SymbolId symbol)
{
    const uint32_t at = engine->change_of[symbol];
    const bool known = at < engine->changes.count && engine->changes.items[at].symbol == symbol;
    return known ? &engine->changes.items[at] : NULL;
}

Value engine_value_before(const Engine *engine, SymbolId symbol)
{
    const Change *change = change_for(engine, symbol);
    return change ? change->before : engine_value(engine, symbol);
}

static void observe(void *context, NodeId id, Value before)
{
    Engine *engine = context;
    const Node *node = &engine->rulebase->nodes.items[id];
    if (node->op == OP_SYMBOL && engine->evaluator->values[id] != before &&
        !change_for(engine, node_subject(node))) {
        engine->change_of[node_subject(node)] = engine->changes.count;
        array_push(engine->arena, &engine->changes, (Change){node_subject(node), before});
    }
    if (engine->listening)
        deduce_wake(engine, id);
}

/* Drops the changes that were changed back. */
static void tidy_changes(Engine *engine)
{
    uint32_t kept = 0;
    array_each (const Change, change, &engine->changes) {
        if (engine_value(engine, change->symbol) == change->before)
            continue;
        engine->change_of[change->symbol] = kept;
        engine->changes.items[kept++] = *change;
    }
    engine->changes.count = kept;
}

void engine_refresh(Engine *engine)
{
    Journal *journal = &engine->journal;
    array_each (const SymbolId, symbol, &journal->restacked) {
        const Binding *top = top_of(engine, *symbol);
        evaluator_answer(engine->evaluator, *symbol,
                         top ? (Answer){top->value, journal->top[*symbol] + 1, top->firmness}
                             : NO_ANSWER);
        if (engine->listening)
            deduce_wake(engine, rulebase_symbol(engine->rulebase, *symbol)->value);
    }
    journal->restacked.count = 0;
    evaluator_update(engine->evaluator);
}

static void refresh_quietly(Engine *engine)
{
    const bool was_listening = engine->listening;
    engine->listening = false;
    engine_refresh(engine);
    engine->listening = was_listening;
}

void engine_rewind(Engine *engine, JournalMark mark)
{
    journal_rewind(&engine->journal, mark);
    refresh_quietly(engine);
}

void engine_relax(Engine *engine, BindingId first)
{
    Journal *journal = &engine->journal;
    for (BindingId id = first; id < journal->bindings.count; id++) {
        Binding *binding = journal_binding(journal, id);
        if (binding->firmness == FIRMNESS_FROZEN)
            continue;
        binding->firmness = binding->cause == CAUSE_ANSWER ? FIRMNESS_ANSWERED : FIRMNESS_FREE;
        array_push(engine->arena, &journal->restacked, binding->symbol);
    }
    refresh_quietly(engine);
}

/* Whether the rulebase has anything to deduce from. Without, firmness need not be tracked. */
static bool has_rules(const Rulebase *rulebase)
{
    array_each (const Constraint, constraint, &rulebase->constraints)
        if (constraint->kind != CONSTRAINT_ADVISORY)
            return true;
    return rulebase->links.count > 0 || rulebase->choices.count > 0;
}

/* The choices take their defaults first, so that requirements see a complete configuration. */
static void deduce_start(Engine *engine)
{
    const Rulebase *rulebase = engine->rulebase;
    const RuleId count = deduce_rule_count(rulebase);
    for (RuleId rule = count - rulebase->choices.count; rule < count; rule++)
        deduce_schedule(engine, rule, STAGE_PICK);
    deduce_all(engine);
    for (RuleId rule = 0; rule < rulebase->constraints.count; rule++)
        if (rulebase->constraints.items[rule].kind != CONSTRAINT_ADVISORY)
            deduce_schedule(engine, rule, STAGE_REQUIRE);
    deduce_all(engine);
    array_each (const RuleId, rule, &engine->suspects) {
        engine->rules[*rule].tolerated = true;
        if (deduce_is_goal(engine, *rule))
            array_push(engine->arena, &engine->unmet, *rule);
    }
    engine_relax(engine, 0);
}

static void bind_recalled(Engine *engine, SymbolId symbol, Value value, Position origin)
{
    const Binding *top = top_of(engine, symbol);
    if (!top || top->cause != CAUSE_ANSWER)
        journal_bind(&engine->journal,
                     (Binding){symbol, value, root_owner(engine), .cause = CAUSE_RECALLED,
                               .because = NONE, .origin = origin});
}

static void bind_presets(Engine *engine)
{
    const Rulebase *rulebase = engine->rulebase;
    array_each (const Preset, preset, &rulebase->presets) {
        const Position origin = source_position_named(
            engine->arena, rulebase_name(rulebase, preset->file), preset->line);
        if (preset->is_answer)
            journal_bind(&engine->journal,
                         (Binding){preset->symbol, preset->value, preset->symbol, FIRMNESS_ANSWERED,
                                   CAUSE_ANSWER, .because = NONE, .origin = origin});
        else
            bind_recalled(engine, preset->symbol, preset->value, origin);
    }
    refresh_quietly(engine);
}

Engine *engine_create(Arena *arena, const Rulebase *rulebase, bool as_is)
{
    Engine *engine = arena_new(arena, Engine, 1);
    const uint32_t symbols = rulebase->symbols.count;
    const uint32_t owners = symbols + rulebase->choices.count + 1 + rulebase->constraints.count;
    const bool deduces = has_rules(rulebase);
    *engine = (Engine){.arena = arena,
                       .rulebase = rulebase,
                       .evaluator = evaluator_create(arena, rulebase, deduces),
                       .journal = journal_create(arena, symbols, owners),
                       .walker = walker_create(arena, rulebase),
                       .as_is = as_is,
                       .request_of = arena_new(arena, uint32_t, symbols),
                       .change_of = arena_new(arena, uint32_t, symbols),
                       .listening = deduces};
    engine->evaluator->observer = observe;
    engine->evaluator->context = engine;
    bind_presets(engine);
    if (deduces) {
        deduce_prepare(engine);
        deduce_start(engine);
    }
    engine->changes.count = 0;
    engine_forget_steps(engine);
    return engine;
}

static void forget_transaction(Engine *engine)
{
    engine->requests.count = 0;
    engine->recalled.count = 0;
    engine->changes.count = 0;
    engine->refusal.count = 0;
    engine->start = journal_mark(&engine->journal);
}

void engine_begin(Engine *engine)
{
    forget_transaction(engine);
    engine->history.count = engine->present + 1;
}

const Request *engine_request_for(const Engine *engine, SymbolId symbol)
{
    const uint32_t at = engine->request_of[symbol];
    const bool known = at < engine->requests.count && engine->requests.items[at].symbol == symbol;
    return known ? &engine->requests.items[at] : NULL;
}

void engine_set(Engine *engine, Request request)
{
    /* The order of requests matters, so a repeated one goes to the end and leaves a gap. */
    if (engine_request_for(engine, request.symbol))
        engine->requests.items[engine->request_of[request.symbol]].symbol = NONE;
    engine->request_of[request.symbol] = engine->requests.count;
    request.dropped_for = (Conflict){CONFLICT_NONE, 0};
    array_push(engine->arena, &engine->requests, request);
}

void engine_recall(Engine *engine, SymbolId symbol, Value value, Position origin)
{
    array_push(engine->arena, &engine->recalled, (Request){symbol, value, .origin = origin});
}

static void close_gaps(Engine *engine)
{
    uint32_t kept = 0;
    array_each (const Request, request, &engine->requests) {
        if (request->symbol == NONE)
            continue;
        engine->request_of[request->symbol] = kept;
        engine->requests.items[kept++] = *request;
    }
    engine->requests.count = kept;
}

/* A symbol that is no question ignores answers. It is bound only to keep it from moving. */
static bool is_to_be_bound(const Engine *engine, const Request *request)
{
    const bool is_question =
        rulebase_symbol(engine->rulebase, request->symbol)->flags & SYMBOL_QUESTION;
    return (is_question || request->stance == STANCE_FREEZE) &&
           request->dropped_for.kind == CONFLICT_NONE && !engine_is_frozen(engine, request->symbol);
}

static void bind_requests(Engine *engine)
{
    static const Firmness firmness[] = {[STANCE_OFFER] = FIRMNESS_OFFERED,
                                        [STANCE_ANSWER] = FIRMNESS_CHILLED,
                                        [STANCE_FREEZE] = FIRMNESS_FROZEN};
    array_each (const Request, request, &engine->requests) {
        if (!is_to_be_bound(engine, request))
            continue;
        journal_back_out(&engine->journal, request->symbol);
        if (engine->rules && request->value != VALUE_N)
            choice_reopen(engine, request->symbol);
    }
    array_each (const Request, inference, &engine->recalled)
        bind_recalled(engine, inference->symbol, inference->value, inference->origin);
    array_reserve(engine->arena, &engine->journal.bindings, engine->requests.count);
    array_each (const Request, request, &engine->requests) {
        const bool freezes = request->stance == STANCE_FREEZE;
        if (is_to_be_bound(engine, request))
            journal_bind(&engine->journal,
                         (Binding){.symbol = request->symbol,
                                   .value = request->value,
                                   .owner = freezes ? root_owner(engine) : request->symbol,
                                   .firmness = (uint8_t)firmness[request->stance],
                                   .cause = CAUSE_ANSWER,
                                   .because = NONE,
                                   .origin = request->origin});
    }
}

static void refuse(Engine *engine, ConflictKind kind, uint32_t index)
{
    array_push(engine->arena, &engine->refusal, (Conflict){kind, index});
}

static bool was_frozen_before(const Engine *engine, SymbolId symbol)
{
    return engine_is_frozen(engine, symbol) && !is_newly_bound(engine, symbol);
}

static void list_conflicts(Engine *engine)
{
    engine->refusal.count = 0;
    array_each (const Request, request, &engine->requests)
        if (request->stance != STANCE_OFFER &&
            !engine_has_value(engine, request->symbol, request->value))
            refuse(engine,
                   was_frozen_before(engine, request->symbol) ? CONFLICT_FROZEN
                                                              : CONFLICT_INEFFECTIVE,
                   request->symbol);
    array_each (const Change, change, &engine->changes) {
        if (value_is_fault(engine_value(engine, change->symbol)))
            refuse(engine, CONFLICT_FAULT, change->symbol);
        else if (was_frozen_before(engine, change->symbol) &&
                 !engine_has_value(engine, change->symbol, top_of(engine, change->symbol)->value))
            refuse(engine, CONFLICT_FROZEN, change->symbol);
    }
    array_each (const RuleId, rule, &engine->suspects)
        if (!engine->rules[*rule].tolerated)
            array_push(engine->arena, &engine->refusal, deduce_rule(engine, *rule));
}

void engine_attempt(Engine *engine)
{
    engine_rewind(engine, engine->start);
    deduce_reset(engine);
    bind_requests(engine);
    engine_refresh(engine);
    array_each (const RuleId, goal, &engine->unmet)
        deduce_schedule(engine, *goal, STAGE_REQUIRE);
    deduce_all(engine);
    tidy_changes(engine);
    list_conflicts(engine);
}

bool engine_check(Engine *engine)
{
    close_gaps(engine);
    engine_attempt(engine);
    if (engine->as_is)
        engine->refusal.count = 0;
    offers_give_way(engine);
    return engine->refusal.count == 0;
}

void engine_commit(Engine *engine)
{
    engine_relax(engine, engine->start.bindings);
    const JournalMark mark = journal_mark(&engine->journal);
    if (mark.steps == engine->start.steps)
        return;
    array_push(engine->arena, &engine->history, mark);
    engine->present++;
}

void engine_roll_back(Engine *engine)
{
    engine_rewind(engine, engine->start);
    engine->changes.count = 0;
}

bool engine_try(Engine *engine, Request request)
{
    engine_begin(engine);
    engine_set(engine, request);
    const bool accepted = engine_check(engine);
    (accepted ? engine_commit : engine_roll_back)(engine);
    return accepted;
}

static void travel(Engine *engine, uint32_t to)
{
    forget_transaction(engine);
    (to < engine->present ? journal_rewind : journal_replay)(&engine->journal,
                                                             engine->history.items[to]);
    engine->present = to;
    refresh_quietly(engine);
    tidy_changes(engine);
}

bool engine_undo(Engine *engine)
{
    if (engine->present == 0)
        return false;
    travel(engine, engine->present - 1);
    return true;
}

bool engine_redo(Engine *engine)
{
    if (engine->present + 1 == engine->history.count)
        return false;
    travel(engine, engine->present + 1);
    return true;
}

uint32_t engine_steps(const Engine *engine)
{
    return engine->present;
}

void engine_join_steps(Engine *engine, uint32_t since)
{
    if (engine->present <= since)
        return;
    engine->history.items[since + 1] = engine->history.items[engine->present];
    engine->present = since + 1;
    engine->history.count = since + 2;
}

void engine_forget_steps(Engine *engine)
{
    engine->history.count = 0;
    engine->present = 0;
    array_push(engine->arena, &engine->history, journal_mark(&engine->journal));
}
