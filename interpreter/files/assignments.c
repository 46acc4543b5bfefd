/* The reader's walk over the lines of a file, and the settings that it makes of them. */
#include "interpreter/files/assignments_scanner.h"

#include <string.h>

void assignments_add_name(Buffer *out, const Rulebase *rulebase, SymbolId symbol)
{
    buffer_add(out, rulebase_name(rulebase, rulebase->heading.prefix));
    buffer_add(out, rulebase_symbol_name(rulebase, symbol));
}

void scanner_add(Scanner *scanner, Item item, const char *at)
{
    item.position =
        (Position){scanner->source, scanner->line, (uint32_t)(at - scanner->source->text)};
    array_push(scanner->arena, &scanner->reading->items, item);
}

void scanner_report(Scanner *scanner, ItemKind kind, const char *at, const char *format, ...)
{
    Buffer text = {.arena = scanner->arena};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&text, format, arguments);
    va_end(arguments);
    scanner_add(scanner, (Item){.kind = kind, .text = buffer_text(&text)}, at);
}

/* OpenWrt's names hold those of packages, such as libusb-1.0. */
static bool is_name_character(const char *at)
{
    return text_is_word(*at) || *at == '-' || ((*at == '.' || *at == '/') && text_is_word(at[1]));
}

/* A saved file has its symbols much in the rulebase's order, which spares most lookups. */
static const char *skip_expected_name(const Scanner *scanner, const char *at)
{
    const Rulebase *rulebase = scanner->rulebase;
    if (scanner->expected >= rulebase->symbols.count ||
        rulebase_symbol(rulebase, scanner->expected)->flags & SYMBOL_ANONYMOUS)
        return NULL;
    const char *const parts[] = {rulebase_name(rulebase, rulebase->heading.prefix),
                                 rulebase_symbol_name(rulebase, scanner->expected)};
    const char *start = at;
    for (size_t part = 0; part < COUNT_OF(parts); part++) {
        const size_t length = strlen(parts[part]);
        if (strncmp(at, parts[part], length) != 0)
            return NULL;
        at += length;
    }
    return at > start && !is_name_character(at) ? at : NULL;
}

ScannedName scanner_name(const Scanner *scanner, const char *at)
{
    const char *end = skip_expected_name(scanner, at);
    if (end)
        return (ScannedName){at, end, scanner->expected, NULL};
    ScannedName name = {at, at, NONE, NULL};
    while (is_name_character(name.end))
        name.end++;
    const size_t length = (size_t)(name.end - at);
    if (length > 0)
        name.symbol = rulebase_find(scanner->rulebase, at, length);
    if (name.symbol == NONE)
        name.rename = rulebase_find_rename(scanner->rulebase, at, length);
    if (name.rename)
        name.symbol = name.rename->symbol;
    return name;
}

bool scanner_ends_line(const char *at)
{
    at = text_skip_spaces(at);
    at = *at == ';' ? text_skip_spaces(at + 1) : at;
    return *at == '\0' || *at == '\n' || *at == '#' ||
           (*at == '/' && (at[1] == '/' || at[1] == '*'));
}

const char *scanner_find_glued_setting(const Scanner *scanner, const char *at)
{
    const char *prefix = rulebase_name(scanner->rulebase, scanner->rulebase->heading.prefix);
    const char *sign = at + strcspn(at, "=\n");
    const char *name = sign;
    while (*sign == '=' && *prefix && name > at && text_is_word(name[-1]))
        name--;
    for (name += name == at; name < sign; name++)
        if (text_starts_with(name, prefix))
            return (text_is_word(name[-1]) || name[-1] == '"') && name[-1] != '_' &&
                           scanner_name(scanner, name).symbol != NONE
                       ? name
                       : NULL;
    return NULL;
}

/* ", but found U+2013 (a typographic dash)", if such a character comes before any of `stops`. */
static const char *odd_character(const Scanner *scanner, const char *at, const char *stops)
{
    while (text_is_ascii(*at) && !strchr(stops, *at))
        at++;
    return text_is_ascii(*at) ? ""
                              : string_format(scanner->arena, ", but found %s",
                                              text_name_character(scanner->arena, at));
}

