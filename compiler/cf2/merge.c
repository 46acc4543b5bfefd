#include "compiler/cf2/merge.h"

#include <stdlib.h>
#include <string.h>

/*
 * The operands that come from one level of imports are joined into one block, called a tier. The
 * merged block includes each tier, with a `floor`: the list of the blocks that it outranks.
 */
typedef struct {
    Compilation *cf2;
    Block *merged;
    uint32_t *levels;           /* of each tier */
    const Blocks *common_floor; /* the base, if every tier outranks it; else NULL */
} Merger;

bool cf2_extends(const Operand *upper, const Operand *lower)
{
    return upper->contribution->definition->declaration->is_implicit &&
           upper->contribution->level == lower->contribution->level &&
           lower->contribution->definition->declaration->mutation == MUTATION_ASSIGN;
}

/* The operands from `first` on that are on one level. */
static Operands tier_from(Operands run, uint32_t first)
{
    uint32_t end = first + 1;
    while (end < run.count &&
           run.items[end].contribution->level == run.items[first].contribution->level)
        end++;
    return (Operands){run.items + first, end - first};
}

static bool all_extend(Operands operands, const Operand *base)
{
    array_each (const Operand, operand, &operands)
        if (!cf2_extends(operand, base))
            return false;
    return true;
}

/* As with inline statements, braces rank with their file, and any other block beneath it. */
static void join(Arena *arena, Block *tier, const Operand *operand)
{
    const Node *node = operand->contribution->definition->declaration->value;
    array_push(arena, &tier->inclusions,
               (Inclusion){.block = operand->value->block,
                           .progress = PROGRESS_DONE,
                           .is_peer = node && node->kind == NODE_BLOCK});
}

static Block *make_tier(Compilation *cf2, const Operand *base, Operands operands)
{
    if (!base && operands.count == 1)
        return operands.items[0].value->block;
    Block *tier =
        cf2_block(cf2, operands.items[0].contribution->definition->declaration->at)->block;
    array_reserve(cf2->arena, &tier->inclusions, operands.count + 1);
    if (base)
        join(cf2->arena, tier, base);
    array_each (const Operand, operand, &operands)
        join(cf2->arena, tier, operand);
    return tier;
}

/* What a tier outranks: the base, and the earlier tiers whose levels are among `beneath`. */
static const Blocks *floor_for(const Merger *merger, const Levels *beneath)
{
    Arena *arena = merger->cf2->arena;
    const uint32_t bound = cf2_levels_bound(beneath);
    Blocks *floor = NULL;
    for (uint32_t at = 0; at < merger->merged->inclusions.count && merger->levels[at] < bound;
         at++) {
        if (!cf2_levels_have(beneath, merger->levels[at]))
            continue;
        floor = floor ? floor : arena_new(arena, Blocks, 1);
        array_push(arena, floor, merger->merged->inclusions.items[at].block);
    }
    if (floor && merger->common_floor)
        array_push(arena, floor, merger->common_floor->items[0]);
    return floor ? floor : merger->common_floor;
}

static uint32_t height_of(const Inclusion *tier)
{
    return tier->floor ? tier->floor->count : 0;
}

static int by_height_and_place(const void *first, const void *second)
{
    const Inclusion *a = first;
    const Inclusion *b = second;
    if (height_of(a) != height_of(b))
        return height_of(a) < height_of(b) ? -1 : 1;
    const Position *here = &a->block->at;
    const Position *there = &b->block->at;
    const int order = strcmp(here->source->name, there->source->name);
    return order ? order : (here->offset > there->offset) - (here->offset < there->offset);
}

/*
 * A file that several tiers import takes its rank from the first of them. If the tiers outrank
 * different blocks, the order of the imports would then change the result, so we sort the tiers.
 */
static void settle_order(const Merger *merger)
{
    Block *merged = merger->merged;
    bool floors_differ = false;
    array_each (const Inclusion, tier, &merged->inclusions)
        floors_differ |= tier->floor != merger->common_floor;
    if (floors_differ)
        qsort(merged->inclusions.items, merged->inclusions.count, sizeof(Inclusion),
              by_height_and_place);
}

const Value *cf2_merge(Compilation *cf2, const Layout *layout, const Operand *base, Operands run)
{
    const Value *value = cf2_block(cf2, array_last(&run).contribution->definition->declaration->at);
    Merger merger = {cf2, value->block, cf2_borrow(cf2, run.count * sizeof(uint32_t)), NULL};
    const bool base_is_beside = base->value && all_extend(tier_from(run, 0), base);
    if (base->value && !base_is_beside) {
        Blocks *common_floor = arena_new(cf2->arena, Blocks, 1);
        array_push(cf2->arena, common_floor, base->value->block);
        merger.common_floor = common_floor;
    }

    array_reserve(cf2->arena, &merger.merged->inclusions, run.count);
    for (uint32_t first = 0; first < run.count;) {
        const Operands operands = tier_from(run, first);
        const uint32_t level = operands.items[0].contribution->level;
        const Inclusion tier = {
            .block = make_tier(cf2, base_is_beside && first == 0 ? base : NULL, operands),
            .floor = floor_for(&merger, &layout->beneath.items[level]),
            .progress = PROGRESS_DONE};
        merger.levels[merger.merged->inclusions.count] = level;
        array_push(cf2->arena, &merger.merged->inclusions, tier);
        first += operands.count;
    }
    cf2_give_back(cf2);
    settle_order(&merger);
    return value;
}
