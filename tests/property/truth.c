/* Formulas are worked out here by plain passes over the nodes, with none of the engine's help. */
#include "tests/property/truth.h"

#include "common/model/untyped.h"
#include "interpreter/reasons/causes.h"
#include "interpreter/reasons/wording.h"
#include "tests/property/needs.h"

typedef struct {
    Arena *arena;
    const Engine *engine;
    const Rulebase *rulebase;
    const Value *values; /* by node */
    Reason reason;
} Case;

static bool is_on(Value value)
{
    return value == VALUE_M || value == VALUE_Y;
}

static bool is_cited(const Case *test, Place place, Prose text)
{
    return place.line == test->reason.place.line &&
           rulebase_prose(test->rulebase, text) == test->reason.rule.text;
}

static bool is_the_value(const Case *test, Value value)
{
    return engine_has_value(test->engine, test->reason.symbol, value);
}

/* The rule must hold, and some other value must break it. */
static bool rule_depends_on_value(const Case *test)
{
    const bool is_logical = value_is_trit(test->reason.value);
    for (uint64_t other = 0; other < (is_logical ? 3 : 5); other++) {
        const Value answer = is_logical
                                 ? (Value)other
                                 : value_of_number(test->rulebase->values, (Number){other, false});
        if (needs_breaks_rule(test->arena, test->engine, test->reason.symbol, answer,
                              test->reason.place.line))
            return true;
    }
    return false;
}

static Value as_symbol_has_it(const Case *test, Value value)
{
    const Type type = rulebase_symbol(test->rulebase, test->reason.symbol)->type;
    if (type == TYPE_DATA)
        return untyped_data(test->rulebase->values, value);
    if (type_is_logical(type) && !value_is_trit(value))
        return value_of_truth(untyped_is_true(test->rulebase->values, value));
    return value == VALUE_M && !engine_allows_m(test->engine, test->reason.symbol) ? VALUE_Y
                                                                                   : value;
}

static bool clause_gives_value(const Case *test)
{
    const Clauses clauses = rulebase_clauses(test->rulebase, test->reason.symbol);
    array_each (const Clause, clause, &clauses) {
        const Value condition = test->values[clause->condition];
        const Value value = test->values[clause->value];
        if (!is_cited(test, clause->place, clause->text) || !is_on(condition))
            continue;
        if (clause->kind == CLAUSE_RANGE)
            return is_the_value(test, value) || is_the_value(test, test->values[clause->limit]);
        if (is_the_value(test, as_symbol_has_it(test, value_is_trit(value) && condition < value
                                                          ? condition
                                                          : value)))
            return true;
    }
    return false;
}

static bool guard_has(const Case *test, Value value)
{
    array_each (const Guard, guard, &rulebase_details(test->rulebase)->guards)
        if (is_cited(test, guard->place, guard->text) && test->values[guard->condition] == value)
            return true;
    return false;
}

static bool is_true(const Case *test)
{
    const Reason *reason = &test->reason;
    const Binding *binding = engine_binding(test->engine, reason->symbol);
    const Values *store = test->rulebase->values;
    const bool is_off = !value_is_on(store, reason->value);
    const bool other_is_on =
        reason->other.symbol != NONE && value_is_on(store, reason->other.value);
    switch (reason->kind) {
    case REASON_ANSWERED:
    case REASON_LOADED:
    case REASON_FROZEN:
    case REASON_RECALLED:
        return binding && is_the_value(test, binding->value);
    case REASON_INFERRED:
    case REASON_NEAREST:
    case REASON_REQUIRED:
        return rule_depends_on_value(test);
    case REASON_NEEDED:
        return other_is_on;
    case REASON_HELD_DOWN:
        return other_is_on ? reason->other.value == VALUE_M && reason->value != VALUE_N : is_off;
    case REASON_LEFT_ON:
        return !other_is_on;
    case REASON_LEFT_DOWN:
        return engine_value(test->engine, reason->other.symbol) != reason->other.value;
    case REASON_EXCLUDED:
        return other_is_on && is_off;
    case REASON_GAVE_WAY:
        return is_off && !engine_is_visible(test->engine, reason->symbol);
    case REASON_CHOICE_DEFAULT:
    case REASON_PASSED_ON:
        return reason->value == VALUE_Y && engine_is_visible(test->engine, reason->symbol);
    case REASON_CLAUSE:
        return clause_gives_value(test);
    case REASON_HIDDEN:
        return is_off && guard_has(test, VALUE_N);
    case REASON_LIMITED:
        return reason->value == VALUE_M && guard_has(test, VALUE_M);
    case REASON_TRITS_OFF:
    case REASON_TRITS_NEVER_ON:
        return reason->value == VALUE_Y && test->values[test->rulebase->heading.trits] == VALUE_N;
    case REASON_UNANSWERED:
    case REASON_UNSET:
        return is_off;
    default:
        return false;
    }
}

const char *truth_check(Arena *arena, const Engine *engine)
{
    const Explainer explainer = explainer_create(arena, engine);
    Case test = {arena, engine, explainer.rulebase, .values = engine_evaluator(engine)->values};
    for (SymbolId symbol = 0; symbol < explainer.rulebase->symbols.count; symbol++) {
        if (rulebase_symbol(explainer.rulebase, symbol)->flags & SYMBOL_ANONYMOUS)
            continue;
        test.reason = causes_chief(&explainer, symbol);
        if (!is_true(&test))
            return string_format(arena, "a false reason: %s",
                                 wording_cause(arena, explainer.rulebase, &test.reason));
    }
    return NULL;
}
