#include "compiler/cf2/evaluate.h"

#include "compiler/cf2/regex.h"
#include "compiler/cf2/spelling.h"

#include <string.h>

/* An operator's node, and what its operands are evaluated with. */
typedef struct {
    Compilation *cf2;
    const Node *node;
    const Scope *scope;
    Captures *captures;
} Operation;

static const char *spelling_beside(const Node *node, uint32_t operand)
{
    if (node->kind == NODE_STRING || node->kind == NODE_REGEX)
        return "${...}";
    if (node->kind == NODE_MINUS || node->kind == NODE_NOT)
        return node->kind == NODE_MINUS ? "-" : "!";
    return node->operands.items[operand > 0 ? operand : 1]->infix->spelling;
}

static const Value *operand(const Operation *operation, uint32_t at, Type types)
{
    const Node *node = operation->node->operands.items[at];
    const Value *value = cf2_operate(operation->cf2, node, operation->scope, operation->captures);
    return cf2_expect(operation->cf2, value, types, spelling_beside(operation->node, at), node->at);
}

/* Makes `test` the one that match() reads, unless a better one is known. */
static bool offer_test(const Operation *operation, const Node *test, uint32_t group_count)
{
    Captures *captures = operation->captures;
    if (captures->group_count > 0 && group_count > 0 && captures->test != test) {
        diagnostics_error(operation->cf2->diagnostics, test->operands.items[1]->at,
                          "only one regular expression in a condition may have capture groups; "
                          "(?:...) groups without capturing");
        diagnostics_note(operation->cf2->diagnostics, captures->test->operands.items[1]->at,
                         "this one has them too");
        return false;
    }
    if (captures->group_count == 0)
        *captures = (Captures){.test = test, .group_count = group_count};
    return true;
}

/* A condition may have only one test with groups, counting those that `&&` and `||` skip. */
static bool offer_skipped_tests(const Operation *operation, const Node *node)
{
    if (!operation->captures || !cf2_is_operator(node))
        return true;
    const Node *pattern = node->kind == NODE_MATCH ? node->operands.items[1] : NULL;
    if (pattern && pattern->kind == NODE_REGEX && pattern->operands.count == 1) {
        const Regex *regex =
            cf2_regex(operation->cf2, pattern->operands.items[0]->constant->text, pattern->at);
        const uint32_t group_count = regex ? cf2_regex_group_count(regex) : 0;
        return regex && (group_count == 0 || offer_test(operation, node, group_count));
    }
    array_each (Node *const, inner, &node->operands)
        if (!offer_skipped_tests(operation, *inner))
            return false;
    return true;
}

static const Value *logic(const Operation *operation)
{
    const Node *node = operation->node;
    const bool decisive = node->kind == NODE_OR;
    bool truth = !decisive;
    bool secret = false;
    for (uint32_t at = 0; at < node->operands.count; at++) {
        if (truth == decisive) {
            if (!offer_skipped_tests(operation, node->operands.items[at]))
                return NULL;
            continue;
        }
        const Value *value = operand(operation, at, TYPE_BOOL);
        if (!value)
            return NULL;
        truth = value->truth;
        secret |= value->secret;
    }
    return cf2_bool(operation->cf2->arena, truth, secret);
}

static const Value *verdict(const Operation *operation, int difference, bool secret)
{
    const Order order = difference < 0 ? ORDER_LESS : difference > 0 ? ORDER_GREATER : ORDER_EQUAL;
    const Operator *infix = operation->node->operands.items[1]->infix;
    return cf2_bool(operation->cf2->arena, infix->holds_when & order, secret);
}

static const Value *comparison(const Operation *operation)
{
    const Value *a = operand(operation, 0, TYPE_SCALAR);
    const Value *b = a ? operand(operation, 1, TYPE_SCALAR) : NULL;
    if (!b)
        return NULL;
    return verdict(operation, cf2_scalar_compare(operation->cf2->arena, a, b),
                   a->secret || b->secret);
}

