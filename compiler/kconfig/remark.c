#include "compiler/kconfig/remark.h"

void remark_add(Remarks *remarks, SourceRemark remark)
{
    array_push(remarks->arena, &remarks->list, remark);
    if (remark.kind == REMARK_LOSS ? remarks->shows_losses
                                   : remarks->shows_all && remark.kind != REMARK_UNDEFINED_NAME)
        diagnostics_warning(remarks->diagnostics, remark.position, "%s", remark.text);
}

void remark_at(Remarks *remarks, RemarkKind kind, Position at, const char *format, ...)
{
    Buffer text = {.arena = remarks->arena};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&text, format, arguments);
    va_end(arguments);
    remark_add(remarks, (SourceRemark){kind, NONE, at, buffer_text(&text)});
}
