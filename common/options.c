#include "common/options.h"

#include "common/text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const Option standard_options[] = {
    {OPTION_HELP, "", "help", NULL, "show this help"},
    {OPTION_VERSION, "V", "version", NULL, "show the version"},
};

typedef struct {
    const Usage *usage;
    const Strings *words;
    uint32_t next;
    Arguments *arguments;
    Diagnostics *diagnostics;
} Parser;

/* The program's options, then the standard ones, then NULL. */
static const Option *option_at(const Usage *usage, size_t at)
{
    if (at < usage->option_count)
        return &usage->options[at];
    at -= usage->option_count;
    return at < COUNT_OF(standard_options) ? &standard_options[at] : NULL;
}

static bool accept(Parser *parser, const Option *option, const char *spelling, const char *value)
{
    if (option->argument && !value && parser->next < parser->words->count)
        value = parser->words->items[parser->next++];
    if (option->argument && !value) {
        diagnostics_error(parser->diagnostics, NOWHERE, "%s needs an argument: %s", spelling,
                          option->argument);
        return false;
    }
    if (!option->argument && value) {
        diagnostics_error(parser->diagnostics, NOWHERE, "%s takes no argument", spelling);
        return false;
    }
    array_push(parser->diagnostics->arena, parser->arguments, (Argument){option->id, value});
    return true;
}

static bool parse_long(Parser *parser, const char *word)
{
    Arena *arena = parser->diagnostics->arena;
    const size_t length = strcspn(word, "=");
    const char *spelling = arena_copy(arena, word, length);
    Suggestion suggestion = {.wanted = spelling};
    const Option *option;
    for (size_t at = 0; (option = option_at(parser->usage, at)); at++) {
        if (!option->name)
            continue;
        if (strcmp(option->name, spelling + 2) == 0)
            return accept(parser, option, spelling, word[length] ? word + length + 1 : NULL);
        suggestion_offer(&suggestion, string_format(arena, "--%s", option->name));
    }
    diagnostics_error(parser->diagnostics, NOWHERE, "unknown option '%s'%s", spelling,
                      suggestion_text(arena, &suggestion));
    return false;
}

static bool parse_letters(Parser *parser, const char *letters)
{
    for (; *letters; letters++) {
        const char spelling[] = {'-', *letters, '\0'};
        const Option *option;
        for (size_t at = 0; (option = option_at(parser->usage, at)); at++)
            if (strchr(option->letters, *letters))
                break;
        if (!option) {
            diagnostics_error(parser->diagnostics, NOWHERE, "unknown option '%s'", spelling);
            return false;
        }
        if (option->argument)
            return accept(parser, option, spelling, letters[1] ? letters + 1 : NULL);
        accept(parser, option, spelling, NULL);
    }
    return true;
}

bool options_parse(const Usage *usage, const Strings *words, Arguments *arguments,
                   Diagnostics *diagnostics)
{
    Parser parser = {usage, words, 0, arguments, diagnostics};
    bool only_operands = false;
    while (parser.next < words->count) {
        const char *word = words->items[parser.next++];
        if (only_operands || word[0] != '-' || word[1] == '\0')
            array_push(diagnostics->arena, arguments, (Argument){OPTION_OPERAND, word});
        else if (strcmp(word, "--") == 0)
            only_operands = true;
        else if (!(word[1] == '-' ? parse_long(&parser, word) : parse_letters(&parser, word + 1)))
            return false;
    }
    return true;
}

static void describe_option(const Option *option, Buffer *out)
{
    enum { HELP_COLUMN = 26 };
    const uint32_t start = out->count;
    const char *separator = "  ";
    for (const char *letter = option->letters; *letter; letter++, separator = ", ")
        buffer_format(out, "%s-%c", separator, *letter);
    if (option->name)
        buffer_format(out, "%s--%s", separator, option->name);
    if (option->argument)
        buffer_format(out, " %s", option->argument);
    const uint32_t width = out->count - start;
    if (width + 2 > HELP_COLUMN)
        buffer_put(out, '\n');
    buffer_repeat(out, ' ', width + 2 > HELP_COLUMN ? HELP_COLUMN : HELP_COLUMN - width);
    buffer_format(out, "%s\n", option->help);
}

void options_describe(const Usage *usage, const char *program, Buffer *out)
{
    buffer_format(out, "Usage: %s %s\n%s\n\n", program, usage->synopsis, usage->summary);
    for (size_t at = 0; option_at(usage, at); at++)
        describe_option(option_at(usage, at), out);
    buffer_format(out, "\nThe manual is in %s(1).\n", program);
}

Strings options_split(Arena *arena, const char *text)
{
    static const char separators[] = " \t\n";
    Strings words = {0};
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        Buffer word = {.arena = arena};
        for (char quote = '\0'; *text && (quote || !strchr(separators, *text)); text++) {
            if (*text == quote)
                quote = '\0';
            else if (!quote && (*text == '"' || *text == '\''))
                quote = *text;
            else if (*text == '\\' && text[1] &&
                     (!quote || (quote == '"' && strchr("\"\\$`", text[1]))))
                buffer_put(&word, *++text);
            else
                buffer_put(&word, *text);
        }
        array_push(arena, &words, buffer_text(&word));
    }
    return words;
}

bool options_number(const char *option, const char *text, uint64_t least, uint64_t most,
                    uint64_t *number, Diagnostics *diagnostics)
{
    char *end;
    errno = 0;
    *number = strtoull(text, &end, 10);
    if (text_is_digit(*text) && !*end && !errno && *number >= least && *number <= most)
        return true;
    diagnostics_error(diagnostics, NOWHERE,
                      "%s takes a number from %" PRIu64 " to %" PRIu64 ", not '%s'", option, least,
                      most, text);
    return false;
}
