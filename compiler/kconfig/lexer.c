#include "compiler/kconfig/lexer.h"

#include "compiler/kconfig/dollar.h"

#include <string.h>

enum { TAB_WIDTH = 8 };

static Arena *arena_of(const Lexer *lexer)
{
    return lexer->macros->job->arena;
}

static Diagnostics *diagnostics_of(const Lexer *lexer)
{
    return lexer->macros->job->diagnostics;
}

static Position here(const Lexer *lexer)
{
    return (Position){lexer->source, lexer->line, (uint32_t)(lexer->at - lexer->source->text)};
}

static bool is_at_continuation(const Lexer *lexer)
{
    return lexer->at[0] == '\\' && lexer->at[1] == '\n';
}

static void skip_continuations(Lexer *lexer)
{
    for (; is_at_continuation(lexer); lexer->line++)
        lexer->at += 2;
}

/* Moves to the end of the line, and adds what it passes to `text` unless that is NULL. */
static void take_rest_of_line(Lexer *lexer, Buffer *text)
{
    for (;; skip_continuations(lexer)) {
        const char *end = lexer->at + strcspn(lexer->at, "\n");
        const bool goes_on =
            lexer->dialect->traits.joined_lines && end > lexer->at && end[-1] == '\\' && *end;
        while (text && lexer->at < end - goes_on)
            lexer->at = source_copy_character(lexer->source, lexer->at, text);
        lexer->at = end - goes_on;
        if (!goes_on)
            return;
    }
}

static void skip_space(Lexer *lexer)
{
    for (lexer->at = text_skip_spaces(lexer->at); is_at_continuation(lexer);
         lexer->at = text_skip_spaces(lexer->at))
        skip_continuations(lexer);
    if (*lexer->at == '#')
        take_rest_of_line(lexer, NULL);
}

/* Slashes and dots are for the unquoted paths of older trees. */
static bool is_word_character(char c)
{
    return text_is_word(c) || c == '-' || c == '/' || c == '.';
}

static bool is_stray_dot(const Lexer *lexer, const char *at)
{
    return *at == '.' && !lexer->dialect->traits.dotted_names && !is_word_character(at[1]) &&
           at[1] != '$';
}

static bool is_in_word(const Lexer *lexer)
{
    return (is_word_character(*lexer->at) && !is_stray_dot(lexer, lexer->at)) || *lexer->at == '$';
}

static bool is_at_reference(const Lexer *lexer)
{
    return lexer->at[0] == '$' && lexer->at[1] == '(';
}

/* Copies the reference at the cursor, up to its closing bracket or else the end of the line. */
static void copy_reference(Lexer *lexer, Buffer *reference)
{
    buffer_put(reference, *lexer->at++);
    size_t depth = 0;
    do {
        depth += *lexer->at == '(';
        depth -= *lexer->at == ')';
        lexer->at = source_copy_character(lexer->source, lexer->at, reference);
        if (depth > 0)
            skip_continuations(lexer);
    } while (depth > 0 && *lexer->at && *lexer->at != '\n');
}

/* Takes a whole reference at the cursor, or else a single character. */
static void take_piece(Lexer *lexer, Token *token, Buffer *text)
{
    if (!is_at_reference(lexer)) {
        lexer->at = source_copy_character(lexer->source, lexer->at, text);
        return;
    }
    const Position at = here(lexer);
    Buffer reference = {.arena = arena_child(text->arena)};
    Buffer expansion = {.arena = reference.arena};
    copy_reference(lexer, &reference);
    const bool is_whole_word = token->kind == TOKEN_WORD && text->count == 0 && !is_in_word(lexer);
    macro_expand(lexer->macros, buffer_text(&reference), is_whole_word, at, &expansion);
    shell_trace(lexer->macros->shell, buffer_text(&expansion), &lexer->commands);
    buffer_append(text, expansion.items, expansion.count);
    arena_free(reference.arena);
    token->is_expanded = true;
}

static void scan_word(Lexer *lexer, Token *token)
{
    const char *start = lexer->at;
    while (is_word_character(*lexer->at))
        lexer->at++;
    lexer->at -= lexer->at > start && is_stray_dot(lexer, lexer->at - 1);
    token->kind = TOKEN_WORD;
    token->text = arena_copy(arena_of(lexer), start, (size_t)(lexer->at - start));
    if (*lexer->at != '$')
        return;
    Buffer text = {.arena = arena_of(lexer)};
    buffer_add(&text, token->text);
    while (is_in_word(lexer))
        take_piece(lexer, token, &text);
    token->text = buffer_text(&text);
}

static bool is_in_statement(const Lexer *lexer, const char *keyword_end)
{
    return lexer->tokens.count > 0 && text_ends_with(lexer->tokens.items[0].text, keyword_end);
}

static bool is_text_for_make(const Lexer *lexer)
{
    const Dialect *dialect = lexer->dialect;
    return dialect->traits.make_references && is_at_reference(lexer) &&
           !is_in_statement(lexer, "source") &&
           !(dialect->is_guess && macro_is_defined(lexer->macros, lexer->at));
}

