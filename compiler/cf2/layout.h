/*
 * Priority. A layout holds a block and all that it includes, directly or not, each once however
 * many routes lead to it. These are its layers.
 *
 * Layers are on levels. A file shares its level with the blocks that its inline conditionals and
 * macros write out, and outranks the levels of all that it imports. That is a partial order: of
 * two files that are imported side by side, neither outranks the other.
 */
#ifndef COMPILER_CF2_LAYOUT_H
#define COMPILER_CF2_LAYOUT_H

#include "compiler/cf2/block.h"
#include "compiler/cf2/levels.h"

typedef struct {
    Block *block;
    uint32_t level;
} Layer;

/* One of the inline statements of a block. */
typedef struct {
    Block *block;
    uint32_t index;
} Statement;

struct Layout {
    ARRAY(Layer) layers;   /* by level; a level has a higher number than all that it outranks */
    ARRAY(Levels) beneath; /* for each level, those that it outranks */
    uint32_t definition_count;

    /* Inline statements that have yet to be evaluated. While there are any, layers are missing. */
    ARRAY(Statement) pending;
};

/* Lays a block out as far as that takes no evaluation but of imports with constant arguments. */
bool cf2_lay_out(Compilation *cf2, Block *block, Layout *layout);

/* Evaluates an inline statement. */
bool cf2_include(Compilation *cf2, Statement statement);

bool cf2_share_a_statement(const Contribution *a, const Contribution *b);

/* Whether `a` takes priority over `b`: by its level, or by coming later in one statement. */
bool cf2_outranks(const Layout *layout, const Contribution *a, const Contribution *b);

#endif
