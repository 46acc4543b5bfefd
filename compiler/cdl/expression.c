#include "compiler/cdl/expression.h"

#include "common/model/untyped.h"
#include "common/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const Scope *scope;
    Builder *builder;
    Word property;
    const char *token; /* empty at the end, and after a mistake */
    size_t length;
    uint32_t depth;
    bool failed;
    const char *unloaded;
} Parser;

/* How an operator of CDL is made of one of ours. */
enum {
    ON_TRUTHS = 1, /* its operands are taken as true or false */
    GIVES_TRUTH = 2,
    CAN_FAIL = 4,
    SWAPPED = 8,
    NEGATED = 16,
    LOGIC = ON_TRUTHS | GIVES_TRUTH,
    ORDER = GIVES_TRUTH | CAN_FAIL,
};

typedef struct {
    const char *spelling;
    unsigned precedence; /* of a binary operator; larger is tighter */
    Operator op;
    unsigned flags;
} Operation;

static const Operation binary_operators[] = {
    {"implies", 1, OP_IMPLIES, LOGIC},
    {"xor", 2, OP_UNTYPED_EQUAL, LOGIC | NEGATED},
    {"eqv", 2, OP_UNTYPED_EQUAL, LOGIC},
    {"||", 3, OP_MAX, LOGIC},
    {"&&", 4, OP_MIN, LOGIC},
    {"|", 5, OP_BIT_OR, CAN_FAIL},
    {"^", 6, OP_BIT_XOR, CAN_FAIL},
    {"&", 7, OP_BIT_AND, CAN_FAIL},
    {"==", 8, OP_UNTYPED_EQUAL, GIVES_TRUTH},
    {"!=", 8, OP_UNTYPED_EQUAL, GIVES_TRUTH | NEGATED},
    {"<", 9, OP_UNTYPED_LESS, ORDER},
    {">", 9, OP_UNTYPED_LESS, ORDER | SWAPPED},
    {">=", 9, OP_UNTYPED_LESS, ORDER | NEGATED},
    {"<=", 9, OP_UNTYPED_LESS, ORDER | SWAPPED | NEGATED},
    {"<<", 10, OP_SHIFT_LEFT, CAN_FAIL},
    {">>", 10, OP_SHIFT_RIGHT, CAN_FAIL},
    {"+", 11, OP_UNTYPED_ADD, CAN_FAIL},
    {"-", 11, OP_UNTYPED_SUBTRACT, CAN_FAIL},
    {".", 11, OP_CONCATENATE, CAN_FAIL},
    {"*", 12, OP_UNTYPED_MULTIPLY, CAN_FAIL},
    {"/", 12, OP_UNTYPED_DIVIDE, CAN_FAIL},
    {"%", 12, OP_REMAINDER, CAN_FAIL},
    {0},
};

/* The second operand of these is n, which counts as zero. */
static const Operation unary_operators[] = {
    {"!", 0, OP_NOT, LOGIC},
    {"-", 0, OP_NEGATE, CAN_FAIL},
    {"+", 0, OP_UNTYPED_ADD, CAN_FAIL},
    {"~", 0, OP_COMPLEMENT, CAN_FAIL},
    {0},
};

static const Operation functions[] = {
    {"is_substr", 0, OP_CONTAINS_WORDS, GIVES_TRUTH},
    {"is_xsubstr", 0, OP_CONTAINS, GIVES_TRUTH},
    {"version_cmp", 0, OP_COMPARE_VERSIONS, 0},
    {0},
};

/* The functions that take the name of a node. */
static const char *const facet_functions[FACET_COUNT] = {[FACET_DATA] = "get_data",
                                                         [FACET_ACTIVE] = "is_active",
                                                         [FACET_ENABLED] = "is_enabled",
                                                         [FACET_LOADED] = "is_loaded"};

static const Expression nothing = {NODE_N, true, false};

static bool is_space(char c)
{
    return text_is_blank(c) || c == '\n';
}

static const char *skip_space(const char *text)
{
    while (is_space(*text))
        text++;
    return text;
}

/* The closing quote of a string, or the end of the text if there is none. */
static const char *end_of_string(const char *text)
{
    for (text++; *text && *text != '"'; text++)
        text += text[0] == '\\' && text[1];
    return text;
}

static const char *end_of_number(const char *text)
{
    const char *end = text_skip_word(text);
    if (text[1] == 'x' || text[1] == 'X')
        return end;
    if (*end == '.' && text_is_digit(end[1]))
        end = text_skip_word(end + 1);
    const bool has_signed_exponent =
        (end[-1] == 'e' || end[-1] == 'E') && (*end == '+' || *end == '-');
    return has_signed_exponent ? text_skip_word(end + 1) : end;
}

