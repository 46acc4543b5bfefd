#include "interpreter/reasons/unknown_name.h"

const char *unknown_name_message(const Rulebase *rulebase, Arena *arena, const char *name,
                                 const Remark *use)
{
    const SymbolId near = rulebase_suggest(rulebase, name);
    Buffer text = {.arena = arena};
    buffer_format(&text, "there is no symbol '%s'", name);
    if (use)
        buffer_format(&text, "; it is used at %s:%u, but defined nowhere",
                      rulebase_prose(rulebase, use->place.file), use->place.line);
    if (near != NONE)
        buffer_format(&text, "; did you mean '%s'?", rulebase_symbol_name(rulebase, near));
    return buffer_text(&text);
}
