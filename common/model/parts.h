/*
 * The parts of a rulebase: the sets of symbols and rules that formulas and rules connect. No value
 * in one part can matter to another, so each can be searched by itself.
 */
#ifndef COMMON_MODEL_PARTS_H
#define COMMON_MODEL_PARTS_H

#include "common/model/rulebase.h"

typedef struct {
    uint32_t count;
    const uint32_t *of_symbol;
    const uint32_t *of_rule;
    Index symbols; /* of each part, in order, as are its rules */
    Index rules;
} Parts;

Parts *parts_find(Arena *arena, const Rulebase *rulebase);

static inline bool parts_join(const Parts *parts, SymbolId a, SymbolId b)
{
    return parts->of_symbol[a] == parts->of_symbol[b];
}

#endif
