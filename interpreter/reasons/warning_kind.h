/* The kinds of warning. Each has a name, which the warning shows and --ignore takes. */
#ifndef INTERPRETER_REASONS_WARNING_KIND_H
#define INTERPRETER_REASONS_WARNING_KIND_H

#include "common/base.h"

typedef enum {
    WARNING_NONE,
    WARNING_UNKNOWN_NAME,
    WARNING_MALFORMED,
    WARNING_WRONG_TYPE,
    WARNING_DOUBTFUL,
    WARNING_SET_TWICE,
    WARNING_COMMENT,
    WARNING_LOST,
    WARNING_UNDONE,
    WARNING_NO_PLAN,
    WARNING_UNMET_DEPENDENCY,
    WARNING_BROKEN_RULE,
    WARNING_KIND_COUNT,
} WarningKind;

extern const char *const warning_kind_names[WARNING_KIND_COUNT];

/* Whether it is about how a file is written, whatever the rules make of its values. */
static inline bool warning_kind_is_of_reading(WarningKind kind)
{
    return kind < WARNING_LOST;
}

/* WARNING_NONE if no kind has that name. */
WarningKind warning_kind_find(const char *name, size_t length);

#endif
