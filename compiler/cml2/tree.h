/*
 * Lowers the CML2 menu tree with its guards: what is visible, what depends on what, and what is
 * saved. Guards and ancestors pass down through menus and braces.
 */
#ifndef COMPILER_CML2_TREE_H
#define COMPILER_CML2_TREE_H

#include "compiler/cml2/formula.h"

/* What an item has from its own guards and from everything around it. */
typedef struct {
    NodeId shown;
    NodeId cap;    /* the largest value that its ancestors allow */
    NodeId kept;   /* a `save` rule holds */
    EntryId entry; /* or NONE */
} ItemScope;

/*
 * Adds the entries, guards and links, and sets each symbol's visibility. `nohelp` says whether
 * questions without help are shown. Returns the scope of each item.
 */
const ItemScope *tree_lower(const Lowering *lowering, NodeId nohelp);

#endif
