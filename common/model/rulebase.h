/*
 * The rulebase: the one model that every rule language is compiled to. It is a set of tables
 * whose records are 32-bit fields, most of them indices into other tables.
 *
 * The core is all that evaluation, deduction and saving need. The details (prompts, and rules as
 * they were written) and the help are unpacked only when first asked for.
 */
#ifndef COMMON_MODEL_RULEBASE_H
#define COMMON_MODEL_RULEBASE_H

#include "common/index.h"
#include "common/model/node.h"
#include "common/source.h"

typedef uint32_t SymbolId;
typedef uint32_t EntryId;

/* Offsets into the three pools of terminated strings. Zero is the empty string in each. */
typedef uint32_t Name;  /* in the core */
typedef uint32_t Prose; /* in the details */
typedef uint32_t Help;

typedef struct {
    Prose file;
    uint32_t line;
} Place;

/* Decides only which formats configurations are read and written in. */
typedef enum { LANGUAGE_CML2, LANGUAGE_KCONFIG, LANGUAGE_CDL, LANGUAGE_COUNT } Language;

typedef struct {
    uint32_t language;
    Name prefix;
    Name banner;
    Name options;    /* for the configurator, quoted as in a shell */
    NodeId trits;    /* n while m is not a legal value */
    NodeId expert;   /* a hint for front ends */
    Help icon;       /* base64 */
    Name dialect;    /* of Kconfig, for people to read */
    uint32_t saving; /* the bits of saving.h */
} Heading;

enum {
    SYMBOL_QUESTION = 1,     /* it can be answered */
    SYMBOL_GATED = 2,        /* its own formula ignores an answer that does not fit */
    SYMBOL_ANONYMOUS = 4,    /* the compiler made it, and users never see its name */
    SYMBOL_ON_IN_ALL_NO = 8, /* it must be on for everything else to be able to go off */
    SYMBOL_OPTIONAL = 16,    /* data that a false answer switches off; see untyped_switched() */
    SYMBOL_HEADS_MENU = 32,  /* what its entry holds is shown as a menu of its own */
    SYMBOL_LAST_RESORT = 64, /* a plan changes it only if there is no other way */
};

typedef struct {
    Name name; /* without the prefix */
    uint32_t type;
    uint32_t flags;
    NodeId value;    /* its OP_SYMBOL node */
    NodeId fallback; /* its default, before any ancestor caps it */
    NodeId visible;
    NodeId saved;
    EntryId entry; /* the first that asks for it, else the first that defines it, else NONE */
    Name labels;   /* written beside its value */
} Symbol;

typedef enum {
    ENTRY_MENU,    /* entry 0 is the root menu */
    ENTRY_CHOICE,  /* its members are the symbols directly inside it */
    ENTRY_SYMBOL,  /* may hold entries that depend on it */
    ENTRY_COMMENT, /* text alone */
    ENTRY_KIND_COUNT,
} EntryKind;

/* The menu tree, in depth-first order. */
typedef struct {
    uint32_t kind;
    uint32_t depth;
    SymbolId symbol; /* or NONE */
    NodeId visible;
    Name title;     /* for saved files; empty for a symbol. A Kconfig choice has its name here */
    EntryId parent; /* NONE for the root. This and `end` follow from the depths */
    EntryId end;    /* the first entry after those inside this one */
} Entry;

typedef enum {
    CONSTRAINT_REQUIREMENT,
    CONSTRAINT_RANGE,    /* the legal values of its symbol */
    CONSTRAINT_ADVISORY, /* breaking it earns a warning, and nothing is deduced from it */
    CONSTRAINT_GOAL,     /* a requirement that any fitting values may meet, but for answers */
    CONSTRAINT_DOMAIN,   /* a range that is met likewise, by the nearest value of its symbol */
    CONSTRAINT_KIND_COUNT,
} ConstraintKind;

typedef struct {
    uint32_t kind;
    NodeId condition;
    SymbolId symbol;   /* whom it belongs to, or NONE */
    Prose text;        /* as written */
    Prose explanation; /* its author's words for a refusal */
    Place place;
} Constraint;

static inline bool constraint_is_goal(const Constraint *constraint)
{
    return constraint->kind == CONSTRAINT_GOAL || constraint->kind == CONSTRAINT_DOMAIN;
}

static inline bool constraint_is_range(const Constraint *constraint)
{
    return constraint->kind == CONSTRAINT_RANGE || constraint->kind == CONSTRAINT_DOMAIN;
}

