#include "compiler/cml2/lexer.h"

#include "common/output.h"
#include "common/text.h"
#include "compiler/cml2/hints.h"

#include <string.h>

static Position position_of(const Cursor *cursor)
{
    return (Position){cursor->source, cursor->line, (uint32_t)(cursor->at - cursor->source->text)};
}

static void move_to(Cursor *cursor, const char *end)
{
    for (; cursor->at < end; cursor->at++)
        cursor->line += *cursor->at == '\n';
}

static const char *line_end(const char *text)
{
    return text + strcspn(text, "\n");
}

static const char *next_line(const char *text)
{
    const char *end = line_end(text);
    return *end ? end + 1 : end;
}

static void skip_space(Cursor *cursor)
{
    for (;;) {
        cursor->at = text_skip_spaces(cursor->at);
        if (*cursor->at == '\n')
            move_to(cursor, cursor->at + 1);
        else if (*cursor->at == '#')
            cursor->at = line_end(cursor->at);
        else
            return;
    }
}

static void open_file(Lexer *lexer, const char *path, Position named_at)
{
    Job *job = lexer->job;
    const Source *source = inputs_read(job->inputs, path, named_at, job->diagnostics);
    if (source)
        array_push(job->arena, &lexer->open, (Cursor){source, source->text, 1});
    else
        lexer->is_incomplete = true;
}

const char *lexer_resolve(Lexer *lexer, const Source *from, const char *name)
{
    Job *job = lexer->job;
    const char *beside = source_path_beside(job->arena, from->name, name);
    if (!inputs_exists(job->inputs, beside) && inputs_exists(job->inputs, name))
        return name;
    return strcmp(beside, "-") == 0 ? "./-" : beside;
}

static bool is_quote(char c)
{
    return c == '"' || c == '\'';
}

/* Returns where the string at the cursor ends. An unclosed one is taken to end with its line. */
static const char *string_end(Lexer *lexer, const Cursor *cursor)
{
    const char *closing = strchr(cursor->at + 1, *cursor->at);
    if (closing)
        return closing + 1;
    diagnostics_error(lexer->job->diagnostics, position_of(cursor), "this string is never closed");
    return line_end(cursor->at);
}

static bool may_include(Lexer *lexer, const char *path, Position at)
{
    Job *job = lexer->job;
    array_each (const Cursor, outer, &lexer->open) {
        if (output_same_file(job->arena, outer->source->name, path)) {
            diagnostics_error(job->diagnostics, at, "%s includes itself", path);
            for (const Cursor *link = outer; link < &array_last(&lexer->open); link++)
                diagnostics_note(job->diagnostics, position_of(link), "it includes %s here",
                                 link[1].source->name);
            return false;
        }
    }
    if (lexer->open.count >= LIMIT_INCLUDE_DEPTH)
        diagnostics_error(job->diagnostics, at, "files are nested more than %d deep",
                          LIMIT_INCLUDE_DEPTH);
    return lexer->open.count < LIMIT_INCLUDE_DEPTH;
}

/* source-statement = "source" (string | file name) */
static void follow_source(Lexer *lexer, Cursor *cursor)
{
    skip_space(cursor);
    const Position at = position_of(cursor);
    const char *start = cursor->at;
    const size_t quotes = is_quote(*start);
    move_to(cursor, quotes ? string_end(lexer, cursor) : start + strcspn(start, " \t\n#"));
    const size_t length = (size_t)(cursor->at - start);
    if (length <= 2 * quotes) {
        diagnostics_error(lexer->job->diagnostics, at, "expected a file name after 'source'");
        return;
    }
    const char *name = arena_copy(lexer->job->arena, start + quotes, length - 2 * quotes);
    const char *path = lexer_resolve(lexer, cursor->source, name);
    if (may_include(lexer, path, at))
        open_file(lexer, path, at);
    else
        lexer->is_incomplete = true;
}

static void scan_help(Lexer *lexer, Cursor *cursor, Token *token)
{
    const char *line = token->text = next_line(cursor->at);
    while (*line && !(*line == '.' && text_skip_blanks(line + 1) == line_end(line)))
        line = next_line(line);
    if (!*line)
        diagnostics_warning(lexer->job->diagnostics, token->position,
                            "this help runs to the end of the file; end it with a line '.'");
    token->kind = TOKEN_HELP;
    token->length = (uint32_t)(line - token->text);
    move_to(cursor, line_end(line));
}

