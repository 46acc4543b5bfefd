/* Parses Kconfig expressions. Only brackets and `!` recurse, and their depth is limited. */
#include "compiler/kconfig/parser.h"

#include <string.h>

static uint32_t parse_or(Parser *parser);

static uint32_t add(Parser *parser, Operator op, uint32_t left, uint32_t right, const char *text)
{
    array_push(parser->tree->arena, &parser->tree->terms,
               (SyntaxNode){op, {left, right}, text, NONE, 0});
    return parser->tree->terms.count - 1;
}

/*
 * Whether the next token is an operand whatever its commands print, so that parsing need not
 * wait. If a word turns out empty, only an operand's absence could have made sense of it.
 */
static bool can_wait(const Lexer *lexer)
{
    const Token *token = &lexer->tokens.items[lexer->next];
    if (!token->is_expanded || !shell_is_pending(token->text))
        return false;
    const Token *next = token + 1;
    return token->kind == TOKEN_STRING || next->kind == TOKEN_END || lexer_token_is(next, "if") ||
           (next->kind == TOKEN_OPERATOR && !lexer_token_is(next, "(") &&
            !lexer_token_is(next, "!"));
}

/* operand = word | string */
static uint32_t parse_operand(Parser *parser)
{
    Lexer *lexer = parser->lexer;
    const bool waits = can_wait(lexer);
    const Token *token = waits ? &lexer->tokens.items[lexer->next] : lexer_peek(lexer);
    if (lexer->failed || (token->kind != TOKEN_WORD && token->kind != TOKEN_STRING) ||
        lexer_token_is(token, "if")) {
        lexer_fail(lexer, "a symbol or a value");
        return add(parser, OP_CONSTANT, 0, 0, "n");
    }
    lexer->next++;
    const uint32_t term =
        add(parser, token->kind == TOKEN_WORD ? OP_SYMBOL : OP_CONSTANT, 0, 0, token->text);
    if (waits)
        array_push(parser->tree->arena, &parser->pending, (PendingNode){term, token->position});
    return term;
}

/* comparison = operand [("=" | "!=" | "<" | "<=" | ">" | ">=") operand] */
static uint32_t parse_comparison(Parser *parser)
{
    static const struct {
        const char *spelling;
        Operator op;
    } relations[] = {{"=", OP_EQUAL},    {"!=", OP_UNEQUAL}, {"<", OP_LESS},
                     {"<=", OP_AT_MOST}, {">", OP_GREATER},  {">=", OP_AT_LEAST}};
    const uint32_t left = parse_operand(parser);
    for (size_t at = 0; at < COUNT_OF(relations); at++)
        if (lexer_accept(parser->lexer, relations[at].spelling))
            return add(parser, relations[at].op, left, parse_operand(parser), NULL);
    return left;
}

/* factor = "!" factor | "(" expression ")" | comparison */
static uint32_t parse_factor(Parser *parser)
{
    Lexer *lexer = parser->lexer;
    const bool negates = !can_wait(lexer) && lexer_accept(lexer, "!");
    if (!negates && (can_wait(lexer) || !lexer_accept(lexer, "(")))
        return parse_comparison(parser);
    if (++parser->depth > LIMIT_NESTING && !lexer->failed) {
        diagnostics_error(parser->job->diagnostics, lexer_peek(lexer)->position,
                          "this expression is nested more than %d deep", LIMIT_NESTING);
        lexer->failed = true;
    }
    const uint32_t inner =
        negates ? add(parser, OP_NOT, parse_factor(parser), 0, NULL) : parse_or(parser);
    parser->depth--;
    if (!negates && !lexer_accept(lexer, ")"))
        lexer_fail(lexer, "')'");
    return inner;
}

/* conjunction = factor {"&&" factor} */
static uint32_t parse_and(Parser *parser)
{
    uint32_t left = parse_factor(parser);
    while (lexer_accept(parser->lexer, "&&"))
        left = add(parser, OP_MIN, left, parse_factor(parser), NULL);
    return left;
}

/* expression = conjunction {"||" conjunction} */
static uint32_t parse_or(Parser *parser)
{
    uint32_t left = parse_and(parser);
    while (lexer_accept(parser->lexer, "||"))
        left = add(parser, OP_MAX, left, parse_and(parser), NULL);
    return left;
}

static Run parse_run(Parser *parser, uint32_t (*parse)(Parser *parser))
{
    const uint32_t first = parser->tree->terms.count;
    parse(parser);
    return (Run){first, parser->lexer->failed ? 0 : parser->tree->terms.count - first};
}

Run expression_parse(Parser *parser)
{
    return parse_run(parser, parse_or);
}

Run expression_parse_operand(Parser *parser)
{
    return parse_run(parser, parse_operand);
}

Run expression_of_text(Parser *parser, const char *text)
{
    return (Run){add(parser, OP_CONSTANT, 0, 0, text), 1};
}

void expression_resolve_all(Parser *parser)
{
    Tree *tree = parser->tree;
    array_each (const PendingNode, pending, &parser->pending) {
        SyntaxNode *term = &tree->terms.items[pending->term];
        term->text = shell_settle(parser->macros.shell, tree->arena, term->text);
        if (term->op == OP_SYMBOL && !*term->text)
            diagnostics_error(parser->job->diagnostics, pending->position,
                              "expected a symbol or a value, but this expands to nothing");
    }
    shell_finish(parser->macros.shell);
    array_each (SyntaxNode, term, &tree->terms)
        if (term->op == OP_SYMBOL)
            term->config = dictionary_find(&tree->names, term->text, strlen(term->text));
}
