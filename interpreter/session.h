/*
 * A session: an engine, with what every front end does around it. Batch mode and the dialogues
 * answer, load and save only through here, so the same answers give the same files in all.
 *
 * Problems go to the Diagnostics that each call is given, so a front end can show them its own way.
 */
#ifndef INTERPRETER_SESSION_H
#define INTERPRETER_SESSION_H

#include "common/program.h"
#include "interpreter/engine/explain.h"
#include "interpreter/files/format.h"

/* Where to save. Each may be NULL. */
typedef struct {
    const char *defconfig;
    const char *macrofile;
    const char *json;
    const char *minimal;
} Destinations;

typedef struct {
    Arena *arena;
    const Rulebase *rulebase;
    const Format *format;
    Engine *engine;
    Explainer explainer;

    Destinations destinations;
    const char *banner;
    bool as_is;
    bool fixes; /* apply a plan wherever one is needed, without asking */
    bool show_suppressed;
    bool only_new; /* ask only what the loaded files lack */
    bool verbose;  /* never cut a list of messages short */

    bool *is_known;     /* by symbol: a loaded file had it. NULL until one is loaded */
    Value *baseline;    /* by symbol: its value when last loaded or saved */
    Requests offers;    /* from files, and not yet checked for having taken effect */
    uint32_t *offer_of; /* by symbol: its latest in that list, or NONE if it is excused */
    Items not_set;      /* likewise, their "is not set" comments */
} Session;

Session *session_create(Arena *arena, const Rulebase *rulebase, bool as_is);

const char *session_suggest(const Session *session, const char *name);

/* Looks a name up. Reports an unknown one, with the nearest, and returns NONE. */
SymbolId session_find(const Session *session, const char *name, Diagnostics *diagnostics);

/* Reads a value for a symbol. Reports one that it cannot have, and returns NONE. */
Value session_parse(const Session *session, SymbolId symbol, const char *text,
                    Diagnostics *diagnostics);

/* Gives one answer. Reports a refusal, which changes nothing, and returns false. */
bool session_answer(Session *session, Request request, Diagnostics *diagnostics);

/* What else the latest answer, load, undo or redo changed: lines of "NAME=value: cause". */
Strings session_side_effects(const Session *session);

/*
 * Loads a saved file as one undoable step. On any status but STATUS_DONE nothing has changed.
 * Files that are merged are loaded in turn, and then session_report_offers() is called once.
 */
Status session_load(Session *session, const char *path, bool freeze, Diagnostics *diagnostics);

/* Takes the symbols that the latest commit set or changed out of that report. */
void session_excuse_offers(Session *session);

/* Warns of each loaded value that did not take effect. */
void session_report_offers(Session *session, Diagnostics *diagnostics);

/* Checks every rule, and writes all the files or none. */
Status session_save(Session *session, const Destinations *destinations, Diagnostics *diagnostics);

bool destinations_are_empty(const Destinations *destinations);

/* Whether a file was loaded that lacked the symbol, and it has not been answered since. */
bool session_is_new(const Session *session, SymbolId symbol);

void session_set_baseline(Session *session);
bool session_has_unsaved_changes(const Session *session);

#endif
