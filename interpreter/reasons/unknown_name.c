#include "interpreter/reasons/unknown_name.h"

#include <strings.h>

enum { MOST_MEMBERS_SHOWN = 8 };

/* The members of the choice with that name in any letter case, over all its definitions. */
static Indices members_of(const Rulebase *rulebase, Arena *arena, const char *name)
{
    const char *bare = rulebase_without_prefix(rulebase, name);
    Indices members = {0};
    for (EntryId choice = 0; choice < rulebase->entries.count && *name; choice++) {
        const Entry *entry = rulebase_entry(rulebase, choice);
        /* A choice without a title has no name, and asking would unpack all the details. */
        if (entry->kind != ENTRY_CHOICE || !entry->title)
            continue;
        if (strcasecmp(bare, rulebase_prose(rulebase, rulebase_caption(rulebase, choice)->name)) !=
            0)
            continue;
        member_each (member, rulebase, choice)
            array_push(arena, &members, member.symbol);
    }
    return members;
}

/* The settings are spelt as the name was, with the prefix or without. */
static void add_members(Buffer *text, const Rulebase *rulebase, const char *name,
                        const Indices *members)
{
    const int prefix_length = (int)(rulebase_without_prefix(rulebase, name) - name);
    buffer_add(text, "; it is a choice, so set one of its members: ");
    for (uint32_t at = 0; at < members->count && at < MOST_MEMBERS_SHOWN; at++) {
        if (at > 0)
            buffer_add(text, at + 1 == members->count ? " or " : ", ");
        buffer_format(text, "%.*s%s=y", prefix_length, name,
                      rulebase_symbol_name(rulebase, members->items[at]));
    }
    if (members->count > MOST_MEMBERS_SHOWN)
        buffer_format(text, " or one of %u more", members->count - MOST_MEMBERS_SHOWN);
}

const char *unknown_name_message(const Rulebase *rulebase, Arena *arena, const char *name,
                                 const Remark *use)
{
    Buffer text = {.arena = arena};
    buffer_format(&text, "there is no symbol '%s'", name);
    const Indices members = members_of(rulebase, arena, name);
    if (members.count > 0) {
        add_members(&text, rulebase, name, &members);
        return buffer_text(&text);
    }
    if (use)
        buffer_format(&text, "; it is used at %s:%u, but defined nowhere",
                      rulebase_prose(rulebase, use->place.file), use->place.line);
    const SymbolId near = rulebase_suggest(rulebase, name);
    if (near != NONE)
        buffer_format(&text, "; did you mean '%s'?", rulebase_symbol_name(rulebase, near));
    return buffer_text(&text);
}
