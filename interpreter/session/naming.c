#include "interpreter/session/naming.h"

#include "common/text.h"
#include "interpreter/reasons/unknown_name.h"
#include "interpreter/session/call.h"

#include <string.h>

const char *session_unknown_name(const Session *session, Arena *arena, const char *name)
{
    const Rulebase *rulebase = session->rulebase;
    const char *prefix = rulebase_name(rulebase, rulebase->heading.prefix);
    const char *bare = name + (text_starts_with(name, prefix) ? strlen(prefix) : 0);
    return unknown_name_message(rulebase, arena, name,
                                rulebase_find_undefined(rulebase, bare, strlen(bare)));
}

SymbolId naming_find(Session *session, const char *name)
{
    Arena *arena = session->state->scratch;
    const SymbolId symbol = rulebase_find(session->rulebase, name, strlen(name));
    if (symbol != NONE)
        return symbol;
    const Rename *rename = rulebase_find_rename(session->rulebase, name, strlen(name));
    if (!rename) {
        call_message(session, SEVERITY_ERROR, NOWHERE, "%s",
                     session_unknown_name(session, arena, name));
        return NONE;
    }
    call_message(session, SEVERITY_NOTE, NOWHERE, "%s",
                 format_rename_note(arena, session->rulebase, rename, NOWHERE).text);
    return rename->symbol;
}
