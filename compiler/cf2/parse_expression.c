#include "compiler/cf2/parser.h"

#include "common/text.h"
#include "compiler/cf2/spelling.h"

#include <string.h>

/* A spelling comes before those that it starts with. */
static const Operator operators[] = {
    {"||", NODE_OR, 0, NULL},
    {"&&", NODE_AND, 0, NULL},
    {"<=", NODE_COMPARISON, ORDER_LESS | ORDER_EQUAL, NULL},
    {">=", NODE_COMPARISON, ORDER_GREATER | ORDER_EQUAL, NULL},
    {"==", NODE_COMPARISON, ORDER_EQUAL, NULL},
    {"!=", NODE_COMPARISON, ORDER_LESS | ORDER_GREATER, NULL},
    {"<", NODE_COMPARISON, ORDER_LESS, NULL},
    {">", NODE_COMPARISON, ORDER_GREATER, NULL},
    {"=~", NODE_MATCH, ORDER_EQUAL, NULL},
    {"!~", NODE_MATCH, ORDER_LESS | ORDER_GREATER, NULL},
    {"++", NODE_CONCATENATION, 0, NULL},
    {"+", NODE_SUM, 0, cf2_number_add},
    {"-", NODE_SUM, 0, cf2_number_subtract},
    {"*", NODE_PRODUCT, 0, cf2_number_multiply},
    {"/", NODE_PRODUCT, 0, cf2_number_divide},
};

/* Adds an operand that may have failed to parse. */
static bool add_operand(Parser *parser, Node *node, Node *operand)
{
    if (operand)
        array_push(parser->arena, &node->operands, operand);
    return operand != NULL;
}

/* A node whose first operand has been read already. */
static Node *wrap(Parser *parser, NodeKind kind, Node *first)
{
    Node *node = cf2_parse_node(parser, kind);
    node->at = first->at;
    add_operand(parser, node, first);
    return node;
}

/* The constant that the next `length` bytes stand for. */
static Node *take_constant(Parser *parser, size_t length, const Value *value)
{
    Node *node = cf2_parse_node(parser, NODE_CONSTANT);
    node->constant = value;
    cf2_scan_token(&parser->scanner, length);
    return node;
}

static Node *parse_number(Parser *parser, size_t length)
{
    const Position at = cf2_scan_position(&parser->scanner);
    if (cf2_name_length(parser->scanner.next + length) > 0) {
        diagnostics_error(
            parser->diagnostics, at,
            "a number is plain decimal; other text that starts with a digit needs quotes");
        return NULL;
    }
    const char *digits = arena_copy(parser->arena, parser->scanner.next, length);
    const Value *value = cf2_number(parser->arena, cf2_number_read(digits), false);
    if (!cf2_number_is_finite(value->number)) {
        diagnostics_error(parser->diagnostics, at, "this number is too large");
        return NULL;
    }
    if (!value->number.is_whole && !strchr(digits, '.') &&
        strcmp(digits, cf2_scalar_text(parser->arena, value)) != 0)
        diagnostics_warning(parser->diagnostics, at,
                            "this number is rounded to %s; in quotes it would keep its digits",
                            cf2_scalar_text(parser->arena, value));
    return take_constant(parser, length, value);
}

static Node *parse_bare_literal(Parser *parser, size_t length)
{
    cf2_parse_check_word(parser, length);
    const char *text = arena_copy(parser->arena, parser->scanner.next, length);
    return take_constant(parser, length, cf2_text(parser->arena, TYPE_LITERAL, text, false));
}

/* The name after "$" or "${". The parameters of the macros around it hide the top level. */
static Node *parse_reference(Parser *parser, size_t sigil_length)
{
    Node *node = cf2_parse_node(parser, NODE_REFERENCE);
    cf2_scan_token(&parser->scanner, sigil_length);
    if (!cf2_parse_name(parser, &node->name))
        return NULL;
    for (const Macro *macro = parser->macro; macro; macro = macro->enclosing) {
        for (uint32_t at = 0; at < macro->parameters.count; at++) {
            if (macro->parameters.items[at] == node->name) {
                *node = (Node){.kind = NODE_PARAMETER, .name = at, .at = node->at, .macro = macro};
                return node;
            }
        }
    }
    return node;
}

