/*
 * Blocks. A Block is only what its braces or its file say: definitions, and inline statements
 * that bring in other blocks. References always mean the top level, so a block says the same
 * wherever it is imported, and a thousand machines share one evaluation of each aspect.
 *
 * When a member is first asked for, the block is laid out (layout.h) and the contributions of all
 * its layers are gathered by name. Each name is then resolved (mutate.h) when its own turn comes.
 */
#ifndef COMPILER_CF2_BLOCK_H
#define COMPILER_CF2_BLOCK_H

#include "compiler/cf2/compilation.h"

typedef struct Layout Layout;
typedef struct Members Members;
typedef ARRAY(Block *) Blocks;

typedef struct {
    const Declaration *declaration;
    Thunk thunk;
    bool was_warned_of;
} Definition;

/* A block that another one takes in: the result of an inline statement, or a part of a merge. */
typedef struct {
    Block *block;        /* NULL if it adds nothing */
    const Blocks *floor; /* in a merge: the blocks that it and its imports outrank */
    Progress progress;
    bool failed;
    bool is_peer; /* it is written right here, and so ranks with the block that takes it in */
} Inclusion;

struct Block {
    Position at;
    const Node *node; /* if it is written in CF2; its inline statements match the inclusions */
    const Scope *scope;
    ARRAY(Definition) definitions;
    ARRAY(Inclusion) inclusions;
    Members *members;  /* NULL until someone asks */
    OutputSize *sizes; /* see complete.c */

    /* Where the latest layout put it. */
    uint64_t layout;
    uint32_t level;
};

/* A definition, as one of the layers of a block makes it. */
typedef struct {
    Definition *definition;
    uint32_t level;
    uint32_t layer;
} Contribution;

typedef struct {
    Contribution *contributions; /* none of them outranks a later one */
    const Value *value;
    uint32_t contribution_count;
    bool is_resolved;
    bool is_private;
} Resource;

typedef ARRAY(Resource) Resources;

typedef struct {
    Name name;
    Position at;
    bool must_exist; /* otherwise a missing member is undefined */
    bool secret;     /* the name must not be shown */
} Lookup;

/* An empty block, for its maker to fill. */
const Value *cf2_block(Compilation *cf2, Position at);

/* The block that a NODE_BLOCK stands for. */
const Value *cf2_block_written(Compilation *cf2, const Node *node, const Scope *scope);

/* Adds a member to a block that is made from data rather than from CF2 source. */
void cf2_block_add(Compilation *cf2, Block *block, const char *name, const Value *value);
void cf2_block_add_flawed(Compilation *cf2, Block *block, const char *name, Flaw flaw);

const Value *cf2_block_lookup(Compilation *cf2, Block *block, const Lookup *lookup);

/* All the members, with those of imported files first. */
const Resources *cf2_block_resources(Compilation *cf2, Block *block);

/* One of those by its name, or NULL; and the value of one. */
Resource *cf2_block_find(Compilation *cf2, const Block *block, Name name);
const Value *cf2_block_value(Compilation *cf2, const Block *block, Resource *resource);

/* The declaration of a resource that none of the others outranks. */
static inline const Declaration *cf2_declaration_of(const Resource *resource)
{
    return resource->contributions[resource->contribution_count - 1].definition->declaration;
}

#endif
