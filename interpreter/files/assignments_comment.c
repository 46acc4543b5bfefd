/* Lines that begin with `#` and are meant to do something: "is not set", and those of cpp. */
#include "interpreter/files/assignments_scanner.h"

#include <string.h>
#include <strings.h>

/* Where the words "is not set" end, however they are spaced; NULL if `at` does not have them. */
static const char *skip_not_set(const char *at)
{
    static const char *const words[] = {"is", "not", "set"};
    for (size_t word = 0; word < COUNT_OF(words); word++) {
        const char *start = text_skip_spaces(at);
        if (start == at || strncmp(start, words[word], strlen(words[word])) != 0)
            return NULL;
        at = start + strlen(words[word]);
    }
    return at;
}

/* Whether the letters at `at`, whatever stands between them, are the phrase and end a word. */
static bool spells(const char *at, const char *phrase)
{
    for (; *phrase && *at && *at != '\n'; at++)
        if (text_is_letter(*at) && (*at | ('a' ^ 'A')) != *phrase++)
            return false;
    return !*phrase && !text_is_letter(*at);
}

/* Skips what may stand before "is not set" by mistake: a value, and more names in capitals. */
static const char *skip_value_and_names(const char *at)
{
    if (*text_skip_spaces(at) == '=') {
        at = text_skip_spaces(text_skip_spaces(at) + 1);
        at += strcspn(at, " \t\n");
    }
    while (*at && *at != '\n' && (*at < 'a' || *at > 'z'))
        at++;
    return at;
}

/* Whether the rest of a line says, in some other way, that the name before it is off. */
static bool resembles_not_set(const char *at)
{
    static const char *const phrases[] = {"isnotset",  "isntset",    "notset",       "isunset",
                                          "unset",     "isdisabled", "isnotenabled", "isnotdefined",
                                          "isnotused", "isoff"};
    for (size_t phrase = 0; phrase < COUNT_OF(phrases); phrase++)
        if (spells(at, phrases[phrase]))
            return true;
    if (spells(skip_value_and_names(at), phrases[0]))
        return true;
    char letters[32] = "";
    for (size_t count = 0; *at && *at != '\n' && count + 1 < sizeof letters; at++)
        if (text_is_letter(*at))
            letters[count++] = (char)(*at | ('a' ^ 'A'));
    Suggestion suggestion = {.wanted = letters};
    suggestion_offer(&suggestion, phrases[0]);
    return suggestion.best || text_starts_with(letters, phrases[0]);
}

static bool has_prefix(const Scanner *scanner, ScannedName name)
{
    const char *prefix = rulebase_name(scanner->rulebase, scanner->rulebase->heading.prefix);
    return *prefix && strncasecmp(name.start, prefix, strlen(prefix)) == 0;
}

/* Prose has words too, so a name that the rules lack must look like one of theirs. */
static bool looks_like_symbol(const Scanner *scanner, ScannedName name)
{
    if (name.symbol != NONE || has_prefix(scanner, name))
        return true;
    const char *at = name.start;
    while (at < name.end && (*at < 'a' || *at > 'z'))
        at++;
    return at == name.end && at > name.start;
}

/* A name with a lookalike in it reads as a shorter name and something else. */
static void report_odd_name(Scanner *scanner, ScannedName name)
{
    if (!text_is_ascii(*name.end) && skip_not_set(name.end + strcspn(name.end, " \t\n")))
        scanner_report(scanner, ITEM_MALFORMED, name.end, "this name holds %s",
                       text_name_character(scanner->arena, name.end));
}

/* `end` is where the words "is not set" end after the name, or NULL. */
static bool is_meant_as_not_set(const Scanner *scanner, ScannedName name, const char *end)
{
    if (name.symbol != NONE)
        return end || resembles_not_set(name.end);
    if (!end || !looks_like_symbol(scanner, name))
        return false;
    /* A sentence may well begin with a word in capitals. */
    return has_prefix(scanner, name) || scanner_ends_line(end + (*end == '.'));
}

/* not-set = "#" name "is not set" ["."] [comment] */
static void scan_not_set(Scanner *scanner, ScannedName name)
{
    const char *end = skip_not_set(name.end);
    const bool lacks_blank = scanner->syntax.not_set_needs_blank && name.start[-1] == '#';
    const bool is_exact =
        end && !lacks_blank &&
        (scanner->syntax.not_set_has_tails || scanner_ends_line(end + (*end == '.')));
    if (!end)
        report_odd_name(scanner, name);
    if (!is_meant_as_not_set(scanner, name, end))
        return;
    const Symbol *symbol =
        name.symbol == NONE ? NULL : rulebase_symbol(scanner->rulebase, name.symbol);
    if (symbol && !type_is_logical(symbol->type)) {
        if (is_exact && symbol->flags & SYMBOL_QUESTION && symbol->type != TYPE_DATA)
            scanner_report(scanner, ITEM_WARNING, name.start,
                           "%s is a %s, which cannot be switched off; the line is left out",
                           rulebase_symbol_name(scanner->rulebase, name.symbol),
                           symbol->type == TYPE_STRING ? "string" : "number");
    } else if (!symbol || (is_exact && (scanner->syntax.not_set_is_n || name.rename))) {
        scanner_add_setting(scanner, name, "n");
    } else if (symbol->flags & SYMBOL_QUESTION) {
        scanner_add(scanner, (Item){ITEM_NOT_SET, name.symbol, .value = VALUE_N}, name.start);
    }
}