/* The dependent is n while the ancestor is off, and if both are trits it is never larger. */
typedef struct {
    SymbolId dependent;
    SymbolId ancestor;
    Place place;
} Link;

/* At most one member is on; exactly one while `needed` holds and a member is visible. */
typedef struct {
    NodeId needed;
    EntryId entry;      /* or NONE */
    uint32_t first;     /* its members are a run in the table of members */
    uint32_t count;     /* at least one */
    uint32_t preferred; /* the default's position in the run */
    Place place;
} Choice;

/* A value that every configuration starts with. */
typedef struct {
    SymbolId symbol;
    Value value;
    uint32_t is_answer; /* else it counts as an earlier inference, and gives way like one */
    Name file;
    uint32_t line;
} Preset;

/* A fact that only a language's own file formats need. They say what the fields mean. */
typedef struct {
    uint32_t kind;
    SymbolId symbol; /* or NONE */
    NodeId node;
    Name label;
    Name text;
} Annotation;

/* A name that a symbol once had. */
typedef struct {
    Name old_name; /* without the prefix */
    SymbolId symbol;
    uint32_t is_inverted; /* y under the old name is n under the new, and the other way round */
} Rename;

/* A value under one of the two names as it is under the other. */
static inline Value rename_value(const Rename *rename, Value value)
{
    return rename->is_inverted ? value_of_truth(value == VALUE_N) : value;
}

/* What is shown of the entry with the same index. */
typedef struct {
    Prose name;    /* of a menu or choice, if it has one */
    Prose prompt;  /* empty if the entry asks nothing */
    Prose warning; /* the risky symbols that it depends on */
    Help help;
    uint32_t guard; /* the innermost, or NONE */
    Place place;
} Caption;

/* A command whose output went into a rule when that was compiled. */
typedef struct {
    Prose text;
    Prose output;
    uint32_t earlier; /* another command of the same rule, or NONE */
} ShellCommand;

/* One condition for being visible. Entries share the outer parts of their chains. */
typedef struct {
    NodeId condition;
    Prose text;
    uint32_t outer; /* an earlier guard, or NONE */
    Place place;
    uint32_t command; /* the last that went into it, or NONE */
} Guard;

typedef enum {
    CLAUSE_DEFAULT, /* `value`, if this is the first whose condition holds */
    CLAUSE_FORMULA, /* `value`, whatever the answer, if this is the first whose condition holds */
    CLAUSE_RANGE,   /* `value` to `limit` is legal while the condition holds */
    CLAUSE_LABEL,   /* `value` is legal, and the text is its name */
    CLAUSE_SELECT,  /* at least `value`, because of `other`; unmet when that is above `limit` */
    CLAUSE_IMPLY,   /* by default at least `value`, because of `other` */
    CLAUSE_KIND_COUNT,
} ClauseKind;

/* One source rule behind a symbol's value, kept to explain and to check it. */
typedef struct {
    SymbolId symbol; /* the table is sorted by this, then by source order */
    uint32_t kind;
    NodeId condition;
    NodeId value;
    NodeId limit;
    SymbolId other; /* or NONE */
    Prose text;
    Place place;
    uint32_t command; /* the last that went into it, or NONE */
} Clause;

typedef enum {
    REMARK_UNDEFINED_NAME, /* `text` is a name that a rule uses and nothing defines */
    REMARK_IDLE_SELECT,    /* a select or an imply of a member of a choice; `text` says so */
    REMARK_LOSS,           /* a file, a variable or a backslash is passed over; likewise */
    REMARK_DOUBT,          /* anything else; likewise */
    REMARK_KIND_COUNT,
} RemarkKind;

/* Something doubtful in the rules that changes no value, kept for whoever checks them. */
typedef struct {
    uint32_t kind;
    SymbolId symbol; /* whose definition it is in, or NONE */
    Prose text;
    Place place;
} Remark;

typedef struct {
    ARRAY(Caption) captions;
    ARRAY(Guard) guards;
    ARRAY(Clause) clauses;
    ARRAY(Remark) remarks;
    ARRAY(ShellCommand) commands;
    Buffer prose;
} Details;

/* The parts that are filled in on first use, even through a const rulebase. */
typedef struct {
    Details details;
    Buffer help;
    Table names;
    Table old_names;
    Index entries_of;
    ARRAY(const Source *) files; /* that positions have cited */
    Table file_index;
    Table undefined_names; /* of the remarks */
    uint32_t remarks_indexed;
    struct Speller *speller; /* of the names; NULL until suggestions have become many */
    uint32_t suggestions;    /* how many have been asked for */
    bool has_details;
    bool has_help;
    struct Packed *packed; /* the file's sections; NULL in a rulebase that was built */
} OnDemand;

