/* All that makes one plan better than another, as literals of which as many as can should hold. */
#ifndef INTERPRETER_SOLVER_PLANNER_WISHES_H
#define INTERPRETER_SOLVER_PLANNER_WISHES_H

#include "interpreter/solver/encoder/encoding.h"
#include "interpreter/solver/planner/stakes.h"

/* The most important comes first. */
typedef ARRAY(Literals) WishTiers;

/* The last tiers, counted from the end. A symbol is touched if it is answered or changed. */
enum { TIER_NICETIES = 1, TIER_ANSWERS, TIER_TOUCHED };

WishTiers wishes_list(Arena *arena, Encoding *encoding, const Aim *aim, const Stakes *stakes);

#endif
