/* Kconfig rules as they were written: what the parser makes, and the later phases annotate. */
#ifndef COMPILER_KCONFIG_TREE_H
#define COMPILER_KCONFIG_TREE_H

#include "common/kconfig/dialect.h"
#include "compiler/kconfig/remark.h"

#include <string.h>

typedef uint32_t BlockId;
typedef uint32_t ConfigId;

/* The type of a symbol that no definition has given one. */
#define TYPE_UNSAID TYPE_COUNT

typedef struct {
    Operator op; /* OP_SYMBOL for a word, OP_CONSTANT for a string */
    uint32_t operands[2];
    const char *text; /* of a word or a string */
    ConfigId config;  /* that a word names, or NONE */
    NodeId formula;   /* what it was last lowered to */
} SyntaxNode;

/* A run of syntax nodes in which operands come before their operator, so the last is the root. */
typedef struct {
    uint32_t first;
    uint32_t count; /* zero if there is no expression */
} Expression;

typedef enum {
    PROPERTY_DEPENDS,
    PROPERTY_VISIBLE,
    PROPERTY_PROMPT,
    PROPERTY_DEFAULT,
    PROPERTY_SELECT,
    PROPERTY_IMPLY,
    PROPERTY_RANGE,
    PROPERTY_SET,         /* `value` names the symbol that gets `limit`, over any answer */
    PROPERTY_SET_DEFAULT, /* likewise, but only over its own defaults */
} PropertyKind;

typedef struct {
    PropertyKind kind;
    BlockId block;
    Expression value;
    Expression limit;           /* the second operand of a range or a set */
    Expression condition;       /* after `if` */
    const char *text;           /* all that follows the keyword */
    const char *condition_text; /* or NULL */
    Position position;
} Property;

/* A $(shell) command that went into a property. */
typedef struct {
    Position property;
    uint32_t number; /* as the shell counts them; the rest is filled in once it has run */
    const char *text;
    const char *output;
} CommandUse;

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
    const char *warning; /* shown beside the prompt, or NULL */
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
    uint32_t block_count;
    bool is_choice;
    bool is_optional;
    bool is_unsaved;
    bool is_from_environment;
    bool is_transitional;
    bool is_on_in_all_no;
    bool heads_menu;
    const char *constant; /* a value that `$NAME` can stand for in a path, or NULL */

    bool has_prompt;
    bool lacks_type;       /* of a choice: the older `conf` finds it none, and so never shows it */
    ConfigId choice;       /* that it is a member of, or NONE */
    BlockId choice_block;  /* the definition that makes it one */
    uint32_t member_index; /* among the members of that */
    Indices members;
    SymbolId symbol; /* once it is lowered; NONE if it has no value */
} Config;

typedef struct {
    Arena *arena;
    Dictionary names;      /* a choice's is marked, since it may be a symbol's too */
    ARRAY(Config) configs; /* numbered like the names */
    ARRAY(Block) blocks;
    ARRAY(Property) properties;
    ARRAY(SyntaxNode) nodes;
    ARRAY(CommandUse) commands;
    ConfigId modules; /* or NONE */
    const char *prefix;
    const Dialect *dialect;
    bool tolerates_cycles;
    bool has_older_forms;  /* that Linux 6.12 lacks */
    bool has_python_forms; /* that no `conf` has ever had, but Kconfiglib has */
    Remarks remarks;
} Tree;

static inline const Traits *tree_traits(const Tree *tree)
{
    return &tree->dialect->traits;
}

/* The symbol of that name, or NONE. */
static inline ConfigId tree_find(const Tree *tree, const char *name)
{
    return dictionary_find(&tree->names, name, strlen(name));
}

static inline Config *tree_config(const Tree *tree, ConfigId config)
{
    return &tree->configs.items[config];
}

static inline Block *tree_block(const Tree *tree, BlockId block)
{
    return &tree->blocks.items[block];
}

static inline SyntaxNode *tree_root(const Tree *tree, Expression expression)
{
    return &tree->nodes.items[expression.first + expression.count - 1];
}

static inline SyntaxNode *tree_operand(const Tree *tree, const SyntaxNode *node, int side)
{
    return &tree->nodes.items[node->operands[side]];
}

/* The symbol that an expression of one word names, or NONE. */
static inline ConfigId tree_named(const Tree *tree, Expression expression)
{
    return expression.count == 1 ? tree_root(tree, expression)->config : NONE;
}

/* The type of the symbol that a node names. Any other word stands for its own text. */
static inline Type tree_type(const Tree *tree, const SyntaxNode *node)
{
    return node->config == NONE ? TYPE_UNSAID : tree_config(tree, node->config)->type;
}

/* The trit that a word or a string spells, or NONE. */
static inline Value syntax_trit(const SyntaxNode *node)
{
    static const char letters[] = "nmy";
    const char *text = node->text;
    const char *found = text && text[0] && !text[1] ? strchr(letters, text[0]) : NULL;
    return found ? (Value)(found - letters) : NONE;
}

/* Whether the property acts on the symbol that it names, and not on the one that it belongs to. */
static inline bool property_is_reverse(const Property *property)
{
    return property->kind > PROPERTY_DEFAULT && property->kind != PROPERTY_RANGE;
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