/* After a dot, a word is the name of a member even if it is a keyword elsewhere. */
static Node *parse_selector(Parser *parser)
{
    const size_t length = cf2_name_length(parser->scanner.next);
    if (length > 0 && *text_skip_blanks(parser->scanner.next + length) != '(')
        return parse_bare_literal(parser, length);
    return cf2_parse_value(parser);
}

/* Selectors := ("." Value)* */
static Node *parse_selectors(Parser *parser, Node *first)
{
    if (!first || *parser->scanner.next != '.')
        return first;
    Node *node = wrap(parser, NODE_SELECTION, first);
    while (cf2_scan_symbol(&parser->scanner, "."))
        if (!add_operand(parser, node, parse_selector(parser)))
            return NULL;
    return node;
}

/* Interpolation := "${" Name Selectors "}" */
static Node *parse_interpolation(Parser *parser)
{
    Node *node = parse_selectors(parser, parse_reference(parser, strlen("${")));
    if (!node)
        return NULL;
    if (*parser->scanner.next != '}') {
        cf2_scan_expected(&parser->scanner, "'}'", parser->diagnostics);
        return NULL;
    }
    cf2_scan_step(&parser->scanner, 1);
    return node;
}

/* Reads plain text up to the closing mark or an interpolation. A regex keeps its escapes. */
static Node *parse_piece(Parser *parser, char mark, Type type)
{
    Node *node = cf2_parse_node(parser, NODE_CONSTANT);
    Buffer text = {.arena = parser->arena};
    const char *at = parser->scanner.next;
    while (*at && *at != mark && (type == TYPE_LITERAL || !text_starts_with(at, "${"))) {
        if (*at != '\\' || !at[1]) {
            buffer_put(&text, *at++);
        } else if (type == TYPE_REGEX) {
            buffer_append(&text, at, 2);
            at += 2;
        } else if (type == TYPE_STRING && at[1] == '$') {
            buffer_put(&text, '$');
            at += 2;
        } else {
            at += cf2_unescape(&text, at);
        }
    }
    cf2_scan_step(&parser->scanner, (size_t)(at - parser->scanner.next));
    node->constant = cf2_text(parser->arena, type, buffer_text(&text), false);
    return node;
}

/* Text that runs over a line whose only typographic quote is at its end was meant to stop there. */
static void check_closing_quote(const Parser *parser, Position opening)
{
    const char *start = opening.source->text + opening.offset + 1;
    if (parser->scanner.line == opening.line && *parser->scanner.next)
        return;
    const char *quote = start;
    while (*quote && *quote != '\n' && !text_is_typographic_quote(quote))
        quote++;
    if (!text_is_typographic_quote(quote))
        return;
    uint32_t character;
    const char *rest = quote + text_read_character(quote, &character);
    rest += strspn(rest, " \t,)]}");
    opening.offset = (uint32_t)(quote - opening.source->text);
    if (!*rest || *rest == '\n' || text_starts_with(rest, "//"))
        diagnostics_warning(parser->diagnostics, opening,
                            "a typographic quote closes nothing; write a plain one");
}

/* Quoted := "'" Piece "'" | Mark Piece (Interpolation Piece)* Mark, where Mark is " or / */
static Node *parse_quoted(Parser *parser, Type type)
{
    Scanner *scanner = &parser->scanner;
    Node *node = cf2_parse_node(parser, type == TYPE_REGEX ? NODE_REGEX : NODE_STRING);
    const char mark = *scanner->next;
    cf2_scan_step(scanner, 1);
    Node *piece = parse_piece(parser, mark, type);
    add_operand(parser, node, piece);
    while (*scanner->next == '$') {
        if (!add_operand(parser, node, parse_interpolation(parser)))
            return NULL;
        add_operand(parser, node, parse_piece(parser, mark, type));
    }
    if (type != TYPE_REGEX)
        check_closing_quote(parser, node->at);
    if (*scanner->next != mark) {
        diagnostics_error(parser->diagnostics, node->at, "this has no closing %c", mark);
        parser->gave_up = true;
        return NULL;
    }
    cf2_scan_token(scanner, 1);
    if (node->operands.count > 1 || type == TYPE_REGEX)
        return node;
    piece->at = node->at;
    return piece;
}

