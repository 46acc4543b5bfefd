#include "interpreter/files/assignments.h"

#include "common/text.h"

#include <string.h>
#include <strings.h>

typedef struct {
    Arena *arena;
    const Rulebase *rulebase;
    const Source *source;
    Dialect dialect;
    const char *at;
    uint32_t line;
    Buffer value;
    Items items;
} Scanner;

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
    *value = value_of_text(rulebase->values, text_as_utf8(rulebase->arena, text));
    return NULL;
}

void assignments_add_name(Buffer *out, const Rulebase *rulebase, SymbolId symbol)
{
    buffer_add(out, rulebase_name(rulebase, rulebase->heading.prefix));
    buffer_add(out, rulebase_symbol_name(rulebase, symbol));
}

static void add(Scanner *scanner, Item item, const char *at)
{
    item.position =
        (Position){scanner->source, scanner->line, (uint32_t)(at - scanner->source->text)};
    array_push(scanner->arena, &scanner->items, item);
}

static void reject(Scanner *scanner, const char *at, const char *problem)
{
    add(scanner, (Item){.kind = ITEM_MALFORMED, .text = problem}, at);
}

/* Blanks, and the no-break spaces that text copied from a web page has in their place. */
static const char *skip_space(const char *at)
{
    for (at = text_skip_blanks(at); at[0] == '\xc2' && at[1] == '\xa0';)
        at = text_skip_blanks(at + 2);
    return at;
}

static const char *skip_name(const char *at)
{
    while (text_is_word(*at) || *at == '-')
        at++;
    return at;
}

static bool ends_line(const char *at)
{
    at = skip_space(at);
    at = *at == ';' ? skip_space(at + 1) : at;
    return *at == '\0' || *at == '\n' || *at == '#';
}

/* Appends what the quotes at `at` hold. Returns where they end, or NULL if they do not. */
static const char *scan_quoted(Scanner *scanner, const char *at)
{
    const bool like_shell = scanner->dialect.like_shell;
    const char quote = *at++;
    for (; *at != quote; at++) {
        if (*at == '\0' || (*at == '\n' && !like_shell))
            return NULL;
        const bool escapes = *at == '\\' && quote == '"' && at[1] != '\0' &&
                             (like_shell ? strchr("\"\\$`\n", at[1]) != NULL : at[1] != '\n');
        at += escapes;
        if (!escapes || *at != '\n')
            buffer_put(&scanner->value, *at);
    }
    return at + 1;
}

/* A bare value runs to a comment or the end of the line, so that it may have spaces. */
static const char *scan_bare(Scanner *scanner, const char *start)
{
    const char *end = start;
    while (!ends_line(end) || *end == '#')
        end = skip_space(end) + 1;
    buffer_append(&scanner->value, start, (size_t)(end - start));
    return end;
}

/* Reads a value into the scanner's buffer. Returns where it ends, or NULL if it is malformed. */
static const char *scan_value(Scanner *scanner, const char *after_sign)
{
    const char *start = skip_space(after_sign);
    scanner->value.count = 0;
    if (*start == '\xe2' &&
        (text_starts_with(start, "\u201c") || text_starts_with(start, "\u2018"))) {
        reject(scanner, start, "these are typographic quotes; write plain ones");
        return NULL;
    }
    if (*start != '"' && *start != '\'')
        return ends_line(after_sign) && *after_sign != '#' ? start : scan_bare(scanner, start);

    const char *at = start;
    while (at && (*at == '"' || *at == '\'' || (*at == '\\' && at[1] && at[1] != '\n'))) {
        if (*at == '\\')
            buffer_put(&scanner->value, at[1]);
        at = *at == '\\' ? at + 2 : scan_quoted(scanner, at);
    }
    if (at && ends_line(at))
        return at;
    const bool is_on_one_line = at && !memchr(start, '\n', (size_t)(at - start));
    reject(scanner, is_on_one_line ? at : start,
           is_on_one_line ? "there is more after the closing quote" : "this quote is never closed");
    return NULL;
}

