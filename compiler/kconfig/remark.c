#include "compiler/kconfig/remark.h"

void remark_add(Remarks *remarks, SourceRemark remark)
{
    array_push(remarks->arena, &remarks->list, remark);
    if (remarks->are_shown && remark.kind != REMARK_UNDEFINED_NAME)
        diagnostics_warning(remarks->diagnostics, remark.position, "%s", remark.text);
}

void remark_doubt(Remarks *remarks, Position at, const char *format, ...)
{
    Buffer text = {.arena = remarks->arena};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&text, format, arguments);
    va_end(arguments);
    remark_add(remarks, (SourceRemark){REMARK_DOUBT, NONE, at, buffer_text(&text)});
}
