#include "compiler/cf2/scanner.h"

#include "common/text.h"
#include "compiler/cf2/spelling.h"

#include <string.h>

Scanner cf2_scan(const Source *source)
{
    Scanner scanner = {.source = source, .next = source->text, .line = 1};
    cf2_scan_token(&scanner, 0);
    return scanner;
}

Position cf2_scan_position(const Scanner *scanner)
{
    return (Position){scanner->source, scanner->line,
                      (uint32_t)(scanner->next - scanner->source->text)};
}

void cf2_scan_step(Scanner *scanner, size_t length)
{
    while (length-- > 0)
        scanner->line += *scanner->next++ == '\n';
}

void cf2_scan_token(Scanner *scanner, size_t length)
{
    cf2_scan_step(scanner, length);
    scanner->next = text_skip_blanks(scanner->next);
    if (scanner->next[0] == '/' && scanner->next[1] == '/')
        scanner->next += strcspn(scanner->next, "\n");
}

bool cf2_scan_symbol(Scanner *scanner, const char *symbol)
{
    if (*scanner->next != *symbol || !text_starts_with(scanner->next, symbol))
        return false;
    cf2_scan_token(scanner, strlen(symbol));
    return true;
}

bool cf2_scan_word(Scanner *scanner, const char *word)
{
    return *scanner->next == *word && cf2_name_length(scanner->next) == strlen(word) &&
           cf2_scan_symbol(scanner, word);
}

bool cf2_scan_newlines(Scanner *scanner)
{
    const bool any = *scanner->next == '\n';
    while (*scanner->next == '\n')
        cf2_scan_token(scanner, 1);
    return any;
}

bool cf2_scan_separator(Scanner *scanner)
{
    const bool newline = cf2_scan_newlines(scanner);
    const bool comma = cf2_scan_symbol(scanner, ",");
    cf2_scan_newlines(scanner);
    return newline || comma;
}

void cf2_scan_expected(const Scanner *scanner, const char *wanted, Diagnostics *diagnostics)
{
    const char *next = scanner->next;
    const size_t length = cf2_name_length(next);
    const char *found = *next == '\0'   ? "the end of the file"
                        : *next == '\n' ? "the end of the line"
                                        : string_format(diagnostics->arena, "'%.*s'",
                                                        length ? (int)length : 1, next);
    diagnostics_error(diagnostics, cf2_scan_position(scanner), "expected %s, not %s", wanted,
                      found);
}

/* The length of quoted text that closes on its line, else of the one character. */
static size_t quoted_length(const char *text)
{
    if (*text != '\'' && *text != '"')
        return 1;
    for (const char *at = text + 1; *at && *at != '\n'; at += *at == '\\' && at[1] ? 2 : 1)
        if (*at == *text)
            return (size_t)(at + 1 - text);
    return 1;
}

static bool goes_on_below(Scanner scanner)
{
    cf2_scan_newlines(&scanner);
    return cf2_scan_word(&scanner, "then") || cf2_scan_word(&scanner, "else");
}

void cf2_scan_past_statement(Scanner *scanner, const char *mistake)
{
    for (uint32_t depth = 0; *scanner->next;) {
        const char c = *scanner->next;
        if (depth == 0 && scanner->next >= mistake &&
            (c == '}' || (c == '\n' && !goes_on_below(*scanner))))
            return;
        depth += c == '{' || c == '[';
        depth -= depth > 0 && (c == '}' || c == ']');
        if (!cf2_scan_newlines(scanner))
            cf2_scan_token(scanner, quoted_length(scanner->next));
    }
}
