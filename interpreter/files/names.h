/* The names that programs give for symbols: with the prefix or without, present or old. */
#ifndef INTERPRETER_FILES_NAMES_H
#define INTERPRETER_FILES_NAMES_H

#include "interpreter/reasons/reason.h"

typedef struct {
    SymbolId symbol;      /* or NONE */
    const Rename *rename; /* if the name is an old one; else NULL */
} NamedSymbol;

NamedSymbol names_find(const Rulebase *rulebase, const char *name);

/* A value that was typed for the name, as it would be typed for the symbol. A bad one stays. */
const char *names_answer(const Rulebase *rulebase, NamedSymbol named, const char *text);

/* The message that tells what an old name now is. */
Reason names_rename_note(Arena *arena, const Rulebase *rulebase, const Rename *rename);

#endif