static void add_unknown(Scanner *scanner, ScannedName name, const char *text)
{
    const Value value = strcmp(text, "n") == 0   ? VALUE_N
                        : strcmp(text, "m") == 0 ? VALUE_M
                                                 : VALUE_Y;
    const char *spelling = arena_copy(scanner->arena, name.start, (size_t)(name.end - name.start));
    scanner_add(scanner, (Item){ITEM_UNKNOWN, NONE, value, .text = spelling}, name.start);
}

static void note_rename(Scanner *scanner, ScannedName name)
{
    if (name.rename)
        scanner_add(scanner,
                    format_rename_note(scanner->arena, scanner->rulebase, name.rename, NOWHERE),
                    name.start);
}

/* Why the text is no value for the symbol, or NULL. */
static const char *read_value(const Scanner *scanner, SymbolId symbol, const char *text,
                              Value *value)
{
    const AssignmentSyntax *syntax = &scanner->syntax;
    const Type type = rulebase_symbol(scanner->rulebase, symbol)->type;
    text = !*text && syntax->empty_is_n && type_is_logical(type) ? "n" : text;
    const char *problem = syntax->format->parse_value(scanner->rulebase, symbol, text, value);
    if (problem && type != TYPE_STRING)
        return string_format(scanner->arena, "%s%s", problem, odd_character(scanner, text, ""));
    return problem || !syntax->vet
               ? problem
               : syntax->vet(scanner->rulebase, symbol, text, scanner->is_quoted);
}

/* CML2 2.3 saves a derived hexadecimal number in decimal, so without 0x its value is in doubt. */
static bool may_be_decimal(const Scanner *scanner, const Symbol *symbol, const char *text)
{
    return scanner->syntax.like_shell && symbol->type == TYPE_HEX && !strpbrk(text, "xX");
}

void scanner_add_setting(Scanner *scanner, ScannedName name, const char *text)
{
    if (name.symbol == NONE) {
        add_unknown(scanner, name, text);
        return;
    }
    const Symbol *symbol = rulebase_symbol(scanner->rulebase, name.symbol);
    const bool is_question = symbol->flags & SYMBOL_QUESTION;
    const bool is_default = scanner->is_default && !name.rename;
    const bool is_derived = scanner->syntax.skips_derived && !is_question;
    Item item = {ITEM_SETTING, .symbol = name.symbol};
    scanner->expected = name.symbol + 1;
    note_rename(scanner, name);
    item.text = read_value(scanner, name.symbol, text, &item.value);
    if (item.text && !*text && scanner->syntax.empty_numbers && !type_is_logical(symbol->type))
        item.kind = ITEM_MENTION;
    else if (item.text)
        item.kind = is_derived || is_default ? ITEM_MENTION : ITEM_UNFIT;
    else if (is_default)
        item.kind = ITEM_INFERRED;
    else if (is_derived)
        item.kind = may_be_decimal(scanner, symbol, text) ? ITEM_MENTION : ITEM_DERIVED;
    if (item.kind == ITEM_UNFIT && symbol->type == TYPE_STRING &&
        !scanner->syntax.format->parse_value(scanner->rulebase, name.symbol, text, &item.value))
        item.kind = ITEM_SKIPPED;
    if (name.rename && !item.text)
        item.value = rename_value(name.rename, item.value);
    scanner_add(scanner, item, name.start);
}

static void reject_assignment(Scanner *scanner, ScannedName name)
{
    const char *after = text_skip_spaces(name.end);
    const char *odd = odd_character(scanner, name.end, " \t=\n");
    if (text_starts_with(after, "is not set"))
        scanner_report(scanner, ITEM_MALFORMED, name.start, "expected '#' before the name");
    else
        scanner_report(scanner, ITEM_MALFORMED, *odd ? name.end : after, "expected %s%s",
                       name.start == name.end ? "NAME=VALUE" : "'=' after the name", odd);
}

/* assignment = ["export"] name "=" value [comment] */
static void scan_assignment(Scanner *scanner)
{
    const char *at = scanner->at;
    const char *after_export = at + strnlen(at, strlen("export"));
    if (*at == 'e' && text_starts_with(at, "export") &&
        text_skip_spaces(after_export) > after_export)
        at = text_skip_spaces(after_export);
    const ScannedName name = scanner_name(scanner, at);
    const char *sign = text_skip_spaces(name.end);
    if (name.start == name.end || *sign != '=') {
        reject_assignment(scanner, name);
        return;
    }
    const Type type =
        name.symbol == NONE ? TYPE_DATA : rulebase_symbol(scanner->rulebase, name.symbol)->type;
    const char *end = scanner_read_value(scanner, sign + 1, type);
    if (!end)
        return;
    scanner_add_setting(scanner, name, buffer_text(&scanner->value));
    for (at = sign; at < end; at++)
        scanner->line += *at == '\n';
    scanner->at = end;
}

