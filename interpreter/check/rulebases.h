/* The rulebases of one run: the same rules, compiled for several architectures or toolchains. */
#ifndef INTERPRETER_CHECK_RULEBASES_H
#define INTERPRETER_CHECK_RULEBASES_H

#include "common/diagnostics.h"
#include "common/model/rulebase.h"

typedef struct {
    const Rulebase **items;
    const char *const *paths;
    uint32_t count;
} Rulebases;

/* Reports one that cannot be read, and returns false. */
bool rulebases_load(Arena *arena, const Strings *paths, Rulebases *rulebases,
                    Diagnostics *diagnostics);

/* Whether any has a symbol of just that name. */
bool rulebases_define(const Rulebases *rulebases, const char *name);

#endif
