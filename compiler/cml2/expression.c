#include "compiler/cml2/expression.h"

#include "common/text.h"

/* From the loosest to the tightest. Arithmetic really is looser than logic in CML2. */
typedef enum {
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_IMPLICATION,
    LEVEL_DISJUNCTION,
    LEVEL_CONJUNCTION,
    LEVEL_RELATION, /* `not` stands just before this level */
    LEVEL_TERM,
    LEVEL_ATOM,
} Level;

typedef struct {
    const char *spelling;
    Level level;
    Operator op;
    Type type;        /* of the result, which also tells `or` from `|` */
    const char *in_c; /* how C spells it, if differently */
} Infix;

static const Infix infixes[] = {
    {"+", LEVEL_SUM, OP_ADD, TYPE_DECIMAL, NULL},
    {"-", LEVEL_SUM, OP_SUBTRACT, TYPE_DECIMAL, NULL},
    {"*", LEVEL_PRODUCT, OP_MULTIPLY, TYPE_DECIMAL, NULL},
    {"/", LEVEL_PRODUCT, OP_DIVIDE, TYPE_DECIMAL, NULL},
    {"implies", LEVEL_IMPLICATION, OP_IMPLIES, TYPE_BOOL, NULL},
    {"or", LEVEL_DISJUNCTION, OP_MAX, TYPE_BOOL, "||"},
    {"and", LEVEL_CONJUNCTION, OP_MIN, TYPE_BOOL, "&&"},
    {"==", LEVEL_RELATION, OP_EQUAL, TYPE_BOOL, NULL},
    {"!=", LEVEL_RELATION, OP_UNEQUAL, TYPE_BOOL, NULL},
    {"<", LEVEL_RELATION, OP_LESS, TYPE_BOOL, NULL},
    {"<=", LEVEL_RELATION, OP_AT_MOST, TYPE_BOOL, NULL},
    {">", LEVEL_RELATION, OP_GREATER, TYPE_BOOL, NULL},
    {">=", LEVEL_RELATION, OP_AT_LEAST, TYPE_BOOL, NULL},
    {"|", LEVEL_TERM, OP_MAX, TYPE_TRIT, NULL},
    {"&", LEVEL_TERM, OP_MIN, TYPE_TRIT, NULL},
    {"$", LEVEL_TERM, OP_SIMILAR, TYPE_TRIT, NULL},
};

static uint32_t parse_conditional(Parser *parser);
static uint32_t parse_level(Parser *parser, Level level);

static Expression *expression_at(const Parser *parser, uint32_t id)
{
    return &parser->ruleset->expressions.items[id];
}

static uint32_t add(Parser *parser, Expression expression)
{
    array_push(parser->arena, &parser->ruleset->expressions, expression);
    return parser->ruleset->expressions.count - 1;
}

/* An expression that starts at the current token. */
static Expression begin(const Parser *parser, Operator op, Type type)
{
    return (Expression){.op = op,
                        .type = type,
                        .position = parser->ahead[0].position,
                        .start = parser_mark(parser)};
}

static uint32_t finish(Parser *parser, Expression expression)
{
    expression.end = parser->text.count;
    return add(parser, expression);
}

static uint32_t combine(Parser *parser, const Infix *infix, uint32_t left, uint32_t right)
{
    return add(parser, (Expression){.op = infix->op,
                                    .operands = {left, right},
                                    .type = infix->type,
                                    .position = expression_at(parser, left)->position,
                                    .start = expression_at(parser, left)->start,
                                    .end = expression_at(parser, right)->end});
}

static bool descend(Parser *parser)
{
    if (++parser->depth > LIMIT_NESTING && !parser->failed) {
        diagnostics_error(parser->diagnostics, parser->ahead[0].position,
                          "this expression is nested more than %d deep", LIMIT_NESTING);
        parser->failed = true;
    }
    return !parser->failed;
}

static Value parse_literal(Parser *parser, Type *type)
{
    static const char *const trits[] = {"n", "m", "y"};
    Values *values = parser->ruleset->values;
    for (Value trit = VALUE_N; trit <= VALUE_Y; trit++) {
        *type = trit == VALUE_M ? TYPE_TRIT : TYPE_BOOL;
        if (parser_accept(parser, trits[trit]))
            return trit;
    }
    if (parser->ahead[0].kind == TOKEN_STRING) {
        *type = TYPE_STRING;
        return value_of_text(values, parser_take_text(parser, "a string"));
    }
    const Token *digits = &parser->ahead[token_is(parser->ahead, "-")];
    if (digits->kind != TOKEN_NUMBER)
        return NONE;
    *type = digits->length > 2 && text_is_letter(digits->text[1]) ? TYPE_HEX : TYPE_DECIMAL;
    return value_of_number(values, parser_take_number(parser));
}

/* atom = name | trit | string | number | "(" conditional ")" */
static uint32_t parse_atom(Parser *parser)
{
    Expression atom = begin(parser, OP_CONSTANT, TYPE_UNKNOWN);
    if (parser_accept(parser, "(")) {
        const uint32_t inner = parse_conditional(parser);
        parser_expect(parser, ")");
        Expression *bracketed = expression_at(parser, inner);
        bracketed->bracketed = true;
        bracketed->start = atom.start;
        bracketed->end = parser->text.count;
        return inner;
    }
    atom.subject = parse_literal(parser, &atom.type);
    if (atom.subject == NONE) {
        atom.op = OP_SYMBOL;
        atom.subject = parser_take_name(parser, "a name, a value or '('").item;
    }
    return finish(parser, atom);
}