/* The data ends at a blank line or a comment. */
static void scan_icon(Cursor *cursor, Token *token)
{
    skip_space(cursor);
    const char *line = token->text = cursor->at;
    while (!strchr("\n#", *text_skip_blanks(line)))
        line = next_line(line);
    token->kind = TOKEN_ICON;
    token->length = (uint32_t)(line - token->text);
    move_to(cursor, line);
}

/* A word that starts with a digit but is no number, like 3C515, is a name. */
static void scan_number(Lexer *lexer, Token *token)
{
    const char *text = arena_copy(lexer->job->arena, token->text, token->length);
    const bool hexadecimal = text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
    const NumberStatus status = number_parse(text, hexadecimal ? 16 : 10, &token->number);
    if (status == NUMBER_TOO_LARGE)
        diagnostics_error(lexer->job->diagnostics, token->position, "%s does not fit in 64 bits",
                          text);
    if (status != NUMBER_MALFORMED)
        token->kind = TOKEN_NUMBER;
}

static const char *punctuation_end(const char *text)
{
    /* The last three are not CML2, but as single tokens they can be given a hint. */
    static const char *const signs[] = {"==", "!=", "<=", ">=", "&&", "||", "---help---"};
    for (size_t at = 0; at < COUNT_OF(signs); at++)
        if (*text == *signs[at] && text_starts_with(text, signs[at]))
            return text + strlen(signs[at]);
    uint32_t character;
    const size_t length = text_read_character(text, &character);
    return text + (length ? length : 1);
}

static Token scan(Lexer *lexer, Cursor *cursor, bool follows_space)
{
    Token token = {.text = cursor->at,
                   .position = position_of(cursor),
                   .follows_space = follows_space,
                   .starts_line = cursor->at == cursor->source->text || cursor->at[-1] == '\n'};
    if (text_is_word(*cursor->at)) {
        token.kind = TOKEN_WORD;
        cursor->at = text_skip_word(cursor->at);
    } else if (is_quote(*cursor->at)) {
        token.kind = TOKEN_STRING;
        move_to(cursor, string_end(lexer, cursor));
    } else {
        token.kind = TOKEN_PUNCTUATION;
        cursor->at = punctuation_end(cursor->at);
    }
    token.length = (uint32_t)(cursor->at - token.text);

    if (text_is_digit(*token.text))
        scan_number(lexer, &token);
    else if (text_is(token.text, token.length, "icon"))
        scan_icon(cursor, &token);
    else if (lexer->previous.kind == TOKEN_STRING && text_is(token.text, token.length, "text") &&
             strchr("\n#", *text_skip_blanks(cursor->at)))
        scan_help(lexer, cursor, &token);
    return token;
}

/* Reports a comment in the style of C, and passes over it so that its words raise no errors. */
static bool skip_foreign_comment(Lexer *lexer, Cursor *cursor, bool follows_space)
{
    const char *start = cursor->at;
    if (start[0] != '/' || (start[1] != '/' && start[1] != '*'))
        return false;
    if (!follows_space && text_is_word(start[2]))
        return false; /* part of a path */
    diagnostics_error(lexer->job->diagnostics, position_of(cursor), "CML2 has no '%.2s'%s", start,
                      hint_for_keyword("//"));
    const char *closing = start[1] == '*' ? strstr(start + 2, "*/") : NULL;
    move_to(cursor, closing           ? closing + 2
                    : start[1] == '*' ? strchr(start, '\0')
                                      : line_end(start));
    return true;
}

Token lexer_next(Lexer *lexer)
{
    for (bool has_skipped = false;; has_skipped = true) {
        if (lexer->open.count == 0 && lexer->next_file == lexer->job->files.count)
            return (Token){.kind = TOKEN_END, .text = "", .position = lexer->previous.position};
        if (lexer->open.count == 0) {
            open_file(lexer, lexer->job->files.items[lexer->next_file++], NOWHERE);
            continue;
        }
        Cursor *cursor = &array_last(&lexer->open);
        const char *before = cursor->at;
        skip_space(cursor);
        if (*cursor->at == '\0') {
            lexer->open.count--;
            continue;
        }
        const bool follows_space = has_skipped || cursor->at != before;
        if (skip_foreign_comment(lexer, cursor, follows_space))
            continue;
        const Token token = scan(lexer, cursor, follows_space);
        if (token.kind != TOKEN_WORD || !text_is(token.text, token.length, "source"))
            return lexer->previous = token;
        follow_source(lexer, cursor);
    }
}