/* Items := Open (Expression (Separator Expression)*)? Close */
static Node *parse_items(Parser *parser, Node *node, const char *open, const char *close)
{
    Scanner *scanner = &parser->scanner;
    if (!cf2_parse_symbol(parser, open))
        return NULL;
    for (cf2_scan_newlines(scanner); *scanner->next != *close;) {
        if (!add_operand(parser, node, cf2_parse_expression(parser)))
            return NULL;
        if (!cf2_scan_separator(scanner))
            break;
    }
    return cf2_parse_symbol(parser, close) ? node : NULL;
}

/* Term := "(" Expression ")" */
static Node *parse_term(Parser *parser)
{
    if (!cf2_parse_symbol(parser, "("))
        return NULL;
    cf2_scan_newlines(&parser->scanner);
    Node *node = cf2_parse_expression(parser);
    if (!node)
        return NULL;
    cf2_scan_newlines(&parser->scanner);
    return cf2_parse_symbol(parser, ")") ? node : NULL;
}

/* Moves over "then" or "else", which may have new lines on either side. */
static bool scan_branch_word(Parser *parser, const char *word)
{
    Scanner ahead = parser->scanner;
    cf2_scan_newlines(&ahead);
    if (cf2_parse_sees_declaration(ahead) || !cf2_scan_word(&ahead, word))
        return false;
    cf2_scan_newlines(&ahead);
    parser->scanner = ahead;
    return true;
}

/* Conditional := "if" Term "then" Expression ("else" Expression)? */
static Node *parse_conditional(Parser *parser)
{
    Node *node = cf2_parse_node(parser, NODE_CONDITIONAL);
    cf2_scan_word(&parser->scanner, "if");
    if (!add_operand(parser, node, parse_term(parser)))
        return NULL;
    if (!scan_branch_word(parser, "then")) {
        cf2_scan_expected(&parser->scanner, "'then'", parser->diagnostics);
        return NULL;
    }
    if (!add_operand(parser, node, cf2_parse_expression(parser)))
        return NULL;
    if (scan_branch_word(parser, "else") &&
        !add_operand(parser, node, cf2_parse_expression(parser)))
        return NULL;
    return node;
}

/* Import := "import" "(" Expression (Separator Expression)? ")" */
static Node *parse_import(Parser *parser)
{
    Node *node = cf2_parse_node(parser, NODE_IMPORT);
    cf2_scan_word(&parser->scanner, "import");
    if (!parse_items(parser, node, "(", ")"))
        return NULL;
    if (node->operands.count < 1 || node->operands.count > 2)
        diagnostics_error(parser->diagnostics, node->at,
                          "import takes a file, and perhaps those who may have signed it");
    return node;
}

static void check_macro_call(Parser *parser, const Node *call)
{
    const Macro *macro = call->macro;
    const char *name = parser->names->words.items[macro->name];
    const Macro *open = parser->macro;
    while (open && open != macro->enclosing)
        open = open->enclosing;
    if (open != macro->enclosing)
        diagnostics_error(parser->diagnostics, call->at,
                          "'%s' can be used only inside the macro that defines it", name);
    else if (call->operands.count != macro->parameters.count)
        diagnostics_error(parser->diagnostics, call->at, "'%s' takes %u argument%s, not %u", name,
                          macro->parameters.count, macro->parameters.count == 1 ? "" : "s",
                          call->operands.count);
    else
        return;
    diagnostics_note(parser->diagnostics, macro->at, "it is defined here");
}

/* Call := Name "(" (Expression (Separator Expression)*)? ")" */
static Node *parse_call(Parser *parser)
{
    Node *node = cf2_parse_node(parser, NODE_CALL);
    if (!cf2_parse_function_name(parser, &node->name))
        return NULL;
    Callee *callee = cf2_parse_callee(parser, node->name);
    if (!callee->first_call.source)
        callee->first_call = node->at;
    node->macro = callee->macro;
    if (!parse_items(parser, node, "(", ")"))
        return NULL;
    if (node->macro) {
        node->kind = NODE_MACRO_CALL;
        check_macro_call(parser, node);
    }
    return node;
}