static const Infix *accept_infix(Parser *parser, Level level)
{
    for (const Infix *infix = infixes; infix < infixes + COUNT_OF(infixes); infix++)
        if (infix->level == level && (parser_accept(parser, infix->spelling) ||
                                      (infix->in_c && parser_accept_foreign(parser, infix->in_c))))
            return infix;
    return NULL;
}

/* relation = "not" relation | term [comparison term] */
static uint32_t parse_relation(Parser *parser)
{
    Expression negation = begin(parser, OP_NOT, TYPE_BOOL);
    if (parser_accept(parser, "not") || parser_accept_foreign(parser, "!")) {
        negation.operands[0] = descend(parser) ? parse_relation(parser) : 0;
        parser->depth--;
        return finish(parser, negation);
    }
    const uint32_t left = parse_level(parser, LEVEL_TERM);
    const Infix *infix = accept_infix(parser, LEVEL_RELATION);
    return infix ? combine(parser, infix, left, parse_level(parser, LEVEL_TERM)) : left;
}

/*
 * The operands of one chain are on the stack, each after the number of the operator before it.
 * The functions below group `count` of them, starting at `first`.
 */
static uint32_t operand(const Parser *parser, uint32_t first, uint32_t at)
{
    return parser->operands.items[first + 2 * at + 1];
}

static const Infix *infix_before(const Parser *parser, uint32_t first, uint32_t at)
{
    return &infixes[parser->operands.items[first + 2 * at]];
}

static uint32_t group_left(Parser *parser, uint32_t first, uint32_t count)
{
    uint32_t left = operand(parser, first, 0);
    for (uint32_t at = 1; at < count; at++)
        left = combine(parser, infix_before(parser, first, at), left, operand(parser, first, at));
    return left;
}

static uint32_t group_right(Parser *parser, uint32_t first, uint32_t count)
{
    bool mixed = false;
    uint32_t right = operand(parser, first, count - 1);
    for (uint32_t at = count - 1; at > 0; at--) {
        const Infix *infix = infix_before(parser, first, at);
        mixed |= infix != infix_before(parser, first, 1);
        right = combine(parser, infix, operand(parser, first, at - 1), right);
    }
    if (mixed)
        diagnostics_warning(parser->diagnostics, expression_at(parser, right)->position,
                            "'|', '&' and '$' bind alike and group to the right; add brackets");
    return right;
}

/* Halving keeps the path from each operand to the result short, however long the chain. */
static uint32_t group_evenly(Parser *parser, uint32_t first, uint32_t count)
{
    if (count == 1)
        return operand(parser, first, 0);
    const uint32_t half = (count + 1) / 2;
    const uint32_t left = group_evenly(parser, first, half);
    const uint32_t right = group_evenly(parser, first + 2 * half, count - half);
    return combine(parser, infix_before(parser, first, half), left, right);
}

/* level = tighter-level {operator tighter-level} */
static uint32_t parse_level(Parser *parser, Level level)
{
    if (level == LEVEL_ATOM)
        return parse_atom(parser);
    if (level == LEVEL_RELATION)
        return parse_relation(parser);

    const uint32_t first = parser->operands.count;
    for (const Infix *infix = infixes; infix; infix = accept_infix(parser, level)) {
        const uint32_t next = parse_level(parser, level + 1);
        array_push(parser->arena, &parser->operands, (uint32_t)(infix - infixes));
        array_push(parser->arena, &parser->operands, next);
    }
    const uint32_t count = (parser->operands.count - first) / 2;
    parser->operands.count = first;
    if (level == LEVEL_DISJUNCTION || level == LEVEL_CONJUNCTION)
        return group_evenly(parser, first, count);
    return level <= LEVEL_PRODUCT ? group_left(parser, first, count)
                                  : group_right(parser, first, count);
}

/* conditional = sum ["?" conditional ":" conditional] */
static uint32_t parse_conditional(Parser *parser)
{
    Expression choice = begin(parser, OP_IF, TYPE_UNKNOWN);
    uint32_t result = descend(parser) ? parse_level(parser, LEVEL_SUM) : finish(parser, choice);
    if (parser_accept(parser, "?")) {
        choice.operands[0] = result;
        choice.operands[1] = parse_conditional(parser);
        parser_expect(parser, ":");
        choice.operands[2] = parse_conditional(parser);
        result = finish(parser, choice);
    }
    parser->depth--;
    return result;
}

Formula parse_formula(Parser *parser)
{
    Ruleset *ruleset = parser->ruleset;
    const uint32_t mark = parser_mark(parser);
    Formula formula = {.first = ruleset->expressions.count, .position = parser->ahead[0].position};
    parse_conditional(parser);
    if (parser->failed)
        ruleset->expressions.count = formula.first;
    formula.count = ruleset->expressions.count - formula.first;
    formula.text = parser_text_since(parser, mark);
    for (uint32_t at = formula.first; at < ruleset->expressions.count; at++) {
        expression_at(parser, at)->start -= mark;
        expression_at(parser, at)->end -= mark;
    }
    return formula;
}