typedef struct {
    Arena *arena;
    Heading heading;
    Values *values;
    Buffer names;
    ARRAY(Node) nodes;
    ARRAY(Symbol) symbols;
    ARRAY(Entry) entries;
    ARRAY(Constraint) constraints;
    ARRAY(Link) links;
    ARRAY(Choice) choices;
    Indices members;
    ARRAY(Preset) presets;
    ARRAY(Annotation) annotations;
    ARRAY(Rename) renames;
    OnDemand *on_demand;
} Rulebase;

/* A rulebase with empty tables. */
Rulebase *rulebase_create(Arena *arena);

/* Fills in each entry's parent and end. Returns false if the depths do not make one tree. */
bool rulebase_link_entries(Rulebase *rulebase);

const Details *rulebase_details(const Rulebase *rulebase);
const char *rulebase_name(const Rulebase *rulebase, Name name);
const char *rulebase_prose(const Rulebase *rulebase, Prose prose);
const char *rulebase_help(const Rulebase *rulebase, Help help);
const Caption *rulebase_caption(const Rulebase *rulebase, EntryId entry);
Position rulebase_position(const Rulebase *rulebase, Place place);

static inline const Symbol *rulebase_symbol(const Rulebase *rulebase, SymbolId symbol)
{
    return &rulebase->symbols.items[symbol];
}

static inline const Entry *rulebase_entry(const Rulebase *rulebase, EntryId entry)
{
    return &rulebase->entries.items[entry];
}

static inline const char *rulebase_symbol_name(const Rulebase *rulebase, SymbolId symbol)
{
    return rulebase_name(rulebase, rulebase_symbol(rulebase, symbol)->name);
}

/* A value of a symbol as messages show it, with a string in quotes; and `NAME=` before that. */
const char *rulebase_show(Arena *arena, const Rulebase *rulebase, SymbolId symbol, Value value);
const char *rulebase_setting(Arena *arena, const Rulebase *rulebase, SymbolId symbol, Value value);

const char *rulebase_without_prefix(const Rulebase *rulebase, const char *name);

/* Looks a symbol up, with or without the prefix. Returns NONE if there is none. */
SymbolId rulebase_find(const Rulebase *rulebase, const char *name, size_t length);

/* The same among the old names. Returns NULL if there is none, or a symbol has it again. */
const Rename *rulebase_find_rename(const Rulebase *rulebase, const char *name, size_t length);

/* "OLD is now NEW", or "OLD is now the opposite of NEW". */
const char *rulebase_describe_rename(Arena *arena, const Rulebase *rulebase, const Rename *rename);

/* The symbol that a name which was not found most likely means, or NONE. See suggest.c. */
SymbolId rulebase_suggest(const Rulebase *rulebase, const char *name);

/* The first remark that the rules use this name and define it nowhere, or NULL. */
const Remark *rulebase_find_undefined(const Rulebase *rulebase, const char *name, size_t length);

/* The entry of the choice that a symbol is a member of, or NONE. */
EntryId rulebase_choice_of(const Rulebase *rulebase, SymbolId symbol);

/* A symbol directly inside a choice's entry. */
typedef struct {
    EntryId entry;
    SymbolId symbol; /* NONE after the last */
} Member;

/* The first that comes after an entry, which is the choice's own or a member's. */
Member rulebase_next_member(const Rulebase *rulebase, EntryId choice, EntryId after);

#define member_each(member, rulebase, choice)                                                      \
    for (Member member /* NOLINT(bugprone-macro-parentheses) */ =                                  \
             rulebase_next_member(rulebase, choice, choice);                                       \
         (member).symbol != NONE;                                                                  \
         (member) = rulebase_next_member(rulebase, choice, (member).entry))

/* From each symbol to its entries. */
const Index *rulebase_entries_of(const Rulebase *rulebase);

typedef struct {
    const Clause *items;
    uint32_t count;
} Clauses;

Clauses rulebase_clauses(const Rulebase *rulebase, SymbolId symbol);

static inline SymbolId rulebase_member(const Rulebase *rulebase, const Choice *choice, uint32_t at)
{
    return rulebase->members.items[choice->first + at];
}

#endif
