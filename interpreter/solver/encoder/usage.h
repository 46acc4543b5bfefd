/* How the nodes of a rulebase are read, which tells the encoder what it can spare itself. */
#ifndef INTERPRETER_SOLVER_ENCODER_USAGE_H
#define INTERPRETER_SOLVER_ENCODER_USAGE_H

#include "common/model/rulebase.h"

typedef enum {
    USAGE_NONE,
    USAGE_BRANCH,  /* all that reads it is one branch of one OP_IF */
    USAGE_SUMMAND, /* all that reads it is one side of one OP_ADD */
    USAGE_OTHER,
} NodeUsage;

/* By node. A symbol's record does not count as reading the symbol's own value. */
uint8_t *usage_find(Arena *arena, const Rulebase *rulebase);

#endif
