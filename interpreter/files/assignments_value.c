/* The right side of an assignment: where it ends, what its quotes hold, and what value that is. */
#include "interpreter/files/assignments_scanner.h"

#include <string.h>
#include <strings.h>

static const char *parse_trit(Type type, const char *text, Value *value)
{
    static const struct {
        const char *word;
        Value value;
    } words[] = {{"y", VALUE_Y},  {"n", VALUE_N},    {"m", VALUE_M},    {"yes", VALUE_Y},
                 {"no", VALUE_N}, {"true", VALUE_Y}, {"false", VALUE_N}};
    for (size_t at = 0; at < COUNT_OF(words); at++) {
        *value = words[at].value;
        if ((*text | ('a' ^ 'A')) == *words[at].word && strcasecmp(text, words[at].word) == 0 &&
            (*value != VALUE_M || type == TYPE_TRIT))
            return NULL;
    }
    return type == TYPE_TRIT ? "it takes y, m or n" : "it takes y or n";
}

static const char *parse_number(Values *values, Type type, const char *text, bool keep_spelling,
                                Value *value)
{
    const char *digits = text + (*text == '-' || *text == '+');
    const bool has_mark = digits[0] == '0' && (digits[1] == 'x' || digits[1] == 'X');
    Datum datum = {.kind = DATUM_NUMBER};
    const NumberStatus status =
        number_parse(text, type == TYPE_HEX || has_mark ? 16 : 10, &datum.number);
    if (status == NUMBER_TOO_LARGE)
        return "the number does not fit in 64 bits";
    if (status == NUMBER_MALFORMED)
        return type == TYPE_HEX ? "it takes a hexadecimal number" : "it takes a whole number";
    /* A decimal is always respelt, since C would read a leading zero as octal. */
    Buffer respelt = {.arena = values->arena};
    if (keep_spelling && (type != TYPE_HEX || digits != text))
        number_format(&respelt, datum.number, type == TYPE_HEX);
    if (keep_spelling)
        datum.text = respelt.count > 0 ? buffer_text(&respelt) : text;
    *value = value_intern(values, datum);
    return NULL;
}

const char *assignments_parse_value(const Rulebase *rulebase, SymbolId symbol, const char *text,
                                    bool keep_spelling, Value *value)
{
    const Type type = rulebase_symbol(rulebase, symbol)->type;
    if (type_is_logical(type))
        return parse_trit(type, text, value);
    if (type_is_numeric(type))
        return parse_number(rulebase->values, type, text, keep_spelling, value);
    if (strchr(text, '\r'))
        return "a carriage return would not survive being saved";
    *value = value_of_text(rulebase->values, text);
    return NULL;
}

static bool is_quote(char c)
{
    return c == '"' || c == '\'';
}

static const char *find_typographic_quote(const char *start, const char *end)
{
    for (const char *at = start; at < end; at++)
        if (text_is_typographic_quote(at))
            return at;
    return NULL;
}

static void copy(Scanner *scanner, const char *start, const char *end)
{
    while (start < end)
        start = source_copy_character(scanner->source, start, &scanner->value);
}

/*
 * Appends what the quotes at `at` hold. Returns where they end, or NULL if they do not. Sets
 * `needless` to the first backslash that is dropped although it had nothing to protect.
 */
static const char *scan_quoted(Scanner *scanner, const char *at, const char **needless)
{
    const bool like_shell = scanner->syntax.like_shell;
    const char quote = *at++;
    while (*at != quote) {
        if (*at == '\0' || (*at == '\n' && !like_shell))
            return NULL;
        const bool escapes = *at == '\\' && quote == '"' && at[1] != '\0' &&
                             (like_shell ? strchr("\"\\$`\n", at[1]) != NULL : at[1] != '\n');
        if (escapes && !like_shell && !*needless && !strchr("\"'\\", at[1]))
            *needless = at;
        at += escapes;
        at = escapes && *at == '\n' ? at + 1
                                    : source_copy_character(scanner->source, at, &scanner->value);
    }
    return at + 1;
}

/* Pieces in quotes, and escaped characters between them, make one value as they do in sh. */
static const char *scan_pieces(Scanner *scanner, const char *at, const char **needless)
{
    while (at && (is_quote(*at) || (*at == '\\' && at[1] && at[1] != '\n')))
        at = *at == '\\' ? source_copy_character(scanner->source, at + 1, &scanner->value)
                         : scan_quoted(scanner, at, needless);
    return at;
}

/* To the quote that ends the line, or else to the last one that only a comment follows. */
static const char *scan_verbatim(Scanner *scanner, const char *start)
{
    const char *closing = NULL;
    for (const char *at = start + 1; *at && *at != '\n'; at++)
        closing = *at == '"' && (!closing || scanner_ends_line(at + 1)) ? at : closing;
    if (closing)
        copy(scanner, start + 1, closing);
    return closing ? closing + 1 : NULL;
}