/* A backslash makes the next character plain, so `\n` is only the letter. */
static void take_escaped(Lexer *lexer, Buffer *text, bool *has_warned)
{
    if (text_is_word(lexer->at[1]) && !*has_warned) {
        remark_at(lexer->macros->remarks, REMARK_LOSS, here(lexer),
                  "this backslash is dropped; write two to keep one");
        *has_warned = true;
    }
    if (*++lexer->at)
        lexer->at = source_copy_character(lexer->source, lexer->at, text);
}

static const char *scan_string_in_pieces(Lexer *lexer, Token *token, char quote)
{
    Buffer text = {.arena = arena_of(lexer)};
    bool has_warned = false;
    while (*lexer->at && *lexer->at != quote && *lexer->at != '\n') {
        if (is_at_continuation(lexer))
            skip_continuations(lexer);
        else if (*lexer->at == '\\')
            take_escaped(lexer, &text, &has_warned);
        else if (is_text_for_make(lexer))
            buffer_put(&text, *lexer->at++);
        else
            take_piece(lexer, token, &text);
    }
    const Dialect *dialect = lexer->dialect;
    if (dialect->traits.environment_in_strings)
        return dollar_from_environment(lexer->macros, buffer_text(&text));
    if (dialect->is_guess && !dialect->traits.make_references && !token->is_expanded &&
        !is_in_statement(lexer, "source") && !is_in_statement(lexer, "mainmenu"))
        dollar_warn_if_set(lexer->macros, buffer_text(&text), token->position);
    return buffer_text(&text);
}

static void scan_string(Lexer *lexer, Token *token)
{
    const char quote = *lexer->at++;
    const size_t plain = strcspn(lexer->at, quote == '"' ? "\"\\$\n" : "'\\$\n");
    token->kind = TOKEN_STRING;
    if (lexer->at[plain] == quote && lexer->source->strays.count == 0) {
        token->text = arena_copy(arena_of(lexer), lexer->at, plain);
        lexer->at += plain;
    } else {
        token->text = scan_string_in_pieces(lexer, token, quote);
    }
    if (*lexer->at == quote)
        lexer->at++;
    else if (!lexer->macros->failed)
        diagnostics_warning(diagnostics_of(lexer), token->position,
                            "this string is not closed on its line");
}

static const char *name_stray(const Lexer *lexer, const char *stray)
{
    return text_is_ascii(*stray) ? string_format(arena_of(lexer), "'%s'", stray)
                                 : text_name_character(arena_of(lexer), stray);
}

/* Where a stray character is an error, it is a token for the parser to reject. Else it is none. */
static void scan_operator(Lexer *lexer, Token *token)
{
    static const char *const operators[] = {"&&", "||", "!=", "<=", ">=", "=",
                                            "!",  "<",  ">",  "(",  ")"};
    token->kind = TOKEN_OPERATOR;
    for (size_t at = 0; at < COUNT_OF(operators) && !token->text; at++)
        if (lexer->at[0] == operators[at][0] &&
            (!operators[at][1] || lexer->at[1] == operators[at][1]))
            token->text = operators[at];
    if (token->text) {
        lexer->at += strlen(token->text);
        return;
    }
    uint32_t character;
    const char *stray =
        arena_copy(arena_of(lexer), lexer->at, text_read_character(lexer->at, &character));
    lexer->at += strlen(stray);
    if (lexer->dialect->traits.strays_fail)
        token->text = stray;
    else
        diagnostics_warning(diagnostics_of(lexer), token->position,
                            "%s means nothing here, and is passed over", name_stray(lexer, stray));
}

/* assignment = word ("=" | ":=" | "+=") text; the word has been read. */
static bool scan_assignment(Lexer *lexer)
{
    const char sign = *lexer->at;
    if (sign != '=' && !((sign == ':' || sign == '+') && lexer->at[1] == '='))
        return false;
    lexer->at = text_skip_blanks(lexer->at + (sign == '=' ? 1 : 2));
    const Position at = here(lexer);
    Buffer value = {.arena = arena_of(lexer)};
    take_rest_of_line(lexer, &value);
    const char *name = macro_resolve(lexer->macros, lexer->tokens.items[0].text);
    macro_assign(lexer->macros, name, sign, buffer_text(&value), at);
    lexer->tokens.count = 0;
    return true;
}

static void scan_line(Lexer *lexer)
{
    lexer->tokens.count = 0;
    lexer->commands.count = 0;
    lexer->next = 0;
    lexer->failed = false;
    for (skip_space(lexer); *lexer->at && *lexer->at != '\n'; skip_space(lexer)) {
        if (lexer->tokens.count == 1 && lexer->tokens.items[0].kind == TOKEN_WORD &&
            scan_assignment(lexer))
            break;
        Token token = {.position = here(lexer)};
        if (is_in_word(lexer))
            scan_word(lexer, &token);
        else if (*lexer->at == '"' || *lexer->at == '\'')
            scan_string(lexer, &token);
        else
            scan_operator(lexer, &token);
        token.end = here(lexer).offset;
        if (token.text)
            array_push(arena_of(lexer), &lexer->tokens, token);
    }
    array_push(arena_of(lexer), &lexer->tokens, (Token){TOKEN_END, "", .position = here(lexer)});
    lexer->line += *lexer->at == '\n';
    lexer->at += *lexer->at == '\n';
}

