/* What each way of deducing provides. */
#ifndef INTERPRETER_ENGINE_DEDUCE_DEDUCER_H
#define INTERPRETER_ENGINE_DEDUCE_DEDUCER_H

#include "interpreter/engine/state.h"

typedef struct {
    /* A bit for each stage at which a rule is looked at after one of its inputs has changed. */
    uint8_t stages;

    /* Whether it also watches the symbols inside its inputs, whose firmness matters to it. */
    bool watches_symbols;

    /* Does what it can at one stage. Returns the stage that should try next, or STAGE_COUNT. */
    Stage (*mend)(Engine *engine, RuleId rule, Stage stage);

    /*
     * The value that one of its deductions should bind now, or NONE if that is to be withdrawn.
     * Without this function, a deduction stands as it is for as long as all its premises do.
     */
    Value (*review)(const Engine *engine, const Binding *deduction);
} Deducer;

extern const Deducer requirement_deducer;
extern const Deducer goal_deducer;
extern const Deducer link_deducer;
extern const Deducer choice_deducer;

/* Tries the broken goals again, singly and then together. Returns whether any is met. */
bool goals_retry(Engine *engine);

#endif