static bool is_question(const Scanner *scanner, SymbolId symbol)
{
    return rulebase_symbol(scanner->rulebase, symbol)->flags & SYMBOL_QUESTION;
}

/* comment = "#" [name "is not set"] anything */
static void scan_comment(Scanner *scanner)
{
    static const char phrase[] = " is not set";
    const char *name = skip_space(scanner->at + 1);
    const char *end = skip_name(name);
    if (!text_starts_with(end, phrase))
        return;
    const char *rest = end + strlen(phrase);
    const SymbolId symbol = rulebase_find(scanner->rulebase, name, (size_t)(end - name));
    if (!ends_line(rest + (*rest == '.')) || symbol == NONE || !is_question(scanner, symbol) ||
        !type_is_logical(rulebase_symbol(scanner->rulebase, symbol)->type))
        return;
    const ItemKind kind = scanner->dialect.not_set_is_n ? ITEM_SETTING : ITEM_NOT_SET;
    add(scanner, (Item){.kind = kind, .symbol = symbol, .value = VALUE_N}, name);
}

/* directive = "$$commit" | "$$freeze" */
static bool scan_directive(Scanner *scanner, const char *word, ItemKind kind)
{
    if (*scanner->at != *word || !text_starts_with(scanner->at, word) ||
        !ends_line(scanner->at + strlen(word)))
        return false;
    add(scanner, (Item){.kind = kind}, scanner->at);
    return true;
}

static void add_setting(Scanner *scanner, const char *name, size_t length)
{
    const Rulebase *rulebase = scanner->rulebase;
    Item item = {.kind = ITEM_SETTING, .symbol = rulebase_find(rulebase, name, length)};
    if (item.symbol == NONE) {
        add(scanner, (Item){.kind = ITEM_UNKNOWN, .text = arena_copy(scanner->arena, name, length)},
            name);
        return;
    }
    const bool is_derived = scanner->dialect.skips_derived && !is_question(scanner, item.symbol);
    item.text = scanner->dialect.format->parse_value(rulebase, item.symbol,
                                                     buffer_text(&scanner->value), &item.value);
    item.kind = item.text ? ITEM_UNFIT : is_derived ? ITEM_DERIVED : ITEM_SETTING;
    if (!is_derived || !item.text)
        add(scanner, item, name);
}

/* assignment = ["export"] name "=" value [comment] */
static void scan_assignment(Scanner *scanner)
{
    const char *name = scanner->at;
    if (*name == 'e' && text_starts_with(name, "export") && text_is_blank(name[strlen("export")]))
        name = skip_space(name + strlen("export"));
    const char *name_end = skip_name(name);
    const char *sign = skip_space(name_end);
    if (name == name_end || *sign != '=') {
        reject(scanner, sign,
               name == name_end ? "expected NAME=VALUE" : "expected '=' after the name");
        return;
    }
    const char *end = scan_value(scanner, sign + 1);
    if (!end)
        return;
    add_setting(scanner, name, (size_t)(name_end - name));
    for (const char *at = sign; at < end; at++)
        scanner->line += *at == '\n';
    scanner->at = end;
}

static size_t count_lines(const char *text)
{
    size_t count = 1;
    for (; (text = strchr(text, '\n')); text++)
        count++;
    return count;
}

Items assignments_read(Arena *arena, const Rulebase *rulebase, const Source *source,
                       Dialect dialect)
{
    Scanner scanner = {arena, rulebase, source, dialect, source->text, 1, .value.arena = arena};
    array_reserve(arena, &scanner.items, count_lines(source->text));
    for (; *scanner.at; scanner.line++) {
        scanner.at = skip_space(scanner.at);
        if (*scanner.at == '#')
            scan_comment(&scanner);
        else if (*scanner.at && *scanner.at != '\n' &&
                 !scan_directive(&scanner, "$$commit", ITEM_COMMIT) &&
                 !scan_directive(&scanner, "$$freeze", ITEM_FREEZE))
            scan_assignment(&scanner);
        scanner.at += strcspn(scanner.at, "\n");
        scanner.at += *scanner.at == '\n';
    }
    return scanner.items;
}
