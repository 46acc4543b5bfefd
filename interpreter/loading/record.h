/*
 * The record of the files that have been loaded: what kind each is, and for each of its lines what
 * it was for and what became of it. Warnings, minimal files, plans and JSON all read this.
 *
 * A line's role is settled when its file has been loaded; see roles.h. Its fate is settled only
 * when all the files and settings are in, since a later one may supply what it lacked; see fates.h.
 */
#ifndef INTERPRETER_LOADING_RECORD_H
#define INTERPRETER_LOADING_RECORD_H

#include "interpreter/files/format.h"

typedef enum {
    FILE_FRAGMENT, /* a list of wishes */
    FILE_WHOLE,    /* all that a tool saved, perhaps edited or added to since */
} FileKind;

typedef enum { LOAD_PLAIN, LOAD_FROZEN, LOAD_BASE } LoadKind;

typedef enum {
    ROLE_WISH,     /* somebody wrote it: in a fragment, or into a whole file */
    ROLE_CHOSEN,   /* a saved answer that differs from its default */
    ROLE_DEFAULT,  /* a saved answer that does not */
    ROLE_DERIVED,  /* a saved value that only follows from others */
    ROLE_INFERRED, /* a saved inference */
    ROLE_COMMENT,  /* it says that a symbol is not set, but is no answer */
    ROLE_UNUSABLE, /* it cannot be read, or its name or its value does not exist */
    ROLE_COUNT,
} Role;

typedef enum {
    FATE_HELD,
    FATE_RENAMED,    /* it holds, under the new name of its symbol */
    FATE_REPEATED,   /* a later line says the same */
    FATE_OVERRIDDEN, /* a later line or answer has given the symbol another value */
    FATE_LAPSED,     /* a later line or answer has switched off what it depends on */
    FATE_LOST,
    FATE_UNKNOWN, /* the rules lack its name */
    FATE_COUNT,
} Fate;

typedef struct Line {
    SymbolId symbol; /* or NONE */
    Value value;     /* or NONE */
    Position position;
    union {
        const char *unknown_name;       /* if it has no symbol; NULL if it cannot be read */
        const struct Line *replaced_by; /* otherwise: the next for it in the same step, or NULL */
    };
    Conflict dropped_for; /* why it was left out, if it was */
    uint8_t role;         /* a Role */
    uint8_t fate;         /* a Fate */
    bool has_old_name;
    bool is_appended; /* to a whole file */
    bool held_once;   /* before the later files, and without what is appended */
} Line;

typedef struct {
    Arena *arena; /* which holds the file and its lines */
    const char *path;
    FileKind kind;
    LoadKind use;
    uint32_t number; /* how many files were loaded before it */
    uint32_t step;   /* of the engine, from which on it counts as loaded */
    bool is_settled; /* its fates are final, and have been reported */
    bool has_unknown_names;
    ARRAY(Line) lines;
} LoadedFile;

typedef struct {
    Arena *arena;
    ARRAY(LoadedFile *) files;
    uint32_t ever_loaded;
    uint32_t *known_after;    /* by symbol: how many were loaded when one first had it, or 0 */
    uint32_t *answered_after; /* by symbol: how many were loaded when an answer last moved it */
    Indices unmet;            /* the symbols that did not get their values from the first file */
    bool is_exact;            /* that file had a line for each saved symbol, and nothing else */
} Record;

/* Adds a file that the engine has just taken. `dropped` has the offers that were left out. */
void record_add(Record *record, const Engine *engine, LoadedFile blank, const Items *items,
                const Requests *dropped);

/* Forgets the files in an arena that is about to be freed. */
void record_forget(Record *record, const Arena *arena);

/* As if only the first so many files had ever been loaded. It needs no memory. */
void record_abandon(Record *record, const Rulebase *rulebase, uint32_t loaded);

/* Whether files have been loaded, and none of them has had the symbol. */
static inline bool record_lacks(const Record *record, SymbolId symbol)
{
    return record->ever_loaded > 0 && record->known_after[symbol] == 0;
}

/* Notes an answer or a reset; or all that the latest transaction set or changed. */
void record_answer(const Record *record, SymbolId symbol);
void record_transaction(const Record *record, const Engine *engine);

/* The file that has a line in that source, which may be one that it includes; or NULL. */
const LoadedFile *record_file_of(const Record *record, const Source *source);

/* Whether a line gives its symbol a value, as opposed to only listing one. */
static inline bool line_is_answer(const Line *line)
{
    return line->role <= ROLE_DEFAULT;
}

static inline Request line_as_request(const Line *line)
{
    return (Request){line->symbol, line->value,    REQUEST_OFFER,
                     true,         line->position, line->dropped_for};
}

#endif
