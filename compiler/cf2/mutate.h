/*
 * Mutation: how the contributions to one name make one value.
 *
 * Contributions are evaluated from the top down. An undefined one counts for nothing, and an
 * assignment hides all that it outranks, which is never evaluated. What is left is applied from the
 * bottom up. Contributions that have no order are accepted only where the order cannot matter:
 * assignments of one value, merges, and uses of one commutative function.
 */
#ifndef COMPILER_CF2_MUTATE_H
#define COMPILER_CF2_MUTATE_H

#include "compiler/cf2/block.h"

/* Sets the resource's value, to NULL if it has none. */
void cf2_resolve(Compilation *cf2, const Layout *layout, Resource *resource);

/* Whether the resource is left out of the output. This evaluates nothing. */
bool cf2_is_private(Compilation *cf2, const Layout *layout, const Resource *resource);

/* For -Wdup. */
void cf2_warn_of_duplicates(Compilation *cf2, const Resource *resource);

#endif
