#include "compiler/cf2/layout.h"

#include "compiler/cf2/evaluate.h"

typedef struct {
    Compilation *cf2;
    Layout *layout;
    uint64_t stamp; /* marks the blocks that this layout has met */
} Builder;

bool cf2_include(Compilation *cf2, Inclusion *inclusion)
{
    if (inclusion->is_done)
        return !inclusion->failed;
    const Value *value = cf2_force_inline(cf2, &inclusion->thunk, &inclusion->is_peer);
    inclusion->is_done = true;
    inclusion->failed = !value || !cf2_is(value, TYPE_BLOCK | TYPE_UNDEFINED);
    if (value && inclusion->failed)
        diagnostics_error(cf2->diagnostics, inclusion->thunk.node->at,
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
static bool is_ready(const Inclusion *inclusion)
{
    const Node *node = inclusion->thunk.node;
    return inclusion->is_done || (node->kind == NODE_IMPORT && has_constant_operands(node));
}

static bool is_new_peer(const Builder *builder, const Inclusion *inclusion)
{
    return inclusion->block && inclusion->is_peer && inclusion->block->layout != builder->stamp;
}

static bool place(Builder *builder, Block *block, const Levels *floor, Levels *reached);

/* Places all that the block and its peers include, and adds it to `beneath`. */
static bool place_inclusions(Builder *builder, Block *block, const Levels *floor, Levels *beneath)
{
    if (!cf2_enter(builder->cf2, block->at))
        return false;
    bool placed = true;
    array_each (Inclusion, inclusion, &block->inclusions) {
        if (!is_ready(inclusion))
            array_push(builder->cf2->arena, &builder->layout->pending, inclusion);
        else if (!cf2_include(builder->cf2, inclusion))
            placed = false;
        else if (is_new_peer(builder, inclusion))
            placed &= place_inclusions(builder, inclusion->block, floor, beneath);
        else if (inclusion->block)
            placed &= place(builder, inclusion->block, floor, beneath);
    }
    cf2_leave(builder->cf2);
    return placed;
}

static void add_layers(Builder *builder, Block *block, uint32_t level)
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
static bool add_level(Builder *builder, Block *block, const Levels *inherited_floor)
{
    Arena *arena = builder->cf2->arena;
    Layout *layout = builder->layout;
    block->layout = builder->stamp;
    block->level = NONE;

    Levels floor = {0};
    Levels beneath = {0};
    bool placed = true;
    cf2_levels_add_all(arena, &floor, inherited_floor);
    array_each (Block *const, lower, &block->floor)
        placed &= place(builder, *lower, inherited_floor, &floor);
    cf2_levels_add_all(arena, &beneath, &floor);
    placed &= place_inclusions(builder, block, &floor, &beneath);

    block->level = layout->beneath.count;
    array_push(arena, &layout->beneath, beneath);
    if (placed)
        add_layers(builder, block, block->level);
    return placed;
}

/* Finds or makes the block's level, and adds it and all beneath it to `reached`. */
static bool place(Builder *builder, Block *block, const Levels *floor, Levels *reached)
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
    Builder builder = {cf2, layout, ++cf2->layout_count};
    *layout = (Layout){0};
    array_reserve(cf2->arena, &layout->layers, block->inclusions.count + 1);
    array_reserve(cf2->arena, &layout->beneath, block->inclusions.count + 1);
    return add_level(&builder, block, &(Levels){0}) &&
           cf2_spend(cf2, BUDGET_DECLARATIONS,
                     (uint64_t)layout->definition_count + layout->layers.count, block->at);
}

bool cf2_outranks(const Layout *layout, const Claim *a, const Claim *b)
{
    if (a->layer != b->layer)
        return cf2_levels_have(&layout->beneath.items[a->level], b->level);
    const Declaration *later = a->definition->declaration;
    const Declaration *earlier = b->definition->declaration;
    return later->step > earlier->step && later->at.offset == earlier->at.offset;
}
