/*
 * Warnings that a project's own tool does not give. Whoever builds a known project cannot mend its
 * rules, so there they are shown only with -v. All are kept in the rulebase, for cmlcheck.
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
    bool are_shown;
    ARRAY(SourceRemark) list;
} Remarks;

/* Keeps the text itself. Undefined names are never shown, since large trees have thousands. */
void remark_add(Remarks *remarks, SourceRemark remark);

/* Adds a REMARK_DOUBT that belongs to no symbol. */
void remark_doubt(Remarks *remarks, Position at, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
