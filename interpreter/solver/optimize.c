#include "interpreter/solver/optimize.h"

/* Beyond so many conflicts among the wishes, all that are in a further one are given up. */
enum { MOST_CONFLICTS = 300 };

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
        if (all_earlier != LITERAL_TRUE)
            array_push(optimizer->arena, wishes,
                       circuit_or(optimizer->circuit, *wish, all_earlier));
        all_earlier = circuit_and(optimizer->circuit, all_earlier, *wish);
    }
}

static void add_undecided(Arena *arena, Literals *to, const Literals *from)
{
    array_each (const Literal, literal, from)
        if (*literal > LITERAL_TRUE)
            array_push(arena, to, *literal);
}

/* Forgiven wishes wait until the others can hold, which keeps the conflicts small and apart. */
Verdict optimize_count(const Optimizer *optimizer, const Literals *wishes)
{
    Literals assumed = {0};
    Literals forgiven = {0};
    add_undecided(optimizer->arena, &assumed, wishes);
    for (uint32_t conflicts = 0;;) {
        const Verdict verdict = sat_solve(optimizer->sat, &assumed);
        if (verdict == VERDICT_UNDECIDED)
            return verdict;
        if (verdict == VERDICT_IMPOSSIBLE) {
            const Literals conflict = take_blamed(optimizer, &assumed);
            if (conflict.count == 0)
                return verdict;
            if (++conflicts <= MOST_CONFLICTS)
                forgive_one(optimizer, &conflict, &forgiven);
        } else if (forgiven.count > 0) {
            add_undecided(optimizer->arena, &assumed, &forgiven);
            forgiven.count = 0;
        } else {
            break;
        }
    }
    array_each (const Literal, wish, &assumed)
        sat_require(optimizer->sat, *wish);
    return VERDICT_POSSIBLE;
}

void optimize_blame(const Optimizer *optimizer, Literals *assumptions)
{
    Literals needed = {0};
    Literals untried = take_blamed(optimizer, assumptions);
    while (untried.count > 0) {
        const Literal spared = array_pop(&untried);
        const Verdict verdict = sat_solve(optimizer->sat, &untried);
        if (verdict == VERDICT_IMPOSSIBLE) {
            untried = take_blamed(optimizer, &untried);
        } else {
            array_push(optimizer->arena, &needed, spared);
            sat_require(optimizer->sat, spared);
        }
    }
    *assumptions = needed;
}
