#include "common/model/parts.h"

#include "common/model/rules.h"
#include "common/sets.h"

/* Sets of symbols, and after those one set for each rule. */
typedef struct {
    const Rulebase *rulebase;
    uint32_t *leaders;
    uint32_t *reader;  /* by node: a symbol or rule that reads it, or NONE */
    bool *is_variable; /* by node: it is or reads a symbol */
} Joiner;

static void note_reader(const Joiner *joiner, NodeId node, uint32_t reader)
{
    if (joiner->reader[node] == NONE)
        joiner->reader[node] = reader;
    else if (joiner->is_variable[node])
        sets_join(joiner->leaders, joiner->reader[node], reader);
}

static void mark_variables(const Joiner *joiner)
{
    for (NodeId id = 0; id < joiner->rulebase->nodes.count; id++) {
        const Node *node = &joiner->rulebase->nodes.items[id];
        joiner->is_variable[id] = node->op == OP_SYMBOL || node_is_input(node);
        for (uint32_t at = 0; at < node_arity(node); at++)
            joiner->is_variable[id] |= joiner->is_variable[node->operands[at]];
    }
}

/* Whether a symbol is visible or saved connects nothing, unless a rule reads that. */
static void join_readers(const Joiner *joiner, Arena *arena)
{
    const Rulebase *rulebase = joiner->rulebase;
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++)
        note_reader(joiner, rulebase_symbol(rulebase, symbol)->value, symbol);
    Indices inputs = {0};
    for (RuleId rule = 0; rule < rule_count(rulebase); rule++) {
        rule_list_inputs(rulebase, rule, arena, &inputs);
        while (inputs.count > 0)
            note_reader(joiner, array_pop(&inputs), rulebase->symbols.count + rule);
    }
    for (NodeId id = rulebase->nodes.count; id-- > 0;) {
        const Node *node = &rulebase->nodes.items[id];
        if (joiner->reader[id] == NONE)
            continue;
        if (node_is_input(node))
            sets_join(joiner->leaders, joiner->reader[id], node_subject(node));
        for (uint32_t at = 0; at < node_arity(node); at++)
            note_reader(joiner, node->operands[at], joiner->reader[id]);
    }
}

typedef struct {
    const uint32_t *part_of;
    uint32_t count;
} Membership;

static void list_members(Index *index, const void *context)
{
    const Membership *members = context;
    for (uint32_t at = 0; at < members->count; at++)
        index_add(index, members->part_of[at], at);
}

Parts *parts_find(Arena *arena, const Rulebase *rulebase)
{
    const uint32_t symbols = rulebase->symbols.count;
    const uint32_t items = symbols + rule_count(rulebase);
    Arena *scratch = arena_child(arena);
    const Joiner joiner = {rulebase, arena_new(scratch, uint32_t, items),
                           array_of_none(scratch, rulebase->nodes.count),
                           arena_new(scratch, bool, rulebase->nodes.count)};
    for (uint32_t at = 0; at < items; at++)
        joiner.leaders[at] = at;
    mark_variables(&joiner);
    join_readers(&joiner, scratch);

    Parts *parts = arena_new(arena, Parts, 1);
    uint32_t *part_of = arena_new(arena, uint32_t, items);
    for (uint32_t at = 0; at < items; at++) {
        const uint32_t leader = sets_find(joiner.leaders, at);
        part_of[at] = leader == at ? parts->count++ : part_of[leader];
    }
    arena_free(scratch);
    parts->of_symbol = part_of;
    parts->of_rule = part_of + symbols;
    index_build(arena, &parts->symbols, parts->count, list_members,
                &(Membership){parts->of_symbol, symbols});
    index_build(arena, &parts->rules, parts->count, list_members,
                &(Membership){parts->of_rule, rule_count(rulebase)});
    return parts;
}
