#include "interpreter/files/defconfig_selection.h"

/* Works out each symbol's `saved` formula as if just the marked questions were set. */
static bool *saved_if_set(Arena *arena, const Engine *engine, const bool *is_set)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Value *actual = engine_evaluator(engine)->values;
    Value *values = arena_new(arena, Value, rulebase->nodes.count);
    for (NodeId id = 0; id < rulebase->nodes.count; id++) {
        const Node *node = &rulebase->nodes.items[id];
        const NodeId a = node->operands[0];
        const NodeId b = node->operands[1];
        if (node->op == OP_ANSWERED)
            values[id] = value_of_truth(is_set[node_subject(node)]);
        else if ((node->op == OP_MIN || node->op == OP_MAX) &&
                 (values[a] != actual[a] || values[b] != actual[b]))
            values[id] = operator_apply(rulebase->values, node->op, values[a], values[b], VALUE_N);
        else
            values[id] = actual[id];
    }
    bool *is_saved = arena_new(arena, bool, rulebase->symbols.count);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Value saved = values[rulebase_symbol(rulebase, id)->saved];
        is_saved[id] = saved == VALUE_M || saved == VALUE_Y;
    }
    return is_saved;
}

/* Marks the questions that the defconfig lists with a value other than n. Keeps the other marks. */
static void mark_listed_and_on(Arena *arena, const Engine *engine, const bool *is_set, bool *marks)
{
    const bool *is_listed = saved_if_set(arena, engine, is_set);
    for (SymbolId id = 0; id < engine_rulebase(engine)->symbols.count; id++)
        marks[id] |= is_listed[id] && engine_value(engine, id) != VALUE_N;
}

bool *defconfig_select(Arena *arena, const Engine *engine, bool is_for_macros)
{
    const uint32_t count = engine_rulebase(engine)->symbols.count;
    bool *is_set = arena_new(arena, bool, count);
    for (SymbolId id = 0; id < count; id++)
        is_set[id] = engine_is_set(engine, id);
    bool *counts_as_set = is_for_macros ? arena_new(arena, bool, count) : is_set;
    mark_listed_and_on(arena, engine, is_set, counts_as_set);
    return saved_if_set(arena, engine, counts_as_set);
}
