#include "interpreter/check/findings.h"

#include <string.h>

const FindingTraits finding_traits[FINDING_KIND_COUNT] = {
    [FINDING_VOID] = {"void", "No configuration obeys the rules.", false},
    [FINDING_UNMET] = {"unmet", "A select can raise a symbol beyond its dependencies.", false},
    [FINDING_UNDEFINED] = {"undefined", "A name is used, and defined nowhere.", false},
    [FINDING_IGNORED] = {"ignored", "Part of a rule has no effect.", false},
    [FINDING_DEAD] = {"dead", "A symbol can never be on.", true},
    [FINDING_FORCED] = {"forced", "A symbol looks optional, but is on whenever it is shown.", true},
    [FINDING_DEFAULT] = {"default", "A default can never apply.", true},
};

FindingKind finding_kind_named(const char *name)
{
    FindingKind kind = 0;
    while (kind < FINDING_KIND_COUNT && strcmp(name, finding_traits[kind].name) != 0)
        kind++;
    return kind;
}

static const char *copy_text(Arena *arena, const char *text)
{
    return text ? arena_string(arena, text) : NULL;
}

static Position copy_position(Arena *arena, Position at)
{
    return at.source ? source_position_named(arena, arena_string(arena, at.source->name), at.line)
                     : NOWHERE;
}

Finding finding_copy(Arena *arena, const Finding *finding)
{
    Finding copy = {finding->kind,
                    finding->standing,
                    copy_text(arena, finding->symbol),
                    copy_text(arena, finding->selector),
                    copy_text(arena, finding->suggestion),
                    copy_position(arena, finding->position),
                    copy_text(arena, finding->text),
                    .witness = copy_text(arena, finding->witness),
                    .rulebase = copy_text(arena, finding->rulebase),
                    .lack = copy_text(arena, finding->lack)};
    array_each (const Message, note, &finding->notes) {
        const Message own = {note->severity, copy_position(arena, note->position),
                             copy_text(arena, note->text)};
        array_push(arena, &copy.notes, own);
    }
    array_each (const char *const, user, &finding->users)
        array_push(arena, &copy.users, copy_text(arena, *user));
    return copy;
}

/* A symbol has many defaults, and may have many rules that are ignored. The text says which. */
static bool is_told_by_text(const Finding *finding)
{
    return finding->kind == FINDING_DEFAULT || finding->kind == FINDING_IGNORED;
}

const char *finding_fingerprint(Arena *arena, const Finding *finding)
{
    const char *detail = finding->selector ? finding->selector : "";
    if (is_told_by_text(finding))
        detail = finding->text +
                 (text_starts_with(finding->text, FINDING_DOUBT) ? strlen(FINDING_DOUBT) : 0);
    return string_format(arena, "%s %s%s%s", finding_traits[finding->kind].name, finding->symbol,
                         *detail ? " " : "", detail);
}

const char *finding_identity(Arena *arena, const Finding *finding)
{
    const Position at = finding->position;
    const char *fingerprint = finding_fingerprint(arena, finding);
    return at.source && (is_told_by_text(finding) || finding->kind == FINDING_VOID)
               ? string_format(arena, "%s %s:%u", fingerprint, at.source->name, at.line)
               : fingerprint;
}