bool lexer_next_statement(Lexer *lexer)
{
    while (*lexer->at && !lexer->macros->failed) {
        scan_line(lexer);
        if (lexer_peek(lexer)->kind != TOKEN_END)
            return !lexer->macros->failed;
    }
    return false;
}

const Token *lexer_peek(Lexer *lexer)
{
    for (;; lexer->next++) {
        Token *token = &lexer->tokens.items[lexer->next];
        if (token->is_expanded)
            token->text = macro_resolve(lexer->macros, token->text);
        if (token->kind != TOKEN_WORD || *token->text)
            return token;
    }
}

Token lexer_take(Lexer *lexer)
{
    const Token token = *lexer_peek(lexer);
    lexer->next += token.kind != TOKEN_END;
    return token;
}

bool lexer_accept(Lexer *lexer, const char *spelling)
{
    if (lexer->failed || !lexer_token_is(lexer_peek(lexer), spelling))
        return false;
    lexer->next++;
    return true;
}

void lexer_fail(Lexer *lexer, const char *expected)
{
    const Token *token = lexer_peek(lexer);
    const Token *before = lexer->next > 0 ? token - 1 : token;
    const bool is_reported = lexer->failed || lexer->macros->failed;
    lexer->failed = true;
    if (is_reported)
        return;
    if (before < token && before->kind == TOKEN_WORD && !*before->text)
        diagnostics_error(diagnostics_of(lexer), before->position,
                          "expected %s, but this expands to nothing", expected);
    else if (token->kind == TOKEN_END)
        diagnostics_error(diagnostics_of(lexer), token->position, "expected %s, but the line ends",
                          expected);
    else if (token->kind == TOKEN_OPERATOR)
        diagnostics_error(diagnostics_of(lexer), token->position, "expected %s, but found %s",
                          expected, name_stray(lexer, token->text));
    else
        diagnostics_error(diagnostics_of(lexer), token->position, "expected %s, but found '%s'",
                          expected, token->text);
}

const char *lexer_text_since(const Lexer *lexer, uint32_t token)
{
    if (token >= lexer->next)
        return "";
    const Token *tokens = lexer->tokens.items;
    const Token *last = &tokens[lexer->next - 1];
    if (last == &tokens[token] && !last->is_expanded && last->kind == TOKEN_WORD)
        return last->text;
    char *text = arena_new(arena_of(lexer), char, last->end - tokens[token].position.offset + 1);
    char *end = text;
    for (const Token *piece = &tokens[token]; piece <= last; piece++) {
        const uint32_t start = piece->position.offset;
        if (end > text && piece[-1].end < start)
            *end++ = ' ';
        memcpy(end, lexer->source->text + start, piece->end - start);
        end += piece->end - start;
    }
    return text;
}

static size_t measure_indent(const char **line)
{
    size_t column = 0;
    for (; text_is_blank(**line); ++*line)
        column = **line == '\t' ? (column / TAB_WIDTH + 1) * TAB_WIDTH : column + 1;
    return column;
}

/* To `conf`, the line after `help` is always text, which loses whatever follows an empty help. */
static bool takes_unindented_line(const Lexer *lexer)
{
    const Dialect *dialect = lexer->dialect;
    if (dialect->is_guess)
        diagnostics_warning(diagnostics_of(lexer), here(lexer),
                            "the help above is empty; --dialect linux takes this line as its text");
    else if (!dialect->traits.help_needs_indent)
        diagnostics_warning(diagnostics_of(lexer), here(lexer),
                            "this line is taken as help, though it is not indented");
    return !dialect->traits.help_needs_indent;
}

/* Help ends before the first line that is indented less than its first, or not at all. */
const char *lexer_read_help(Lexer *lexer)
{
    Buffer *help = lexer->scratch;
    help->count = 0;
    size_t margin = 0;
    for (size_t breaks = 0; *lexer->at; lexer->line++, breaks++) {
        const char *text = lexer->at;
        const size_t indent = measure_indent(&text);
        size_t length = strcspn(text, "\n");
        const bool is_first = breaks == 0 && help->count == 0;
        if (length > 0 && (indent == 0 || indent < margin) &&
            !(is_first && takes_unindented_line(lexer)))
            break;
        lexer->at = text + length + (text[length] == '\n');
        while (length > 0 && text_is_blank(text[length - 1]))
            length--;
        if (length == 0)
            continue;
        buffer_repeat(help, '\n', help->count > 0 ? breaks : 0);
        margin = margin > 0 ? margin : indent;
        buffer_repeat(help, ' ', indent - margin);
        buffer_append(help, text, length);
        breaks = 0;
    }
    return arena_copy(arena_of(lexer), help->items, help->count);
}
