#include "compiler/depfile.h"

#include "common/freshness.h"
#include "common/text.h"

#include <string.h>

/* What a backslash protects from make, on each side of a rule's colon. */
static const char special_in_target[] = " \t#:";
static const char special_in_prerequisite[] = " \t#:|";

static void add_path(Buffer *out, const char *path, const char *special)
{
    size_t backslashes = 0; /* just before this character */
    for (; *path; path++) {
        if (strchr(special, *path))
            buffer_repeat(out, '\\', backslashes + 1);
        if (*path == '$')
            buffer_put(out, '$');
        /* Nothing protects a line break, but a wildcard matches it. */
        buffer_put(out, (char)(*path == '\n' ? '?' : *path));
        backslashes = *path == '\\' ? backslashes + 1 : 0;
    }
}

/* make takes a name for a pattern first, and for itself only if that matches nothing. */
static bool matches_only_others(Arena *arena, const char *path)
{
    Strings matches = {0};
    freshness_expand(arena, path, &matches);
    array_each (const char *const, match, &matches)
        if (strcmp(*match, path) == 0)
            return false;
    return matches.count > 0;
}

static const char *last_character(const char *path)
{
    return *path ? path + strlen(path) - 1 : path;
}

/* Each of the next three gives the character of a path that is misread, or NULL. */

static const char *misread_by_make(Arena *arena, const char *path)
{
    const char *last = last_character(path);
    const char *wildcard = strpbrk(path, "*?[");
    if (*path == '~')
        return path;
    if (*last && strchr("\\& \t", *last))
        return last;
    if (*last == ')' && strchr(path, '(')) /* a member of an archive */
        return last;
    if (wildcard && matches_only_others(arena, path))
        return wildcard;
    return strpbrk(path, "=;");
}

static const char *misread_by_make_as_target(const char *path)
{
    return strpbrk(path, "%\t");
}

static const char *misread_by_ninja(const char *path)
{
    const char *last = last_character(path);
    if (*last == '\\' || *last == ':')
        return last;
    for (const char *at = path; *at; at++) {
        if ((unsigned char)*at < ' ' || strchr("\"&'*;<>?^`|\x7f", *at))
            return at;
        if (*at == '\\' && strchr("#:$", at[1]))
            return at;
    }
    return NULL;
}

/* One odd folder is in the name of every file beneath it, so each kind of trouble is told once. */
typedef struct {
    Severity severity;
    const char *consequence;
    bool is_told;
} Trouble;

static void tell(Diagnostics *diagnostics, Trouble *trouble, const char *path, const char *culprit)
{
    if (!culprit || trouble->is_told)
        return;
    trouble->is_told = true;
    const char *character = (unsigned char)*culprit < ' '
                                ? text_name_character(diagnostics->arena, culprit)
                                : string_format(diagnostics->arena, "'%c'", *culprit);
    const char *text =
        string_format(diagnostics->arena, "a depfile cannot escape the %s in %s, so %s", character,
                      path, trouble->consequence);
    if (trouble->severity == SEVERITY_WARNING)
        diagnostics_warning(diagnostics, NOWHERE, "%s", text);
    else
        diagnostics_note(diagnostics, NOWHERE, "%s", text);
}

void depfile_write(const Strings *files, const char *target, Buffer *out, Diagnostics *diagnostics)
{
    Arena *arena = out->arena;
    Trouble for_make = {SEVERITY_WARNING,
                        .consequence = "make may not see that the rulebase is old"};
    Trouble on_removal = {SEVERITY_NOTE, .consequence = "make will stop if that file is removed"};
    Trouble for_ninja = {SEVERITY_NOTE, .consequence = "ninja may misread that name"};
    tell(diagnostics, &for_make, target, misread_by_make(arena, target));
    tell(diagnostics, &for_make, target, misread_by_make_as_target(target));
    tell(diagnostics, &for_ninja, target, misread_by_ninja(target));
    if (strchr(target, ';')) /* make would run what follows it as a command */
        return;
    add_path(out, target, special_in_target);
    buffer_put(out, ':');

    /* Each file also gets an empty rule, so that make survives its removal. */
    Buffer empty_rules = {.arena = arena};
    array_each (const char *const, path, files) {
        if (strcmp(*path, "-") == 0)
            continue;
        const char *make_culprit = misread_by_make(arena, *path);
        const char *ninja_culprit = misread_by_ninja(*path);
        tell(diagnostics, &for_make, *path, make_culprit);
        tell(diagnostics, &for_ninja, *path, ninja_culprit);
        /* A name that serves neither could only spoil the rule for the others. */
        if (make_culprit && ninja_culprit)
            continue;
        tell(diagnostics, &on_removal, *path, misread_by_make_as_target(*path));
        buffer_add(out, " \\\n  ");
        add_path(out, *path, special_in_prerequisite);
        buffer_put(&empty_rules, '\n');
        add_path(&empty_rules, *path, special_in_target);
        buffer_add(&empty_rules, ":\n");
    }
    buffer_format(out, "\n%s", buffer_text(&empty_rules));
}