static void scan_include(Scanner *scanner, const char *operand)
{
    const bool is_plain = text_starts_with(scanner->at, "#include");
    const char *end = *operand ? operand + 1 + strcspn(operand + 1, ">\"\n") : operand;
    if ((*operand == '<' || *operand == '"') && *end == (*operand == '<' ? '>' : '"') &&
        (is_plain || scanner_ends_line(end + 1)))
        scanner_include(scanner, operand);
    else if (is_plain && !scanner_ends_line(operand) &&
             scanner_ends_line(operand + strcspn(operand, " \t\n")))
        scanner_report(scanner, ITEM_MALFORMED, operand, "expected a file name in <> or quotes");
}

/* The symbol of a macro; that for m has a suffix. */
static SymbolId symbol_of_macro(const Scanner *scanner, ScannedName name)
{
    static const char suffix[] = "_MODULE";
    const size_t length = (size_t)(name.end - name.start);
    return name.symbol == NONE && length > strlen(suffix) &&
                   text_starts_with(name.end - strlen(suffix), suffix)
               ? rulebase_find(scanner->rulebase, name.start, length - strlen(suffix))
               : name.symbol;
}

/* Whether the rest of the line is at most one word or one string, and so no sentence. */
static bool is_lone_value(const char *at)
{
    at = text_skip_spaces(at);
    if (*at != '"' && *at != '\'')
        return scanner_ends_line(at) || scanner_ends_line(at + strcspn(at, " \t\n"));
    const char quote = *at++;
    while (*at && *at != '\n' && *at != quote)
        at += *at == '\\' && at[1] != '\0' && at[1] != '\n' ? 2 : 1;
    return *at == quote && scanner_ends_line(at + 1);
}

/* A header leaves out what is off, so loading its lines would give a wrong configuration. */
static void scan_macro(Scanner *scanner, const char *operand)
{
    const ScannedName name = scanner_name(scanner, operand);
    const SymbolId symbol = symbol_of_macro(scanner, name);
    const bool may_be_prose = !text_is_letter(scanner->at[1]);
    if (symbol == NONE && !looks_like_symbol(scanner, name))
        return;
    if (may_be_prose && !is_lone_value(name.end))
        return;
    Buffer spelling = {.arena = scanner->arena};
    if (symbol == NONE)
        buffer_add(&spelling, "NAME");
    else
        assignments_add_name(&spelling, scanner->rulebase, symbol);
    scanner_report(scanner, ITEM_MALFORMED, scanner->at,
                   "this line is for a C header, and a setting reads %s=VALUE",
                   buffer_text(&spelling));
}

static void scan_condition(Scanner *scanner, const char *operand)
{
    if (scanner->at[1] != ' ' && (text_starts_with(operand, "defined") ||
                                  looks_like_symbol(scanner, scanner_name(scanner, operand))))
        scanner_report(scanner, ITEM_MALFORMED, scanner->at,
                       "conditions are not followed, so the lines under this one always count");
}

static const struct {
    const char *keyword;
    void (*scan)(Scanner *scanner, const char *operand);
} cpp_directives[] = {
    {"include", scan_include}, {"define", scan_macro},    {"undef", scan_macro},
    {"if", scan_condition},    {"ifdef", scan_condition}, {"ifndef", scan_condition},
};

/* Whether the text before `name` makes it a quotation, or another word such as -DCONFIG_A. */
static bool is_only_mentioned(const char *comment, const char *name)
{
    if (name[-1] != '"')
        return name[-1] >= 'A' && name[-1] <= 'Z' && !text_is_word(name[-2]);
    bool is_in_quotes = false;
    for (const char *at = comment; at < name; at++)
        is_in_quotes ^= *at == '"';
    return is_in_quotes;
}

/* A line that has lost its break ends with the setting, where a sentence about one goes on. */
static const char *find_glued_setting(const Scanner *scanner, ScannedName first_word)
{
    const char *name = scanner_find_glued_setting(scanner, first_word.end);
    if (!name || is_only_mentioned(scanner->at, name))
        return NULL;
    return name == skip_not_set(first_word.end) || is_lone_value(strchr(name, '=') + 1) ? name
                                                                                        : NULL;
}

void scanner_read_comment(Scanner *scanner)
{
    const ScannedName word = scanner_name(scanner, text_skip_spaces(scanner->at + 1));
    const char *glued = find_glued_setting(scanner, word);
    if (glued)
        scanner_report(scanner, ITEM_WARNING, glued,
                       "this setting is glued to a comment, with no line break, and is left out");
    for (size_t at = 0; at < COUNT_OF(cpp_directives) && *word.start >= 'a'; at++) {
        if (word.symbol == NONE &&
            text_is(word.start, (size_t)(word.end - word.start), cpp_directives[at].keyword)) {
            cpp_directives[at].scan(scanner, text_skip_spaces(word.end));
            return;
        }
    }
    scan_not_set(scanner, word);
}
