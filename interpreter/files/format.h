/*
 * The forms that configurations are saved in. Each rule language has its own, and this folder is
 * the only part of the interpreter that knows which language a rulebase came from.
 */
#ifndef INTERPRETER_FILES_FORMAT_H
#define INTERPRETER_FILES_FORMAT_H

#include "common/json_writer.h"
#include "common/output.h"
#include "interpreter/engine/engine.h"

typedef enum {
    ITEM_SETTING,
    ITEM_INFERRED, /* a value that an earlier run inferred, which is not an answer */
    ITEM_MENTION,  /* the file knows the symbol, which is therefore not new */
    ITEM_NOT_SET,  /* a comment saying that the symbol was n, which is not an answer */
    ITEM_COMMIT,
    ITEM_FREEZE,
    ITEM_UNKNOWN,   /* a setting of a name that the rules lack; `text` is the name, and
                       `value` is n, m, or y for anything else */
    ITEM_UNFIT,     /* a value that the symbol cannot have; `text` says why */
    ITEM_SKIPPED,   /* the same, but only as the project's tool skips it; it can be frozen */
    ITEM_MALFORMED, /* `text` says what is wrong */
    ITEM_WARNING,   /* `text` says what is doubtful about a line that may be used all the same */
    ITEM_NOTE,      /* `text` says how a line was read */
    ITEM_DERIVED,   /* a value that only follows from others, in a file that lists those too */
    ITEM_REPLACED,  /* a setting that a later one in another file of the same reading replaces */
    ITEM_RENAMED,   /* the next item has an old name; `text` says so */
    ITEM_INCLUDED,  /* `text` is the path of a file that was read in this place */
    ITEM_HEADING,   /* the file says that a tool has saved it */
    ITEM_KIND_COUNT,
} ItemKind;

/* One line of a saved file. */
typedef struct {
    ItemKind kind;
    SymbolId symbol;
    Value value;
    Position position;
    const char *text;
} Item;

typedef ARRAY(Item) Items;

typedef struct {
    const char *usual_name; /* of a saved configuration */

    /* Reads a value as a user types it. Returns NULL, or why the symbol cannot have it. */
    const char *(*parse_value)(const Rulebase *rulebase, SymbolId symbol, const char *text,
                               Value *value);

    Items (*read)(Arena *arena, const Rulebase *rulebase, const Source *source);

    /*
     * Revises what was read, where a line's meaning depends on the answers so far, or on the
     * configuration that it has `replaced`, if any. May be NULL.
     */
    void (*reconcile)(Arena *arena, const Engine *engine, const Engine *replaced,
                      const Source *source, Items *items);

    /* Writes all that is saved or, if `only` is not NULL, just the symbols that it marks. */
    void (*write)(const Engine *engine, const bool *only, Buffer *out);

    void (*write_macros)(const Engine *engine, const char *path, Outputs *outputs);

    /* Writes a symbol's type and value as JSON fields, with any others. NULL for the usual two. */
    void (*describe)(const Engine *engine, SymbolId symbol, JsonWriter *json);

    /* By symbol: whether a build is told of it. NULL if that is all that is saved. */
    const bool *(*select_for_build)(Arena *arena, const Engine *engine);

    /* Whether a symbol is off although its value is no trit. May be NULL. */
    bool (*is_switched_off)(const Engine *engine, SymbolId symbol);
} Format;

extern const Format defconfig_format;
extern const Format defconfig_for_make_format;
extern const Format ecos_format;
extern const Format dotconfig_format;

const Format *format_of(const Rulebase *rulebase);

/* The same, for a saved file that a Makefile includes. Only CML2 makes a difference. */
const Format *format_for_make(const Rulebase *rulebase);

/* The ITEM_RENAMED for a line that has an old name. */
Item format_rename_note(Arena *arena, const Rulebase *rulebase, const Rename *rename, Position at);

#endif