static const char *end_of_token(const char *text)
{
    if (text_is_word(*text))
        return text_is_digit(*text) ? end_of_number(text) : text_skip_word(text);
    if (*text == '"') {
        const char *end = end_of_string(text);
        return end + (*end != '\0');
    }
    for (const Operation *known = binary_operators; known->spelling; known++)
        if (strlen(known->spelling) == 2 && text_starts_with(text, known->spelling))
            return text + 2;
    return text + (*text != '\0');
}

const char *expression_tidy(Arena *arena, const char *text, size_t length)
{
    Buffer tidy = {.arena = arena};
    for (const char *at = skip_space(text); at < text + length;) {
        const char *end = end_of_token(at);
        buffer_add(&tidy, tidy.count > 0 && is_space(at[-1]) ? " " : "");
        buffer_append(&tidy, at, (size_t)(end - at));
        at = skip_space(end);
    }
    return buffer_text(&tidy);
}

static void advance(Parser *parser)
{
    parser->token = skip_space(parser->token + parser->length);
    parser->length = (size_t)(end_of_token(parser->token) - parser->token);
}

static bool accept(Parser *parser, const char *spelling)
{
    const bool matches = text_is(parser->token, parser->length, spelling);
    if (matches)
        advance(parser);
    return matches;
}

/* Reports the first mistake, and skips the rest. */
static Expression fail(Parser *parser, const char *expected)
{
    enum { MOST_SHOWN = 40 };
    Arena *arena = parser->builder->arena;
    const size_t rest = strlen(parser->token);
    const char *found =
        expression_tidy(arena, parser->token, rest < MOST_SHOWN ? rest : MOST_SHOWN);
    if (!parser->failed)
        diagnostics_error(parser->scope->diagnostics, parser->property.position,
                          *found ? "expected %s, but found '%.100s'"
                                 : "expected %s, but the expression ends%s",
                          expected, text_as_utf8(arena, found));
    parser->failed = true;
    parser->token += rest;
    parser->length = 0;
    return nothing;
}

static void expect(Parser *parser, const char *spelling)
{
    if (!accept(parser, spelling))
        fail(parser, string_format(parser->builder->arena, "'%s'", spelling));
}

static const Operation *find_operation(const Parser *parser, const Operation *table)
{
    while (table->spelling && !text_is(parser->token, parser->length, table->spelling))
        table++;
    return table->spelling ? table : NULL;
}

NodeId expression_truth(Builder *builder, Expression expression)
{
    return expression.is_truth ? expression.node
                               : builder_node(builder, OP_TRUTH, expression.node, 0, 0);
}

static Expression apply(const Parser *parser, const Operation *operation, Expression left,
                        Expression right)
{
    Builder *builder = parser->builder;
    const unsigned flags = operation->flags;
    const NodeId a = flags & ON_TRUTHS ? expression_truth(builder, left) : left.node;
    const NodeId b = flags & ON_TRUTHS ? expression_truth(builder, right) : right.node;
    const NodeId node = flags & SWAPPED ? builder_pair(builder, operation->op, b, a)
                                        : builder_pair(builder, operation->op, a, b);
    return (Expression){flags & NEGATED ? builder_not(builder, node) : node, flags & GIVES_TRUTH,
                        flags & CAN_FAIL || left.can_fail || right.can_fail};
}

static Expression constant(Parser *parser, Value value)
{
    advance(parser);
    return (Expression){.node = builder_constant(parser->builder, value)};
}

static Expression parse_number(Parser *parser)
{
    Values *values = parser->builder->rulebase->values;
    const char *text = arena_copy(parser->builder->arena, parser->token, parser->length);
    const bool is_hex = strpbrk(text, "xX");
    Number number;
    if (number_parse(text, 0, &number) == NUMBER_OK) {
        const unsigned radix = is_hex ? 16 : text[0] == '0' ? 8 : 10;
        return constant(parser, untyped_of_integer(values, (int64_t)number.magnitude, radix));
    }
    char *end;
    const Value real = untyped_of_real(values, strtod(text, &end));
    if (*end || is_hex || !strpbrk(text, ".eE") || value_is_fault(real))
        return fail(parser, "a well-formed number that fits in 64 bits");
    return constant(parser, real);
}

static Expression parse_string(Parser *parser)
{
    const char *end = end_of_string(parser->token);
    if (!*end)
        return fail(parser, "a string with a closing quote");
    Buffer text = {.arena = parser->builder->arena};
    for (const char *at = parser->token + 1; at < end;) {
        if (text_starts_with(at, "\\U"))
            at++; /* which starts a character's code only in Tcl */
        else if (*at == '\\')
            at = words_unescape(&text, at);
        else
            buffer_put(&text, *at++);
    }
    return constant(parser, untyped_of_text(parser->builder->rulebase->values, buffer_text(&text)));
}

