/*
 * Why a symbol has its value, or is hidden, as short phrases that cite the rules. Each reason also
 * says where to look next, so explain.h can follow a chain of them back to the answers.
 */
#ifndef INTERPRETER_ENGINE_REASONS_H
#define INTERPRETER_ENGINE_REASONS_H

#include "interpreter/engine/engine.h"

typedef struct {
    const char *text;
    Position position;  /* of the rule or the answer; may be NOWHERE */
    NodeId rests_on[2]; /* the formulas whose values make it so; NODE_N where there is none */
} Reason;

/* `Reasons reasons = {.arena = arena};` is an empty list. */
typedef struct {
    Arena *arena;
    Reason *items;
    uint32_t count;
    uint32_t capacity;
} Reasons;

/* Adds at least one reason, the most telling first. */
void reasons_for_value(const Engine *engine, SymbolId symbol, Reasons *reasons);

/* Adds the conditions of a symbol's entries, or of one entry, that are below `least`. */
void reasons_for_hiding(const Engine *engine, SymbolId symbol, Value least, Reasons *reasons);
void reasons_for_hiding_entry(const Engine *engine, EntryId entry, Value least, Reasons *reasons);

/* Adds at least one reason why a symbol does not have the value that was asked for. */
void reasons_against(const Engine *engine, SymbolId symbol, Value wanted, Reasons *reasons);

/* The rule of a conflict, as a phrase like "the rule 'require A'". */
Reason reason_of_conflict(const Engine *engine, Arena *arena, Conflict conflict);

/* The text followed by its place in brackets. */
const char *reason_with_place(Arena *arena, const Reason *reason);

#endif
