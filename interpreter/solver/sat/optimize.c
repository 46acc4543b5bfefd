#include "interpreter/solver/sat/optimize.h"

enum { ROUNDS_BEFORE_WIDENING = 6 };

/* Moves the assumptions that the latest search blames into a list of their own. */
static Literals take_blamed(const Optimizer *optimizer, Literals *assumptions)
{
    Literals blamed = {0};
    uint32_t kept = 0;
    array_each (const Literal, assumption, assumptions) {
        if (sat_blames(optimizer->sat, *assumption))
            array_push(optimizer->arena, &blamed, *assumption);
        else
            assumptions->items[kept++] = *assumption;
    }
    assumptions->count = kept;
    return blamed;
}

/*
 * One wish of a conflict must fail. What is left to wish, for each, is that it does not fail
 * after an earlier one has. This is MaxSAT resolution.
 */
static void forgive_one(const Optimizer *optimizer, const Literals *conflict, Literals *wishes)
{
    Literal all_earlier = LITERAL_TRUE;
    array_each (const Literal, wish, conflict) {
        const Literal milder = circuit_or(optimizer->circuit, *wish, all_earlier);
        if (milder != LITERAL_TRUE) {
            sat_learn(optimizer->sat, milder);
            array_push(optimizer->arena, wishes, milder);
        }
        all_earlier = circuit_and(optimizer->circuit, all_earlier, *wish);
    }
}

/*
 * Makes assumptions of the wishes that the latest model breaks, and of those that the library
 * knows. The broken ones go first, where conflicts among them show soonest. Returns whether there
 * are any.
 */
static bool assume_broken(const Optimizer *optimizer, Literals *dormant, Literals *assumed)
{
    const Lanes *model = sat_model(optimizer->sat);
    uint32_t broken = 0;
    uint32_t kept = 0;
    array_each (const Literal, each, dormant) {
        const Literal wish = *each;
        if (model_holds(model, wish) && !sat_knows(optimizer->sat, wish)) {
            dormant->items[kept++] = wish;
            continue;
        }
        array_push(optimizer->arena, assumed, wish);
        if (!model_holds(model, wish)) {
            array_last(assumed) = assumed->items[broken];
            assumed->items[broken++] = wish;
        }
    }
    dormant->count = kept;
    return broken > 0;
}

/* Where any of a thousand answers would do, each model would break one more wish. */
static void widen(const Optimizer *optimizer, const Literals *dormant)
{
    Literals near = {0};
    array_each (const Literal, wish, dormant)
        if (sat_borders_on(optimizer->sat, *wish))
            array_push(optimizer->arena, &near, *wish);
    array_each (const Literal, wish, &near)
        sat_learn(optimizer->sat, *wish);
}

/* What the aim plainly overturns goes all at once, and not in one search for each. */
static void drop_refuted(const Optimizer *optimizer, Literals *assumed)
{
    uint32_t kept = 0;
    array_each (const Literal, wish, assumed)
        if (!sat_refutes(optimizer->sat, *wish))
            assumed->items[kept++] = *wish;
    assumed->count = kept;
}

/* Gives up a wish for each conflict, or all in it once patience is out, until the rest can hold. */
static Verdict resolve_conflicts(const Optimizer *optimizer, Literals *assumed, Literals *forgiven,
                                 uint32_t *patience)
{
    for (;;) {
        const Verdict verdict = sat_solve(optimizer->sat, assumed);
        if (verdict != VERDICT_IMPOSSIBLE)
            return verdict;
        const Literals conflict = take_blamed(optimizer, assumed);
        if (conflict.count == 0)
            return verdict;
        if (conflict.count == 1) {
            sat_require(optimizer->sat, literal_not(conflict.items[0]));
            drop_refuted(optimizer, assumed);
        } else if (*patience > 0) {
            --*patience;
            forgive_one(optimizer, &conflict, forgiven);
        }
    }
}

/*
 * Most wishes hold of their own accord, so they lie dormant. Forgiven ones wait until the others
 * can hold, which keeps the conflicts small and apart.
 */
Verdict optimize_count(const Optimizer *optimizer, const Literals *wishes, uint32_t patience)
{
    Literals dormant = {0};
    Literals assumed = {0};
    Literals forgiven = {0};
    array_each (const Literal, wish, wishes)
        if (*wish > LITERAL_TRUE)
            array_push(optimizer->arena, &dormant, *wish);
    for (uint32_t round = 1; assume_broken(optimizer, &dormant, &assumed) ||
                             assume_broken(optimizer, &forgiven, &assumed);
         round++) {
        const Verdict verdict = resolve_conflicts(optimizer, &assumed, &forgiven, &patience);
        if (verdict != VERDICT_POSSIBLE)
            return verdict;
        if (round == ROUNDS_BEFORE_WIDENING)
            widen(optimizer, &dormant);
    }
    const Literals *const granted[] = {&assumed, &dormant, &forgiven};
    for (size_t at = 0; at < COUNT_OF(granted); at++)
        array_each (const Literal, wish, granted[at])
            sat_require(optimizer->sat, *wish);
    return VERDICT_POSSIBLE;
}

void optimize_blame(const Optimizer *optimizer, Literals *assumptions)
{
    Literals core = take_blamed(optimizer, assumptions);
    for (uint32_t needed = 0; needed < core.count && core.count > 1;) {
        Literals others = {0};
        for (uint32_t at = 0; at < core.count; at++)
            if (at != needed)
                array_push(optimizer->arena, &others, core.items[at]);
        const Verdict verdict = sat_solve(optimizer->sat, &others);
        if (verdict == VERDICT_UNDECIDED)
            break;
        if (verdict == VERDICT_IMPOSSIBLE)
            core = take_blamed(optimizer, &others);
        else
            needed++;
    }
    *assumptions = core;
}