/* directive = "$$commit" | "$$freeze" */
static bool scan_directive(Scanner *scanner, const char *word, ItemKind kind)
{
    if (*scanner->at != *word || !text_starts_with(scanner->at, word) ||
        !scanner_ends_line(scanner->at + strlen(word)))
        return false;
    scanner_add(scanner, (Item){.kind = kind}, scanner->at);
    return true;
}

/* Moves past the mark, if the line is a comment that has it and then an assignment. */
static void skip_mark(Scanner *scanner)
{
    const char *mark = scanner->syntax.mark;
    if (!mark || !text_starts_with(scanner->at, mark))
        return;
    const ScannedName name = scanner_name(scanner, text_skip_spaces(scanner->at + strlen(mark)));
    if (name.end > name.start && *text_skip_spaces(name.end) == '=')
        scanner->at = name.start;
}

static bool is_line(const char *at, const char *text)
{
    if (!text || !text_starts_with(at, text))
        return false;
    const char *rest = text_skip_spaces(at + strlen(text));
    return *rest == '\0' || *rest == '\n';
}

static void next_line(Scanner *scanner)
{
    scanner->at += strcspn(scanner->at, "\n");
    scanner->at = text_skip_spaces(scanner->at + (*scanner->at == '\n'));
    scanner->line++;
}

static void skip_block(Scanner *scanner)
{
    const Scanner start = *scanner;
    while (*scanner->at && !is_line(scanner->at, scanner->syntax.skip_to))
        next_line(scanner);
    if (*scanner->at)
        return;
    const uint32_t last_line = scanner->line;
    scanner->line = start.line;
    scanner_report(scanner, ITEM_WARNING, start.at,
                   "no '%s' follows, so the rest of the file is left out", scanner->syntax.skip_to);
    scanner->line = last_line;
}

static void scan_line(Scanner *scanner)
{
    const uint32_t item_count = scanner->reading->items.count;
    skip_mark(scanner);
    if (is_line(scanner->at, scanner->syntax.default_mark))
        scanner->is_default = true;
    else if (is_line(scanner->at, scanner->syntax.skip_from))
        skip_block(scanner);
    else if (*scanner->at == '#')
        scanner_read_comment(scanner);
    else if (*scanner->at != '\n' && !scan_directive(scanner, "$$commit", ITEM_COMMIT) &&
             !scan_directive(scanner, "$$freeze", ITEM_FREEZE))
        scan_assignment(scanner);
    scanner->is_default &= scanner->reading->items.count == item_count;
}

static size_t count_lines(const char *text)
{
    size_t count = 1;
    for (; (text = strchr(text, '\n')); text++)
        count++;
    return count;
}

void scanner_run(Scanner *scanner)
{
    array_reserve(scanner->arena, &scanner->reading->items, count_lines(scanner->source->text));
    scanner->at = text_skip_spaces(scanner->source->text);
    for (scanner->line = 1; *scanner->at; next_line(scanner))
        scan_line(scanner);
}

bool assignments_have_heading(const Source *source)
{
    for (const char *at = text_skip_blanks(source->text); *at == '#' || *at == '\n';) {
        if (*at == '#' && text_starts_with(text_skip_spaces(at + 1), "Automatically generated"))
            return true;
        at += strcspn(at, "\n");
        at += *at == '\n';
    }
    return false;
}

Items assignments_read(Arena *arena, const Rulebase *rulebase, const Source *source,
                       AssignmentSyntax syntax)
{
    Reading reading = {0};
    Scanner scanner = {arena, rulebase, syntax, &reading, .source = source, .value.arena = arena};
    scanner_run(&scanner);
    if (syntax.has_heading)
        array_push(arena, &reading.items, (Item){ITEM_HEADING, .symbol = NONE});
    if (reading.files_included > 0)
        scanner_drop_overridden(&scanner);
    return reading.items;
}