/* Word := Conditional | Import | Call | "true" | "false" | Name */
static Node *parse_word(Parser *parser, size_t length)
{
    const char *word = parser->scanner.next;
    if (text_is(word, length, "if"))
        return parse_conditional(parser);
    if (*text_skip_blanks(word + length) == '(')
        return text_is(word, length, "import") ? parse_import(parser) : parse_call(parser);
    if (text_is(word, length, "true") || text_is(word, length, "false"))
        return take_constant(parser, length, cf2_bool(parser->arena, *word == 't', false));
    return parse_bare_literal(parser, length);
}

/* Value := Word | Number | Quoted | "?" | "$" Name | Block | "[" Items "]" | Term */
static Node *parse_value(Parser *parser)
{
    const Scanner *scanner = &parser->scanner;
    size_t length;
    if ((length = cf2_name_length(scanner->next)) > 0)
        return parse_word(parser, length);
    if ((length = cf2_number_length(scanner->next)) > 0)
        return parse_number(parser, length);
    switch (*scanner->next) {
    case '\'':
        return parse_quoted(parser, TYPE_LITERAL);
    case '"':
        return parse_quoted(parser, TYPE_STRING);
    case '/':
        return parse_quoted(parser, TYPE_REGEX);
    case '?':
        return take_constant(parser, 1, cf2_undefined(parser->arena, cf2_scan_position(scanner)));
    case '$':
        return parse_reference(parser, 1);
    case '{':
        return cf2_parse_block(parser);
    case '[':
        return parse_items(parser, cf2_parse_node(parser, NODE_LIST), "[", "]");
    case '(':
        return parse_term(parser);
    default:
        cf2_scan_expected(scanner, "a value", parser->diagnostics);
        return NULL;
    }
}

Node *cf2_parse_value(Parser *parser)
{
    Node *node = cf2_parse_descend(parser) ? parse_value(parser) : NULL;
    parser->depth--;
    return node;
}

/* Unary := ("-" | "!")* Value Selectors */
static Node *parse_unary(Parser *parser)
{
    const char *next = parser->scanner.next;
    if (*next != '!' && (*next != '-' || text_is_digit(next[1])))
        return parse_selectors(parser, cf2_parse_value(parser));
    Node *node = cf2_parse_node(parser, *next == '!' ? NODE_NOT : NODE_MINUS);
    cf2_scan_token(&parser->scanner, 1);
    const bool parsed = cf2_parse_descend(parser) && add_operand(parser, node, parse_unary(parser));
    parser->depth--;
    return parsed ? node : NULL;
}

static const Operator *next_operator(const Scanner *scanner)
{
    for (const Operator *infix = operators; infix < operators + COUNT_OF(operators); infix++)
        if (*scanner->next == *infix->spelling && text_starts_with(scanner->next, infix->spelling))
            return infix;
    return NULL;
}

/* Binary := Unary (Operator Unary)*, for operators at least as tight as `loosest` */
static Node *parse_binary(Parser *parser, NodeKind loosest)
{
    Node *node = parse_unary(parser);
    const Operator *previous = NULL;
    const Operator *infix;
    while (node && (infix = next_operator(&parser->scanner)) && infix->kind >= loosest) {
        if (!previous || previous->kind != infix->kind) {
            node = wrap(parser, infix->kind, node);
        } else if (infix->holds_when) {
            diagnostics_error(parser->diagnostics, cf2_scan_position(&parser->scanner),
                              "'%s' cannot follow '%s' without brackets", infix->spelling,
                              previous->spelling);
            return NULL;
        }
        cf2_scan_symbol(&parser->scanner, infix->spelling);
        cf2_scan_newlines(&parser->scanner);
        if (!add_operand(parser, node, parse_binary(parser, infix->kind + 1)))
            return NULL;
        array_last(&node->operands)->infix = previous = infix;
    }
    return node;
}

Node *cf2_parse_expression(Parser *parser)
{
    return parse_binary(parser, NODE_OR);
}