static const Value *match(const Operation *operation)
{
    const Node *node = operation->node;
    const Position at = node->operands.items[1]->at;
    const Value *subject = operand(operation, 0, TYPE_TEXT);
    const Value *pattern = subject ? operand(operation, 1, TYPE_REGEX) : NULL;
    const Regex *regex = pattern ? cf2_regex(operation->cf2, pattern->text, at) : NULL;
    Captures *captures = operation->captures;
    if (!regex || (captures && !offer_test(operation, node, cf2_regex_group_count(regex))))
        return NULL;

    const bool secret = subject->secret || pattern->secret;
    const bool keeps_groups = captures && captures->test == node;
    const MatchResult outcome =
        cf2_regex_match(operation->cf2, regex, subject->text, at, keeps_groups ? captures : NULL);
    if (keeps_groups)
        captures->secret = secret;
    return outcome == MATCH_FAILED ? NULL : verdict(operation, outcome != MATCH_MATCH, secret);
}

const Value *cf2_checked_number(Compilation *cf2, Number number, bool secret, Position at)
{
    if (!cf2_number_is_finite(number))
        return cf2_error(cf2, at, "the result is too large");
    return cf2_number(cf2->arena, number, secret);
}

static const Value *arithmetic(const Operation *operation)
{
    const Node *node = operation->node;
    Number result = cf2_whole(0);
    bool secret = false;
    for (uint32_t at = 0; at < node->operands.count; at++) {
        const Node *term = node->operands.items[at];
        const Value *value = operand(operation, at, TYPE_NUMBER);
        if (!value)
            return NULL;
        if (at > 0 && term->infix->arithmetic == cf2_number_divide &&
            cf2_number_compare(value->number, cf2_whole(0)) == 0)
            return cf2_error(operation->cf2, term->at, "division by zero");
        result = at > 0 ? term->infix->arithmetic(result, value->number) : value->number;
        secret |= value->secret;
    }
    if (node->kind == NODE_MINUS)
        result = cf2_number_subtract(cf2_whole(0), result);
    return cf2_checked_number(operation->cf2, result, secret, node->at);
}

static const Value *negation(const Operation *operation)
{
    const Value *value = operand(operation, 0, TYPE_BOOL);
    return value ? cf2_bool(operation->cf2->arena, !value->truth, value->secret) : NULL;
}

const Value *cf2_splice(Compilation *cf2, const Node *node, const Scope *scope)
{
    const Operation operation = {cf2, node, scope, NULL};
    const bool is_regex = node->kind == NODE_REGEX;
    Buffer text = {.arena = cf2->arena};
    bool secret = false;
    for (uint32_t at = 0; at < node->operands.count; at++) {
        const Value *piece = operand(&operation, at, TYPE_SCALAR);
        const char *more = piece ? cf2_scalar_text(cf2->arena, piece) : NULL;
        if (!more || !cf2_spend(cf2, BUDGET_TEXT, strlen(more), node->at))
            return NULL;
        if (is_regex && piece->type != TYPE_REGEX)
            cf2_quote_for_regex(&text, more);
        else
            buffer_add(&text, more);
        secret |= piece->secret;
    }
    if (is_regex && text.count == 0)
        buffer_add(&text, "(?:)"); /* since // would read back as a comment */
    if (is_regex && !cf2_regex_check(cf2, buffer_text(&text), node->at))
        return NULL;
    return cf2_text(cf2->arena, is_regex ? TYPE_REGEX : TYPE_STRING, buffer_text(&text), secret);
}

static const Value *concatenation(const Operation *operation)
{
    return cf2_splice(operation->cf2, operation->node, operation->scope);
}

const Value *cf2_operate(Compilation *cf2, const Node *node, const Scope *scope, Captures *captures)
{
    static const Value *(*const operations[])(const Operation *) = {
        [NODE_OR] = logic,
        [NODE_AND] = logic,
        [NODE_COMPARISON] = comparison,
        [NODE_MATCH] = match,
        [NODE_CONCATENATION] = concatenation,
        [NODE_SUM] = arithmetic,
        [NODE_PRODUCT] = arithmetic,
        [NODE_MINUS] = arithmetic,
        [NODE_NOT] = negation,
    };
    if (!cf2_is_operator(node))
        return cf2_evaluate(cf2, node, scope);
    if (!cf2_enter(cf2, node->at))
        return NULL;
    const Value *value = operations[node->kind](&(Operation){cf2, node, scope, captures});
    cf2_leave(cf2);
    return value;
}
