/* Parses Kconfig expressions. Only brackets and `!` recurse, and their depth is limited. */
#include "compiler/kconfig/parser.h"

static uint32_t parse_or(Parser *parser);

static uint32_t add(Parser *parser, Operator op, uint32_t left, uint32_t right, const char *text)
{
    array_push(parser->tree->arena, &parser->tree->nodes,
               (SyntaxNode){op, {left, right}, text, NONE, 0});
    return parser->tree->nodes.count - 1;
}

/*
 * Whether the next token is still to come from a macro, yet can only be an operand, so that
 * parsing can go on without it. A word that expands to nothing is dropped, which matters only if
 * another operand follows it.
 */
static bool can_defer(const Lexer *lexer)
{
    const Token *token = &lexer->tokens.items[lexer->next];
    if (!token->is_expanded || !macro_is_pending(token->text))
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
    const bool is_deferred = can_defer(lexer);
    const Token *token = is_deferred ? &lexer->tokens.items[lexer->next] : lexer_peek(lexer);
    if (lexer->failed || (token->kind != TOKEN_WORD && token->kind != TOKEN_STRING) ||
        lexer_token_is(token, "if")) {
        lexer_fail(lexer, "a symbol or a value");
        return add(parser, OP_CONSTANT, 0, 0, "n");
    }
    lexer->next++;
    const uint32_t node =
        add(parser, token->kind == TOKEN_WORD ? OP_SYMBOL : OP_CONSTANT, 0, 0, token->text);
    if (is_deferred)
        array_push(parser->tree->arena, &parser->pending, (PendingNode){node, token->position});
    return node;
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
    const bool negates = !can_defer(lexer) && lexer_accept(lexer, "!");
    if (!negates && (can_defer(lexer) || !lexer_accept(lexer, "(")))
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

static Expression parse_whole(Parser *parser, uint32_t (*parse)(Parser *parser))
{
    const uint32_t first = parser->tree->nodes.count;
    parse(parser);
    return (Expression){first, parser->lexer->failed ? 0 : parser->tree->nodes.count - first};
}

Expression expression_parse(Parser *parser)
{
    return parse_whole(parser, parse_or);
}

Expression expression_parse_operand(Parser *parser)
{
    return parse_whole(parser, parse_operand);
}

Expression expression_of_text(Parser *parser, const char *text)
{
    return (Expression){add(parser, OP_CONSTANT, 0, 0, text), 1};
}

void expression_resolve_all(Parser *parser)
{
    Tree *tree = parser->tree;
    array_each (const PendingNode, pending, &parser->pending) {
        SyntaxNode *node = &tree->nodes.items[pending->node];
        node->text = macro_resolve(&parser->macros, node->text);
        if (node->op == OP_SYMBOL && !*node->text)
            diagnostics_error(parser->job->diagnostics, pending->position,
                              "expected a symbol or a value, but this expands to nothing");
    }
    array_each (SyntaxNode, node, &tree->nodes)
        if (node->op == OP_SYMBOL)
            node->config = tree_find(tree, node->text);
}
