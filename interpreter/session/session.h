/*
 * A session: the one controller. Batch mode and every front end answer, load, plan, undo and save
 * only through here, so the same answers give the same files in all of them. What they browse is in
 * outline.h and in views/.
 *
 * A call that returns a report always returns. If memory runs out or a section of the rulebase
 * proves damaged, the report says so, and the configuration is as it was. The report is valid until
 * the next such call ends. After a failure, as after a refusal, nothing can be redone.
 *
 * Functions that take an arena only read. They can be abandoned like any allocation, and leave the
 * session sound if they are. Sessions share nothing, as long as each has a rulebase of its own.
 */
#ifndef INTERPRETER_SESSION_SESSION_H
#define INTERPRETER_SESSION_SESSION_H

#include "interpreter/engine/engine.h"
#include "interpreter/session/destinations.h"
#include "interpreter/session/report.h"

/* How many plans may be asked for at once. */
enum { LIMIT_PLANS = 1000 };

typedef struct {
    Destinations destinations;
    const char *banner;        /* NULL for the rulebase's own */
    const char *rulebase_path; /* which no output may replace; or NULL */
    const Engine *replaced;    /* by the files that are being loaded; or NULL */
    bool for_make;             /* a Makefile includes the configuration */
    bool durable;              /* saving flushes to disk */
    bool keeps_old; /* a configuration that saving replaces is kept, with .old after its name */
    bool expects_unknown; /* a name in a file that the rules lack is a note, not a warning */
    bool
        keeps_idle_steps; /* a change that needed nothing done is still one for undo to take back */
    bool as_is;
    bool fixes;             /* apply a plan wherever one is needed, without asking */
    uint32_t plans_to_list; /* for each of the first settings that needs one; none is applied */
    Strings avoided;        /* the names of symbols that a plan changes only as a last resort */
    bool strict;            /* warnings are errors */
    uint32_t ignored;       /* a bit for each WarningKind that is not reported */
    bool show_suppressed;
    bool only_new; /* ask only what the loaded files lack */
    bool verbose;  /* never cut a list short */
} SessionOptions;

typedef struct {
    Arena *arena;
    const Rulebase *rulebase;
    const Engine *engine; /* to read values from */
    SessionOptions options;
    struct SessionState *state;
    struct SearchIndex **search_index; /* where views/search.h keeps its index, once it has one */
} Session;

/* A session lives in an arena of its own, beneath `parent`. Opening may be abandoned. */
Session *session_open(Arena *parent, const Rulebase *rulebase, SessionOptions options);
void session_close(Session *session);

typedef struct {
    SymbolId symbol;
    const char *text; /* the value, as a user types it */
} TypedAnswer;

typedef ARRAY(TypedAnswer) TypedAnswers;

/* An answer, as a front end has it. */
typedef struct {
    SymbolId symbol;
    Value value;
    const char *text; /* if it is not NULL, the value is read from this */
    bool freezes;
    bool wants_view; /* if the symbol is hidden, a plan should bring it into view first */
    uint32_t where;  /* the front end's own note of the place, which undo and redo give back */
} Reply;

const Report *session_answer(Session *session, Reply reply);

/* Forgets the answer to a symbol, or to its whole choice, so that the default applies again. */
const Report *session_reset(Session *session, SymbolId symbol, uint32_t where);

/*
 * After OUTCOME_BLOCKED: looks for other answers that let that one hold. Each further call gives
 * the next best plan. When there is none left it is refused, and the call after that starts over.
 */
const Report *session_plan(Session *session);

/* After OUTCOME_PLANNED: gives the answers of the latest plan, as one step. */
const Report *session_apply_plan(Session *session);

/* The answer that those two are about. */
Assignment session_blocked_answer(const Session *session);

/* Loads a saved file as one step. Standard input belongs to the front end, so "-" is an error. */
const Report *session_load(Session *session, const char *path, bool freeze, uint32_t where);

/* Each fails, with no event, if there is no step to take. */
const Report *session_undo(Session *session);
const Report *session_redo(Session *session);
bool session_can_undo(const Session *session);
bool session_can_redo(const Session *session);

typedef enum {
    SAVE_AND_GO_ON, /* standard output can be written only once, so this refuses it */
    SAVE_AND_END,
    SAVE_COPY, /* only the configuration, to `path`; the destinations stay, if there are any */
} SaveKind;

/*
 * Checks every rule, and writes all the destinations or none. A `path` that is not NULL takes the
 * place of the configuration's, from now on if all goes well.
 */
const Report *session_save(Session *session, const char *path, SaveKind kind);

/* The same for other destinations, just this once. None may be standard output. */
const Report *session_save_to(Session *session, const Destinations *to);

/* The file to suggest for loading or saving. */
const char *session_usual_file(const Session *session);

/* Whether any value has changed since the last load or save. */
bool session_has_unsaved_changes(const Session *session);

/* The value that a symbol had when the settings at the start had been loaded. */
Value session_original_value(const Session *session, SymbolId symbol);

/* Whether quitting would lose anything: the files that it is to write differ from what it holds. */
bool session_needs_saving(const Session *session, Arena *arena);

/* Whether a file was loaded that lacked the symbol, and it has not been answered since. */
bool session_is_new(const Session *session, SymbolId symbol);

/* The same, for only the questions that are visible. */
bool session_is_new_question(const Session *session, SymbolId symbol);

/* Explains the named symbols, with one event for each. JSON that is saved later has them too. */
const Report *session_why(Session *session, const Strings *names);

/* A symbol's whole explanation, or only the chief reason for its value; and what hides an entry. */
Reason session_explain(const Session *session, Arena *arena, SymbolId symbol);
Reason session_chief_cause(const Session *session, Arena *arena, SymbolId symbol);
Reasons session_hiding_causes(const Session *session, Arena *arena, EntryId entry);

/* The message for a name that the rules lack, with the one that it may stand for. */
const char *session_unknown_name(const Session *session, Arena *arena, const char *name);

#endif