/* A node that is not loaded is zero in every respect. */
static Expression parse_name(Parser *parser, Facet facet)
{
    if (!text_is_word(*parser->token) || text_is_digit(*parser->token) ||
        find_operation(parser, binary_operators) || text_is(parser->token, parser->length, "to"))
        return fail(parser, facet == FACET_VALUE ? "a value" : "a name");
    const uint32_t id = dictionary_find(parser->scope->names, parser->token, parser->length);
    if (id == NONE && !parser->unloaded)
        parser->unloaded = arena_copy(parser->builder->arena, parser->token, parser->length);
    advance(parser);
    return id == NONE ? nothing : parser->scope->facets[id].of[facet];
}

static Expression parse_conditional(Parser *parser);

/* call: FUNCTION "(" conditional "," conditional ")" */
static Expression parse_call(Parser *parser, const Operation *function)
{
    advance(parser);
    expect(parser, "(");
    const Expression first = parse_conditional(parser);
    expect(parser, ",");
    const Expression second = parse_conditional(parser);
    expect(parser, ")");
    return apply(parser, function, first, second);
}

/* primary: NUMBER | STRING | NAME | call | FACET "(" NAME ")" | "(" conditional ")" */
static Expression parse_primary(Parser *parser)
{
    if (text_is_digit(*parser->token))
        return parse_number(parser);
    if (*parser->token == '"')
        return parse_string(parser);
    if (accept(parser, "(")) {
        const Expression inner = parse_conditional(parser);
        expect(parser, ")");
        return inner;
    }
    for (Facet facet = FACET_DATA; facet < FACET_COUNT; facet++) {
        if (!accept(parser, facet_functions[facet]))
            continue;
        expect(parser, "(");
        const Expression answer = parse_name(parser, facet);
        expect(parser, ")");
        return answer;
    }
    const Operation *function = find_operation(parser, functions);
    return function ? parse_call(parser, function) : parse_name(parser, FACET_VALUE);
}

static Expression parse_nested(Parser *parser, Expression (*parse)(Parser *parser))
{
    if (parser->depth == LIMIT_NESTING)
        return fail(parser, "at most 1000 levels of nesting");
    parser->depth++;
    const Expression expression = parse(parser);
    parser->depth--;
    return expression;
}

/* unary: OPERATOR unary | primary */
static Expression parse_unary(Parser *parser)
{
    const Operation *operation = find_operation(parser, unary_operators);
    if (!operation)
        return parse_nested(parser, parse_primary);
    advance(parser);
    return apply(parser, operation, parse_nested(parser, parse_unary), nothing);
}

/* binary: unary (OPERATOR binary)*, with operators tighter than `above` */
static Expression parse_binary(Parser *parser, unsigned above)
{
    Expression left = parse_unary(parser);
    for (const Operation *operation;
         (operation = find_operation(parser, binary_operators)) && operation->precedence > above;) {
        advance(parser);
        left = apply(parser, operation, left, parse_binary(parser, operation->precedence));
    }
    return left;
}

/* conditional: binary ["?" conditional ":" conditional] */
static Expression parse_conditional(Parser *parser)
{
    const Expression condition = parse_binary(parser, 0);
    if (!accept(parser, "?"))
        return condition;
    const Expression then = parse_nested(parser, parse_conditional);
    expect(parser, ":");
    const Expression otherwise = parse_nested(parser, parse_conditional);
    return (Expression){builder_if(parser->builder, expression_truth(parser->builder, condition),
                                   then.node, otherwise.node),
                        then.is_truth && otherwise.is_truth,
                        condition.can_fail || then.can_fail || otherwise.can_fail};
}

static Parser start(const Scope *scope, Word property)
{
    Parser parser = {scope, scope->builder, property, .token = property.text};
    advance(&parser);
    return parser;
}

Expression cdl_parse_expression(const Scope *scope, Word property)
{
    Parser parser = start(scope, property);
    const Expression expression = parse_conditional(&parser);
    return *parser.token || parser.failed ? fail(&parser, "an operator") : expression;
}

GoalExpression cdl_parse_goal(const Scope *scope, Word property)
{
    static const Operation conjunction = {"", 0, OP_MIN, LOGIC};
    Parser parser = start(scope, property);
    Expression goal = {NODE_Y, true, false};
    do
        goal = apply(&parser, &conjunction, goal, parse_conditional(&parser));
    while (*parser.token);
    return (GoalExpression){parser.failed ? nothing : goal, parser.unloaded};
}

/* list: (conditional ["to" conditional])+ */
Intervals cdl_parse_list(const Scope *scope, Word property)
{
    Arena *arena = scope->builder->arena;
    Parser parser = start(scope, property);
    Intervals list = {0};
    do {
        const char *first = parser.token;
        Interval interval = {.from = parse_conditional(&parser).node};
        interval.is_range = accept(&parser, "to");
        interval.to = interval.is_range ? parse_conditional(&parser).node : interval.from;
        interval.text = expression_tidy(arena, first, (size_t)(parser.token - first));
        array_push(arena, &list, interval);
    } while (*parser.token);
    return list;
}
