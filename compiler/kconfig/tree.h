/* Kconfig rules as they were written: what the parser makes, and the later phases annotate. */
#ifndef COMPILER_KCONFIG_TREE_H
#define COMPILER_KCONFIG_TREE_H

#include "common/model/rulebase.h"

typedef uint32_t BlockId;
typedef uint32_t ConfigId;

#define TYPE_UNSAID TYPE_COUNT

typedef struct {
    Operator op; /* OP_SYMBOL for a word, OP_CONSTANT for a string */
    uint32_t operands[2];
    const char *text; /* of a word or a string */
    ConfigId config;  /* that a word names, or NONE */
    NodeId node;      /* scratch for lowering */
} SyntaxNode;

/* A run of terms in which operands come first, so the last is the whole. */
typedef struct {
    uint32_t first;
    uint32_t count; /* zero if there is no expression */
} Run;

typedef enum {
    PROPERTY_DEPENDS,
    PROPERTY_VISIBLE,
    PROPERTY_PROMPT,
    PROPERTY_DEFAULT,
    PROPERTY_SELECT,
    PROPERTY_IMPLY,
    PROPERTY_RANGE,
} PropertyKind;

typedef struct {
    PropertyKind kind;
    BlockId block;
    Run value;
    Run limit;                  /* of a range */
    Run condition;              /* after `if` */
    const char *text;           /* all that follows the keyword */
    const char *condition_text; /* or NULL */
    Position position;
} Property;

typedef enum {
    BLOCK_MENU,
    BLOCK_CONFIG,
    BLOCK_CHOICE,
    BLOCK_COMMENT,
    BLOCK_IF,
    BLOCK_DEFAULTS
} BlockKind;

/* Block 0 is the main menu, and the rest follow in the order of the source. */
typedef struct {
    BlockKind kind;
    BlockId parent;     /* the menu, choice or `if` around it */
    ConfigId config;    /* the symbol or choice that it defines, or NONE */
    const char *prompt; /* or NULL */
    const char *help;
    Position position;
    uint32_t first_property;
    uint32_t property_count;

    uint32_t depth; /* in the menus, with automatic submenus and without `if` */
} Block;

/* A symbol or a choice, over all the blocks that define it. */
typedef struct {
    const char *name; /* empty for a choice without one */
    Type type;
    BlockId first_block;
    bool is_choice;
    bool is_optional;
    bool is_unsaved;
    bool is_transitional;
    bool is_on_in_all_no;
    bool heads_menu;
    const char *constant; /* a value that `$NAME` can stand for in a path, or NULL */

    bool has_prompt;
    ConfigId choice; /* that it is a member of, or NONE */
    uint32_t seat;   /* among the members of that */
    Indices members;
    SymbolId symbol; /* once it is lowered; NONE if it has no value */
} Config;

typedef struct {
    Arena *arena;
    Dictionary names;      /* a choice's is marked, since it may be a symbol's too */
    ARRAY(Config) configs; /* numbered like the names */
    ARRAY(Block) blocks;
    ARRAY(Property) properties;
    ARRAY(SyntaxNode) terms;
    ConfigId modules; /* or NONE */
    const char *prefix;
    bool is_older; /* it uses forms that Linux 6.12 lacks, so it was written for an older conf */
} Tree;

static inline Config *tree_config(const Tree *tree, ConfigId config)
{
    return &tree->configs.items[config];
}

static inline Block *tree_block(const Tree *tree, BlockId block)
{
    return &tree->blocks.items[block];
}

static inline SyntaxNode *tree_root(const Tree *tree, Run run)
{
    return &tree->terms.items[run.first + run.count - 1];
}

/* The symbol that a run of one word names, or NONE. */
static inline ConfigId tree_named(const Tree *tree, Run run)
{
    return run.count == 1 ? tree_root(tree, run)->config : NONE;
}

typedef struct {
    const Property *items;
    uint32_t count;
} Properties;

static inline Properties tree_properties(const Tree *tree, const Block *block)
{
    return (Properties){block->property_count ? tree->properties.items + block->first_property
                                              : NULL,
                        block->property_count};
}

/* Whether a choice has a value of its own, since it may be m or n as a whole. */
static inline bool choice_has_mode(const Config *choice)
{
    return choice->type == TYPE_TRIT || choice->is_optional;
}

#endif
