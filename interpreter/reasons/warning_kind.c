#include "interpreter/reasons/warning_kind.h"

#include "common/text.h"

const char *const warning_kind_names[WARNING_KIND_COUNT] = {
    [WARNING_NONE] = "",
    [WARNING_UNKNOWN_NAME] = "unknown-name",
    [WARNING_MALFORMED] = "malformed",
    [WARNING_WRONG_TYPE] = "wrong-type",
    [WARNING_DOUBTFUL] = "doubtful",
    [WARNING_SET_TWICE] = "set-twice",
    [WARNING_COMMENT] = "comment",
    [WARNING_LOST] = "lost",
    [WARNING_UNDONE] = "undone",
    [WARNING_NO_PLAN] = "no-plan",
    [WARNING_UNMET_DEPENDENCY] = "unmet-dependency",
    [WARNING_BROKEN_RULE] = "broken-rule",
};

WarningKind warning_kind_find(const char *name, size_t length)
{
    for (WarningKind kind = WARNING_NONE + 1; kind < WARNING_KIND_COUNT; kind++)
        if (text_is(name, length, warning_kind_names[kind]))
            return kind;
    return WARNING_NONE;
}
