#include "interpreter/engine/deduce/deducer.h"

/* An engine `as_is` still gives each choice its default, as that is no deduction from a rule. */
static void look_at(Engine *engine, RuleId rule, Stage stage)
{
    const Deducer *deducer = deducer_of(engine, rule);
    const uint32_t index = rule_as_conflict(engine->rulebase, rule).index;
    const bool mends = stage == STAGE_PICK || !engine->as_is;
    const Stage next = mends ? deducer->mend(engine, index, stage) : STAGE_COUNT;
    if (next != STAGE_COUNT)
        agenda_schedule(&engine->agenda, rule, next);
    state_refresh(engine);
    /* A rule that is waiting for another look will be judged then. */
    const RuleState *state = &engine->agenda.rules[rule];
    if (!state->waiting && !state->is_broken && !deducer->holds(engine, index))
        agenda_note_broken(&engine->agenda, rule);
}

void deducer_propagate(Engine *engine, Stage end)
{
    for (Stage stage = 0; stage < end;) {
        const RuleId rule = agenda_take(&engine->agenda, stage);
        if (rule != NONE)
            look_at(engine, rule, stage);
        stage = rule == NONE ? stage + 1 : 0;
    }
}

void deducer_review_broken(Engine *engine)
{
    Agenda *agenda = &engine->agenda;
    uint32_t kept = 0;
    array_each (const RuleId, rule, &agenda->broken) {
        agenda->rules[*rule].is_broken = !deducer_holds(engine, *rule);
        if (agenda->rules[*rule].is_broken)
            agenda->broken.items[kept++] = *rule;
    }
    agenda->broken.count = kept;
}

/*
 * A deduction usually has the same owner as its cause. If the cause is from an earlier transaction,
 * that is right only where the deduction restores a value that was just backed out. A new value is
 * due to the answer in hand, and must go when that answer changes.
 */
static uint32_t owner_for(const Engine *engine, const Binding *binding)
{
    const Binding *cause = binding->because == NONE ? NULL : top_of(engine, binding->because);
    const bool restores = binding->cause == CAUSE_DEPENDENT ||
                          binding->value == state_value_before(engine, binding->symbol);
    if (cause && (is_newly_bound(engine, binding->because) || restores))
        return cause->owner;
    const SymbolId answered =
        engine->requests.count > 0 ? array_last(&engine->requests).symbol : NONE;
    if (answered != NONE && !engine_is_frozen(engine, answered))
        return answered;
    return cause ? cause->owner : root_owner(engine);
}

void deducer_bind(Engine *engine, Binding binding)
{
    binding.owner =
        binding.firmness == FIRMNESS_FROZEN ? root_owner(engine) : owner_for(engine, &binding);
    binding.redundant = engine_value(engine, binding.symbol) == binding.value;
    journal_bind(&engine->journal, binding);
}

/* Zero for a symbol that nobody has bound, or only a choice's default has. */
static uint32_t recency(const Engine *engine, SymbolId symbol)
{
    const Binding *top = top_of(engine, symbol);
    return top && !is_automatic(engine, top) ? engine->journal.top[symbol] + 1 : 0;
}

bool deducer_outranks(const Engine *engine, SymbolId a, SymbolId b)
{
    const Firmness first = firmness_of(engine, a);
    const Firmness second = firmness_of(engine, b);
    if (first != second && (first >= FIRMNESS_OFFERED || second >= FIRMNESS_OFFERED))
        return first > second;
    return recency(engine, a) > recency(engine, b);
}

void deducer_list_condition(const Rulebase *rulebase, uint32_t index, Arena *arena, Indices *nodes)
{
    array_push(arena, nodes, rulebase->constraints.items[index].condition);
}

bool deducer_condition_holds(const Engine *engine, uint32_t index)
{
    return engine_holds(engine, engine->rulebase->constraints.items[index].condition);
}
