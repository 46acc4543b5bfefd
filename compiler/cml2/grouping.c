#include "compiler/cml2/grouping.h"

enum { LEFT, RIGHT };

/* A run's text, as it is copied with the brackets that were likely meant. */
typedef struct {
    const char *source; /* the formula's text */
    uint32_t copied;    /* the offset in it up to which `out` has it */
    Buffer out;
} Rewriting;

static const Expression *expression_at(const Ruleset *ruleset, uint32_t id)
{
    return &ruleset->expressions.items[id];
}

static const Expression *operand(const Ruleset *ruleset, const Expression *user, uint32_t side)
{
    return expression_at(ruleset, user->operands[side]);
}

static bool continues_run(const Expression *expression)
{
    return expression_is_arithmetic(expression) && !expression->bracketed;
}

static bool is_open_logic(const Expression *expression)
{
    return !expression->bracketed && expression->type == TYPE_BOOL &&
           operator_shapes[expression->op].subject == SUBJECT_NONE;
}

/* Follows one side of unbracketed logic down to a comparison. NULL if there is none. */
static const Expression *comparison_on_side(const Ruleset *ruleset, const Expression *at,
                                            uint32_t side)
{
    for (; is_open_logic(at); at = operand(ruleset, at, at->op == OP_NOT ? LEFT : side))
        if (operator_is_comparison(at->op))
            return at;
    return NULL;
}

/* What stands between the operators of a run, from left to right. */
static Indices list_terms(const Ruleset *ruleset, const Expression *run)
{
    Indices terms = {0};
    Indices pending = {0};
    array_push(ruleset->arena, &pending, run->operands[RIGHT]);
    array_push(ruleset->arena, &pending, run->operands[LEFT]);
    while (pending.count > 0) {
        const uint32_t id = array_pop(&pending);
        const Expression *expression = expression_at(ruleset, id);
        if (continues_run(expression)) {
            array_push(ruleset->arena, &pending, expression->operands[RIGHT]);
            array_push(ruleset->arena, &pending, expression->operands[LEFT]);
        } else {
            array_push(ruleset->arena, &terms, id);
        }
    }
    return terms;
}

static void copy_up_to(Rewriting *rewriting, uint32_t offset)
{
    buffer_append(&rewriting->out, rewriting->source + rewriting->copied,
                  offset - rewriting->copied);
    rewriting->copied = offset;
}

static void bracket(Rewriting *rewriting, uint32_t start, uint32_t end)
{
    copy_up_to(rewriting, start);
    buffer_put(&rewriting->out, '(');
    copy_up_to(rewriting, end);
    buffer_put(&rewriting->out, ')');
}

static bool tests_a_switch(const Ruleset *ruleset, const Expression *comparison)
{
    const Expression *left = operand(ruleset, comparison, LEFT);
    const Expression *right = operand(ruleset, comparison, RIGHT);
    return !type_is_numeric(left->type) && (left->op == OP_CONSTANT || right->op == OP_CONSTANT);
}

/* Its remedy is NULL if no operator of the run stands next to a comparison. */
static Misgrouping examine(const Ruleset *ruleset, const Formula *formula, const Expression *run)
{
    const Indices terms = list_terms(ruleset, run);
    Misgrouping found = {.arithmetic = run, .counts_switches = true};
    Rewriting rewriting = {formula->text, run->start, .out.arena = ruleset->arena};
    uint32_t open = NONE;            /* where the next bracket opens */
    bool follows_comparison = false; /* `open` is at the right side of one */
    bool joins_comparisons = false;
    for (uint32_t at = 1; at < terms.count; at++) {
        const Expression *left = expression_at(ruleset, terms.items[at - 1]);
        const Expression *right = expression_at(ruleset, terms.items[at]);
        const Expression *before = comparison_on_side(ruleset, left, RIGHT);
        const Expression *after = comparison_on_side(ruleset, right, LEFT);
        if (open == NONE)
            open = left->start;
        if (before) {
            found.counts_switches &= tests_a_switch(ruleset, before);
            open = operand(ruleset, before, RIGHT)->start;
            follows_comparison = true;
        }
        if (after) {
            found.counts_switches &= tests_a_switch(ruleset, after);
            joins_comparisons |= follows_comparison || open < rewriting.copied;
            if (!joins_comparisons)
                bracket(&rewriting, open, operand(ruleset, after, LEFT)->end);
        }
    }
    if (joins_comparisons) {
        found.remedy = "put each comparison in brackets";
        return found;
    }
    if (follows_comparison)
        bracket(&rewriting, open, expression_at(ruleset, array_last(&terms))->end);
    if (rewriting.out.count == 0)
        return found;
    copy_up_to(&rewriting, run->end);
    found.remedy = string_format(ruleset->arena, "write %s", buffer_text(&rewriting.out));
    return found;
}

Misgroupings grouping_find(const Ruleset *ruleset, const Formula *formula)
{
    bool *is_inner = arena_new(ruleset->arena, bool, formula->count); /* of a longer run */
    for (uint32_t at = 0; at < formula->count; at++) {
        const Expression *user = expression_at(ruleset, formula->first + at);
        for (uint32_t side = LEFT; side <= RIGHT && expression_is_arithmetic(user); side++)
            is_inner[user->operands[side] - formula->first] =
                continues_run(operand(ruleset, user, side));
    }
    Misgroupings all = {0};
    for (uint32_t at = 0; at < formula->count; at++) {
        const Expression *run = expression_at(ruleset, formula->first + at);
        if (!expression_is_arithmetic(run) || is_inner[at])
            continue;
        const Misgrouping found = examine(ruleset, formula, run);
        if (found.remedy)
            array_push(ruleset->arena, &all, found);
    }
    return all;
}
