#include "compiler/cf2/layout.h"

#include "compiler/cf2/evaluate.h"

typedef struct {
    Compilation *cf2;
    Layout *layout;
    uint64_t stamp; /* marks the blocks that this layout has met */
} LayoutBuilder;

static const Node *node_of(Statement statement)
{
    return statement.block->node->operands.items[statement.index];
}

bool cf2_include(Compilation *cf2, Statement statement)
{
    Inclusion *inclusion = &statement.block->inclusions.items[statement.index];
    if (inclusion->progress == PROGRESS_DONE)
        return !inclusion->failed;
    const Node *node = node_of(statement);
    if (inclusion->progress == PROGRESS_RUNNING) {
        diagnostics_error(cf2->diagnostics, node->at, "this statement depends on its own result");
        return false;
    }
    inclusion->progress = PROGRESS_RUNNING;
    const Value *value =
        cf2_evaluate_inline(cf2, node, statement.block->scope, &inclusion->is_peer);
    inclusion->progress = PROGRESS_DONE;
    inclusion->failed = !value || !cf2_is(value, TYPE_BLOCK | TYPE_UNDEFINED);
    if (value && inclusion->failed)
        diagnostics_error(cf2->diagnostics, node->at,
                          "an inline statement must give a block, not %s",
                          cf2_describe(cf2->arena, value));
    inclusion->block = value && value->type == TYPE_BLOCK ? value->block : NULL;
    return !inclusion->failed;
}

static bool has_constant_operands(const Node *node)
{
    array_each (Node *const, operand, &node->operands) {
        const NodeKind kind = (*operand)->kind;
        if (kind != NODE_CONSTANT && kind != NODE_LIST && kind != NODE_CONCATENATION)
            return false;
        if (!has_constant_operands(*operand))
            return false;
    }
    return true;
}

/* Whether the statement's result can be had without looking into any block. */
static bool is_ready(Statement statement)
{
    return statement.block->inclusions.items[statement.index].progress == PROGRESS_DONE ||
           (node_of(statement)->kind == NODE_IMPORT && has_constant_operands(node_of(statement)));
}

static bool is_new_peer(const LayoutBuilder *builder, const Inclusion *inclusion)
{
    return inclusion->block && inclusion->is_peer && inclusion->block->layout != builder->stamp;
}

static bool place(LayoutBuilder *builder, Block *block, const Levels *floor, Levels *reached);

/* Ranks an included block above its own floor, and above all that its includer must outrank. */
static bool place_on_floor(LayoutBuilder *builder, const Inclusion *inclusion,
                           const Levels *inherited, Levels *reached)
{
    Levels floor = {0};
    cf2_levels_add_all(builder->cf2->arena, &floor, inherited);
    if (inclusion->floor)
        array_each (Block *const, lower, inclusion->floor)
            if (!place(builder, *lower, inherited, &floor))
                return false;
    cf2_levels_add_all(builder->cf2->arena, reached, &floor);
    return place(builder, inclusion->block, &floor, reached);
}

/* Places all that the block and its peers include, and adds it to `beneath`. */
static bool place_inclusions(LayoutBuilder *builder, Block *block, const Levels *floor,
                             Levels *beneath)
{
    if (!cf2_enter(builder->cf2, block->at))
        return false;
    bool placed = true;
    for (uint32_t at = 0; at < block->inclusions.count; at++) {
        const Statement statement = {block, at};
        const Inclusion *inclusion = &block->inclusions.items[at];
        if (!is_ready(statement))
            array_push(builder->cf2->arena, &builder->layout->pending, statement);
        else if (!cf2_include(builder->cf2, statement))
            placed = false;
        else if (is_new_peer(builder, inclusion))
            placed &= place_inclusions(builder, inclusion->block, floor, beneath);
        else if (inclusion->block)
            placed &= place_on_floor(builder, inclusion, floor, beneath);
    }
    cf2_leave(builder->cf2);
    return placed;
}

static void add_layers(LayoutBuilder *builder, Block *block, uint32_t level)
{
    Layout *layout = builder->layout;
    block->layout = builder->stamp;
    block->level = level;
    layout->definition_count += block->definitions.count;
    array_push(builder->cf2->arena, &layout->layers, (Layer){block, level});
    array_each (const Inclusion, inclusion, &block->inclusions)
        if (is_new_peer(builder, inclusion))
            add_layers(builder, inclusion->block, level);
}

/* Gives the block a new level, above its floor and above what it includes. */
static bool add_level(LayoutBuilder *builder, Block *block, const Levels *floor)
{
    Arena *arena = builder->cf2->arena;
    Layout *layout = builder->layout;
    block->layout = builder->stamp;
    block->level = NONE;

    Levels beneath = {0};
    cf2_levels_add_all(arena, &beneath, floor);
    const bool placed = place_inclusions(builder, block, floor, &beneath);
    block->level = layout->beneath.count;
    array_push(arena, &layout->beneath, beneath);
    if (placed)
        add_layers(builder, block, block->level);
    return placed;
}

/* Finds or makes the block's level, and adds it and all beneath it to `reached`. */
static bool place(LayoutBuilder *builder, Block *block, const Levels *floor, Levels *reached)
{
    Compilation *cf2 = builder->cf2;
    if (block->layout != builder->stamp && !add_level(builder, block, floor))
        return false;
    if (block->level == NONE) {
        diagnostics_error(cf2->diagnostics, block->at, "this block includes itself");
        return false;
    }
    if (cf2_levels_have(reached, block->level))
        return true;
    cf2_levels_add_all(cf2->arena, reached, &builder->layout->beneath.items[block->level]);
    cf2_levels_add(cf2->arena, reached, block->level);
    return true;
}

bool cf2_lay_out(Compilation *cf2, Block *block, Layout *layout)
{
    LayoutBuilder builder = {cf2, layout, ++cf2->layout_count};
    *layout = (Layout){0};
    const size_t likely_count = (size_t)block->inclusions.count / 8 * 9 + 2;
    array_reserve(cf2->arena, &layout->layers, likely_count);
    array_reserve(cf2->arena, &layout->beneath, likely_count);
    return add_level(&builder, block, &(Levels){0}) &&
           cf2_spend(cf2, BUDGET_DECLARATIONS,
                     (uint64_t)layout->definition_count + layout->layers.count, block->at);
}

bool cf2_share_a_statement(const Contribution *a, const Contribution *b)
{
    return a->layer == b->layer &&
           a->definition->declaration->at.offset == b->definition->declaration->at.offset;
}

bool cf2_outranks(const Layout *layout, const Contribution *a, const Contribution *b)
{
    if (cf2_share_a_statement(a, b))
        return a->definition->declaration->step > b->definition->declaration->step;
    return cf2_levels_have(&layout->beneath.items[a->level], b->level);
}