static void trim_end(Buffer *text)
{
    while (text->count > 0 && text_is_blank(array_last(text)))
        text->count--;
}

/* Backslashes pair off before a `#` or a line break, and an odd one protects that. */
static const char *scan_backslashes_for_make(const char *at, Buffer *value)
{
    const size_t count = strspn(at, "\\");
    const char *next = at + count;
    const bool is_special = *next == '#' || (*next == '\n' && count % 2 == 1);
    buffer_repeat(value, '\\', is_special ? count / 2 : count);
    if (!is_special || count % 2 == 0)
        return next;
    if (*next == '\n')
        trim_end(value);
    buffer_put(value, *next == '#' ? '#' : ' ');
    return *next == '#' ? next + 1 : text_skip_blanks(next + 1);
}

static const char *scan_for_make(Scanner *scanner, const char *at)
{
    while (*at && *at != '\n' && *at != '#')
        at = *at == '\\' ? scan_backslashes_for_make(at, &scanner->value)
                         : source_copy_character(scanner->source, at, &scanner->value);
    if (*at == '#')
        trim_end(&scanner->value);
    return at;
}

/* A bare string may have spaces, and the `#` and `//` of a web address. */
static bool ends_bare_string(const char *at)
{
    const char *next = text_skip_spaces(at);
    return scanner_ends_line(at) && *next != '/' && *at != '#';
}

static const char *scan_bare(Scanner *scanner, const char *after_sign, Type type)
{
    const bool is_text = type == TYPE_STRING || type == TYPE_DATA;
    bool (*const ends)(const char *) = is_text ? ends_bare_string : scanner_ends_line;
    const char *start = text_skip_spaces(after_sign);
    if (ends(after_sign))
        return start;
    const char *end = start;
    while (!ends(end))
        end = text_skip_spaces(end) + 1;
    copy(scanner, start, end);
    return end;
}

/* Reports what follows a whole value. Returns whether the value counts all the same. */
static bool forgive_tail(Scanner *scanner, const char *tail, const char *after_what)
{
    const bool forgives = scanner->syntax.forgives_tails;
    const char *cause = scanner_find_glued_setting(scanner, tail - 1) == tail
                            ? "another setting is glued to this one, with no line break"
                            : string_format(scanner->arena, "there is more after %s", after_what);
    scanner_report(scanner, forgives ? ITEM_WARNING : ITEM_MALFORMED, tail, "%s%s", cause,
                   forgives ? "; the rest of the line is left out" : "");
    return forgives;
}

/* Whether `start` has y, m or n, and then something that is no part of a longer word. */
static bool is_trit_with_tail(const Scanner *scanner, const char *start)
{
    return *start && strchr("ymn", *start) && !scanner_ends_line(start + 1) &&
           ((text_is_ascii(start[1]) && !text_is_word(start[1])) ||
            scanner_find_glued_setting(scanner, start) == start + 1);
}

/* A string may span lines, so a quote on a later one can close what this one was meant to. */
static void note_false_closing_quote(Scanner *scanner, const char *start, const char *line_end)
{
    const char *quote = text_find_outer_quote(start, (size_t)(line_end - start));
    if (quote && quote == find_typographic_quote(start, line_end))
        scanner_report(scanner, ITEM_NOTE, quote,
                       "a typographic quote closes nothing, so this string goes on below");
}

static const char *finish_quoted(Scanner *scanner, const char *start, const char *end)
{
    const char *line_end = start + strcspn(start, "\n");
    if (end && scanner_ends_line(end)) {
        if (end > line_end)
            note_false_closing_quote(scanner, start, line_end);
        return end;
    }
    if (end && end <= line_end)
        return forgive_tail(scanner, end, "the closing quote") ? end : NULL;
    const char *typographic = find_typographic_quote(start, line_end);
    if (typographic)
        scanner_report(scanner, ITEM_MALFORMED, typographic,
                       "a typographic quote closes nothing; write a plain one");
    else
        scanner_report(scanner, ITEM_MALFORMED, start, "this quote is never closed");
    return NULL;
}

/* Quotes in a value that is not in quotes. They stand for themselves, which is seldom meant. */
typedef struct {
    const char *at; /* NULL if there are none */
    const char *cause;
    bool is_sure; /* the value cannot have been meant as it stands */
} StrayQuotes;

static bool is_unpaired(const char *start, const char *last)
{
    bool is_odd = true;
    for (const char *at = start; at < last; at++)
        is_odd ^= *at == *last;
    return is_odd;
}

