/* CML2 rules as they were written: what the parser makes, and the later phases annotate. */
#ifndef COMPILER_CML2_RULESET_H
#define COMPILER_CML2_RULESET_H

#include "common/model/rulebase.h"

typedef uint32_t ItemId;

/* The type of something that an error was reported for. It fits everywhere. */
#define TYPE_UNKNOWN TYPE_COUNT

typedef struct {
    Operator op; /* OP_SYMBOL for a name, OP_CONSTANT for a literal */
    uint32_t operands[3];
    uint32_t subject; /* the name's item, or the literal's value */
    Type type;
    NodeId node; /* once it is lowered */
    Position position;
    uint32_t start; /* in the text of its formula */
    uint32_t end;
    bool bracketed;
} Expression;

/* A run of expressions in which operands come first, so the last is the whole. */
typedef struct {
    uint32_t first;
    uint32_t count;   /* zero if there is no formula */
    const char *text; /* on one line, without comments */
    Position position;
} Formula;

/* A name's use decides its kind. */
typedef enum {
    ITEM_UNUSED, /* at most declared or read so far */
    ITEM_QUESTION,
    ITEM_DERIVED,
    ITEM_MENU,
    ITEM_CHOICE,
    ITEM_TEXT, /* only its prompt matters: a banner, an explanation or a label */
} ItemKind;

typedef struct {
    const char *name;
    ItemKind kind;
    Type type;
    const char *prompt; /* NULL until it is declared */
    const char *help;   /* NULL if there is none */
    Position declared;
    Position first_use;
    Position defined; /* where it got its kind */
    bool declared_as_menu;
    bool is_private;
    Formula formula;      /* its default or derivation */
    uint32_t placement;   /* or NONE */
    uint32_t first_child; /* a menu's or choice's placements; NONE if it has none */
    uint32_t last_child;
    uint32_t order;   /* its step in the walk of the menus; NONE if they never reach it */
    ItemId preferred; /* a choice's default, or NONE */
    Indices labels;   /* properties */
    SymbolId symbol;  /* once it is lowered; NONE if it has no value */
} Item;

typedef struct {
    ItemId item;
    ItemId menu;
    ItemId guard;  /* the symbol before the innermost braces around it, or NONE */
    uint32_t next; /* in the same menu, or NONE */
    Type type;     /* as its suffix says */
    Position position;
} Placement;

typedef struct {
    ItemId item;
    Position position;
    Number low; /* in a range or an enum */
    Number high;
} Mention;

typedef enum {
    RULE_SUPPRESS,
    RULE_SUPPRESS_DEPENDENT,
    RULE_SAVE,
    RULE_REQUIRE, /* mentions its explanation, if it has one */
    RULE_RANGE,   /* each mention is a span of its subject's values */
    RULE_ENUM,    /* each mention is a label and a value */
    RULE_CHOICEGROUP,
    RULE_WARNDEPEND,
    RULE_ATTRIBUTE, /* `private` or `give`, which have had their effect already */
} RuleKind;

typedef struct {
    RuleKind kind;
    bool negated; /* the rule is about its formula being false */
    Formula formula;
    ItemId subject;
    uint32_t first_mention;
    uint32_t mention_count;
    const char *text;
    Position position;
} Rule;

typedef enum { FLAG_TRITS, FLAG_NOHELP, FLAG_EXPERT, FLAG_COUNT } Flag;

typedef struct {
    Arena *arena;
    Values *values; /* of the literals */
    Dictionary names;
    ARRAY(Item) items; /* numbered like the names */
    ARRAY(Expression) expressions;
    ARRAY(Placement) placements;
    ARRAY(Mention) mentions;
    ARRAY(Rule) rules;
    Indices derived;          /* in the order of their definitions */
    Dictionary properties;    /* and their aliases */
    Indices property_meaning; /* for each of those, the property that it stands for */
    Formula flags[FLAG_COUNT];
    Mention start;  /* its item is NONE if there is none */
    Mention banner; /* likewise */
    const char *prefix;
    const char *icon;
    Buffer options;
    Position whole;     /* the first file, for what is missing from all of them */
    bool is_incomplete; /* a file could not be read */
    bool is_garbled;    /* part of the input was skipped after a syntax error */

    Indices walk; /* the checker's list of the items that the menus reach, depth first */
} Ruleset;

static inline Item *ruleset_item(const Ruleset *ruleset, ItemId item)
{
    return &ruleset->items.items[item];
}

static inline const Mention *ruleset_mention(const Ruleset *ruleset, const Rule *rule, uint32_t at)
{
    return &ruleset->mentions.items[rule->first_mention + at];
}

static inline bool item_has_value(const Item *item)
{
    return item->kind == ITEM_QUESTION || item->kind == ITEM_DERIVED;
}

static inline bool item_has_children(const Item *item)
{
    return item->kind == ITEM_MENU || item->kind == ITEM_CHOICE;
}

static inline const char *item_kind_name(ItemKind kind)
{
    static const char *const names[] = {"a name that is in no menu",
                                        "a question",
                                        "a derived symbol",
                                        "a menu",
                                        "a choice",
                                        "a piece of text"};
    return names[kind];
}

#endif
