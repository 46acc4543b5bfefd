/* The inside of a session. Nothing outside this folder includes it. */
#ifndef INTERPRETER_SESSION_STATE_H
#define INTERPRETER_SESSION_STATE_H

#include "interpreter/files/format.h"
#include "interpreter/loading/record.h"
#include "interpreter/reasons/citation.h"
#include "interpreter/session/session.h"
#include "interpreter/solver/planner/aim.h"

typedef struct {
    Step step;
    Arena *arena; /* of the file that it loaded, which its answers cite; or NULL */
} HistoryEntry;

typedef enum { INPUT_PLAIN, INPUT_BASE, INPUT_INCLUDED } InputUse;

/* A file that was loaded, which only the same kind of file may replace. */
typedef struct {
    const char *path;
    InputUse use;
    bool is_gzip;
} InputFile;

/* The answer that was blocked, and the plans that were found for it. */
typedef struct {
    Request request; /* its symbol is NONE if there is none */
    uint32_t where;
    bool was_tried;   /* one that was merely hidden has not been put to the engine */
    Arena *arena;     /* of the plans; or NULL */
    AnswerSets plans; /* the last is on offer */
} Blocked;

/* The plans that a program was last shown, and the answers that they are for. */
typedef struct {
    Arena *arena; /* or NULL */
    Requests settings;
    AnswerSets plans; /* a step empties this, since they were made for what came before it */
} Proposals;

typedef struct SessionState {
    Engine *engine;
    const Format *format;
    Walker *walker;
    ARRAY(HistoryEntry) history; /* one for each of the engine's steps, undone ones included */
    Record record;
    ARRAY(InputFile) inputs;
    Blocked blocked;
    Proposals proposals;
    Value *baseline;   /* by symbol: its value when last loaded or saved */
    Value *original;   /* by symbol: its value as loaded at the start */
    Indices explained; /* the symbols whose explanations go into JSON */

    Arena *scratch; /* of the call in hand, and of its report */
    Arena *input;   /* of a file that this call has read, until a step takes it over */
    Report report;
    uint32_t errors;      /* among the report's events */
    Event failure;        /* the report's only event, if the call is abandoned */
    uint32_t sound_steps; /* how many steps the engine had when the call began */
    bool needs_recovery;
} SessionState;

static inline Explainer state_explainer(const Session *session, Arena *arena)
{
    return (Explainer){arena, session->engine, session->rulebase, .walker = session->state->walker};
}

#endif
