#include "interpreter/files/title.h"

#include "common/quote.h"
#include "common/text.h"
#include "interpreter/files/dotconfig.h"

#include <string.h>
#include <strings.h>

/* Linux takes either name of a pair for one folder of arch/, and the title has what was typed. */
static const char *const architectures[][2] = {
    {"x86", "x86_64"},    {"x86", "i386"}, {"sparc", "sparc32"},
    {"sparc", "sparc64"}, {"sh", "sh64"},  {"parisc", "parisc64"},
};

/* Where the title begins: on the line after the notice, among the comments that open a file. */
static const char *find_title(const char *text, uint32_t *line)
{
    enum { LAST_LINE = 10 };
    bool follows_notice = false;
    for (*line = 1; *text == '#' && *line <= LAST_LINE; ++*line) {
        const char *comment = text_skip_blanks(text + 1);
        if (follows_notice)
            return comment;
        follows_notice = text_starts_with(comment, "Automatically generated");
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
    return NULL;
}

static const char *rest_of_line(Arena *arena, const char *text)
{
    return arena_copy(arena, text, strcspn(text, "\n"));
}

static bool has_between_digits(const char *text, char mark)
{
    for (const char *at = strchr(text, mark); at; at = strchr(at + 1, mark))
        if (at > text && text_is_digit(at[-1]) && text_is_digit(at[1]))
            return true;
    return false;
}

/* Such as a date, or the name of a commit. */
static bool has_serial_number(const char *word)
{
    enum { SHORTEST = 6 };
    for (const char *at = word; *at; at += *at != '\0') {
        const size_t length = strspn(at, "0123456789abcdef");
        if (length >= SHORTEST && strcspn(at, "0123456789") < length)
            return true;
        at += length;
    }
    return false;
}

/* After a slash stands an architecture, which may begin with a digit. */
static bool is_version(const char *word, bool follows_slash)
{
    if (has_between_digits(word, '.') || has_serial_number(word) || strchr(word, '$'))
        return true;
    if (follows_slash)
        return false;
    if (*word == '-' || strncasecmp(word, "version", strlen("version")) == 0)
        return true;
    return text_is_digit(word[strspn(word, "(vVr")]);
}

/* The words of a title, less its version and any name in brackets after that. */
static Strings lasting_words(Arena *arena, const char *title)
{
    static const char gaps[] = " \t\n/";
    Strings words = {0};
    for (const char *at = title + strspn(title, gaps); *at; at += strspn(at, gaps)) {
        const char *word = arena_copy(arena, at, strcspn(at, gaps));
        const bool follows_slash = at > title && at[-1] == '/';
        at += strlen(word);
        if (!is_version(word, follows_slash))
            array_push(arena, &words, word);
        else if (text_starts_with(at, " (") && strchr(at, ')'))
            at = strchr(at, ')') + 1;
    }
    return words;
}

static bool mean_the_same(const char *word, const char *other)
{
    for (size_t at = 0; at < COUNT_OF(architectures); at++)
        for (size_t side = 0; side < 2; side++)
            if (strcmp(word, architectures[at][side]) == 0 &&
                strcmp(other, architectures[at][1 - side]) == 0)
                return true;
    return strcasecmp(word, other) == 0;
}

static bool is_among(const Strings *few, const Strings *many)
{
    uint32_t found = 0;
    array_each (const char *const, word, many)
        if (found < few->count && mean_the_same(few->items[found], *word))
            found++;
    return found == few->count;
}

/* A title that only says less, as when a variable in it was not set, does not disagree. */
static bool agree(Arena *arena, const char *title, const char *other)
{
    const Strings words = lasting_words(arena, title);
    const Strings other_words = lasting_words(arena, other);
    return is_among(&words, &other_words) || is_among(&other_words, &words);
}

/* Rules without a title get this one, and older tools wrote the time of day in its place. */
static bool names_nothing(const char *title)
{
    return strcmp(title, "Main menu") == 0 || has_between_digits(title, ':');
}

/* The title as these rules would save it: their dialect's, or their own made fit for a comment. */
static const char *title_as_written(Arena *arena, const Rulebase *rulebase)
{
    const Annotation *heading = dotconfig_annotation(rulebase, SAVING_CONFIG_HEADING);
    uint32_t line;
    const char *title = heading ? find_title(rulebase_name(rulebase, heading->text), &line) : NULL;
    if (title)
        return rest_of_line(arena, title);
    Buffer comment = {.arena = arena};
    quote_comment(&comment, rulebase_name(rulebase, rulebase->heading.banner));
    return buffer_text(&comment);
}

void title_check(Arena *arena, const Rulebase *rulebase, const Source *source, Items *items)
{
    enum { LONGEST_TITLE = 500 };
    uint32_t line;
    const char *start = find_title(source->text, &line);
    if (!start || strcspn(start, "\n") > LONGEST_TITLE)
        return;
    const char *saved = rest_of_line(arena, start);
    const char *own = rulebase_name(rulebase, rulebase->heading.banner);
    if (names_nothing(saved) || names_nothing(own))
        return;
    if (agree(arena, saved, own) || agree(arena, saved, title_as_written(arena, rulebase)))
        return;
    const Position at = {source, line, (uint32_t)(start - source->text)};
    const char *text = string_format(
        arena, "this file was saved for '%s', but the rules are for '%s'", saved, own);
    array_push(arena, items, (Item){ITEM_WARNING, NONE, NONE, at, text});
}
