#include "interpreter/files/names.h"

#include "interpreter/files/format.h"

#include <string.h>

NamedSymbol names_find(const Rulebase *rulebase, const char *name)
{
    const Rename *rename = rulebase_find_rename(rulebase, name, strlen(name));
    if (rename)
        return (NamedSymbol){rename->symbol, rename};
    return (NamedSymbol){rulebase_find(rulebase, name, strlen(name)), NULL};
}

const char *names_answer(const Rulebase *rulebase, NamedSymbol named, const char *text)
{
    if (!named.rename || !named.rename->is_inverted)
        return text;
    Value value;
    if (format_of(rulebase)->parse_value(rulebase, named.symbol, text, &value))
        return text;
    return rename_value(named.rename, value) == VALUE_Y ? "y" : "n";
}

Reason names_rename_note(Arena *arena, const Rulebase *rulebase, const Rename *rename)
{
    Reason note = reason_about(REASON_MESSAGE, NONE, NONE, NOWHERE);
    note.text = rulebase_describe_rename(arena, rulebase, rename);
    return note;
}