static StrayQuotes find_stray_quotes(const char *start, const char *end)
{
    if (end <= start)
        return (StrayQuotes){0};
    const char *last = end - 1;
    const char *typographic = text_find_outer_quote(start, (size_t)(end - start));
    if (typographic == start)
        return (StrayQuotes){start, "these are typographic quotes; write plain ones", true};
    if (*start == '\\' && is_quote(start[strspn(start, "\\")]))
        return (StrayQuotes){start, "this quote is escaped; write it without a backslash", true};
    if (*start == '=' && is_quote(*text_skip_spaces(start + strspn(start, "=>"))))
        return (StrayQuotes){start, "there is a second '=' before the quote", true};
    if (is_quote(*last) && is_unpaired(start, last))
        return (StrayQuotes){last, "this quote is never opened", true};
    if (typographic)
        return (StrayQuotes){typographic, "this typographic quote becomes part of the value",
                             false};
    if (*start == '=')
        return (StrayQuotes){start, "this second '=' becomes part of the value", false};
    return (StrayQuotes){0};
}

/* Text without quotes around it. Returns where it ends, or reports and gives NULL. */
static const char *scan_bare_text(Scanner *scanner, const char *after_sign, Type type)
{
    const char *start = text_skip_spaces(after_sign);
    const char *end = scan_bare(scanner, after_sign, type);
    const StrayQuotes stray = find_stray_quotes(start, end);
    const char *inner = start + strcspn(start, "\"\n");
    if (stray.at)
        scanner_report(scanner, stray.is_sure ? ITEM_MALFORMED : ITEM_WARNING, stray.at, "%s",
                       stray.cause);
    else if (inner < end)
        scanner_report(scanner, ITEM_WARNING, inner,
                       "this quote becomes part of the value, which does not begin with it");
    return stray.is_sure ? NULL : end;
}

/* make keeps any quotes, for the shell that it passes them to, so here the value always counts. */
static const char *scan_text_for_make(Scanner *scanner, const char *after_sign)
{
    const char *start = text_skip_blanks(after_sign);
    scanner->value.count = 0;
    const char *end = scan_for_make(scanner, start);
    const char *text_end = end;
    while (text_end > start && text_is_blank(text_end[-1]))
        text_end--;
    const StrayQuotes stray = find_stray_quotes(start, text_end);
    if (stray.at)
        scanner_report(scanner, ITEM_WARNING, stray.at, "%s%s", stray.cause,
                       stray.is_sure ? "; it is kept, as make would keep it" : "");
    return end;
}

static const char *scan_unquoted(Scanner *scanner, const char *after_sign, Type type)
{
    const char *start = text_skip_spaces(after_sign);
    if (type == TYPE_STRING || type == TYPE_DATA || text_is_typographic_quote(start))
        return scan_bare_text(scanner, after_sign, type);
    if (!type_is_logical(type) || !is_trit_with_tail(scanner, start))
        return scan_bare(scanner, after_sign, type);
    buffer_put(&scanner->value, *start);
    return forgive_tail(scanner, start + 1, "the value") ? start + 1 : NULL;
}

/* Only a shell has a use for one kind of quotes around the other. */
static void note_doubled_quotes(Scanner *scanner, const char *start, const char *end)
{
    const bool is_doubled = end - start >= 4 && text_starts_with(start, "'\"") && end[-2] == '"';
    if (is_doubled && !scanner->syntax.like_shell && !scanner->syntax.like_make)
        scanner_report(scanner, ITEM_NOTE, start + 1, "the inner quotes are part of the value");
}

static const char *scan_literal(Scanner *scanner, const char *after_sign, Type type)
{
    const char *start = text_skip_spaces(after_sign);
    const bool is_for_make = scanner->syntax.like_make && type == TYPE_STRING;
    scanner->is_quoted = is_quote(*start);
    if (!scanner->is_quoted && is_for_make)
        return scan_text_for_make(scanner, after_sign);
    if (!scanner->is_quoted)
        return scan_unquoted(scanner, after_sign, type);
    if (*start == '"' && scanner->syntax.verbatim_strings)
        return finish_quoted(scanner, start, scan_verbatim(scanner, start));
    const char *needless = NULL;
    const char *end = scan_pieces(scanner, start, &needless);
    if (is_for_make && !(end && scanner_ends_line(end)))
        return scan_text_for_make(scanner, after_sign);
    if (end && needless)
        scanner_report(scanner, ITEM_WARNING, needless,
                       "this backslash is dropped; write two to keep one");
    if (end)
        note_doubled_quotes(scanner, start, end);
    return finish_quoted(scanner, start, end);
}

const char *scanner_read_value(Scanner *scanner, const char *after_sign, Type type)
{
    scanner->value.count = 0;
    const char *end = scan_literal(scanner, after_sign, type);
    const char *start = text_skip_spaces(after_sign);
    /* In a file that is not UTF-8, what looks like a no-break space may be half a character. */
    if (!end || end < start || type != TYPE_STRING || scanner->source->strays.count > 0)
        return end;
    const char *invisible = text_find_invisible(start, strcspn(start, "\n"));
    if (invisible && invisible < end)
        scanner_report(scanner, ITEM_NOTE, invisible, "this string holds %s, which is kept",
                       text_name_character(scanner->arena, invisible));
    return end;
}
