/* Requirements, which force values; and advice, which is checked but deduces nothing. */
#include "interpreter/engine/deduce/force.h"

/* Offers count as fixed at first. Only if that leads nowhere may they be what moves. */
static Stage mend(Engine *engine, uint32_t index, Stage stage)
{
    const NodeId condition = engine->rulebase->constraints.items[index].condition;
    if (force_constraint(engine, index, FIRMNESS_OFFERED) || engine_holds(engine, condition))
        return STAGE_COUNT;
    if (stage == STAGE_YIELD)
        force_constraint(engine, index, FIRMNESS_CHILLED);
    else if (evaluator_firmness(engine->evaluator, condition) == FIRMNESS_OFFERED)
        return STAGE_YIELD;
    return STAGE_COUNT;
}

const Deducer requirement_deducer = {.stages = 1U << STAGE_REQUIRE,
                                     .watches_symbols = true,
                                     .list_inputs = deducer_list_condition,
                                     .holds = deducer_condition_holds,
                                     .mend = mend};

const Deducer advice_deducer = {.list_inputs = deducer_list_condition,
                                .holds = deducer_condition_holds};
