/*
 * Warnings about what a project's unchanged rules may well hold. Whoever builds the project cannot
 * mend its rules, so there they are shown only with -v. All are kept in the rulebase, for cmlcheck.
 */
#ifndef COMPILER_KCONFIG_REMARK_H
#define COMPILER_KCONFIG_REMARK_H

#include "common/diagnostics.h"
#include "common/model/rulebase.h"

typedef struct {
    RemarkKind kind;
    uint32_t config; /* whose definition it is in, or NONE */
    Position position;
    const char *text;
} SourceRemark;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    bool shows_all;    /* the rules are in no known dialect */
    bool shows_losses; /* they are no known project's, whatever their dialect */
    ARRAY(SourceRemark) list;
} Remarks;

/* Keeps the text itself. Undefined names are never shown, since large trees have thousands. */
void remark_add(Remarks *remarks, SourceRemark remark);

/* Adds a REMARK_DOUBT or a REMARK_LOSS that belongs to no symbol. */
void remark_at(Remarks *remarks, RemarkKind kind, Position at, const char *format, ...)
    PRINTF_LIKE(4, 5);

#endif
