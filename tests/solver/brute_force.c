#include "tests/solver/brute_force.h"

#include <stdlib.h>
#include <string.h>

static uint32_t count_values(const Symbol *symbol)
{
    if (!(symbol->flags & SYMBOL_QUESTION))
        return 0;
    return symbol->type == TYPE_BOOL ? 2 : symbol->type == TYPE_TRIT ? 3 : 4;
}

uint64_t brute_force_count(const Rulebase *rulebase)
{
    uint64_t count = 1;
    array_each (const Symbol, symbol, &rulebase->symbols)
        count *= count_values(symbol) + 1;
    return count;
}

void brute_force_answers(const Rulebase *rulebase, uint64_t number, Requests *answers)
{
    answers->count = 0;
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Symbol *symbol = rulebase_symbol(rulebase, id);
        const uint32_t digit = (uint32_t)(number % (count_values(symbol) + 1));
        number /= count_values(symbol) + 1;
        if (digit == count_values(symbol))
            continue;
        const Value value = symbol->type == TYPE_BOOL ? value_of_truth(digit)
                            : symbol->type == TYPE_TRIT
                                ? digit
                                : value_of_number(rulebase->values, (Number){digit, false});
        answers->items[answers->count++] = (Request){id, value, .kind = REQUEST_ANSWER};
    }
}

static bool fits_description(const Evaluator *evaluator, const RandomRules *description)
{
    const Rulebase *rulebase = evaluator->rulebase;
    int values[MOST_SYMBOLS];
    bool visible[MOST_SYMBOLS];
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const long at = strtol(rulebase_symbol_name(rulebase, id) + 1, NULL, 10);
        values[at] =
            (int)value_datum(rulebase->values, evaluator_symbol(evaluator, id)).number.magnitude;
        visible[at] = evaluator_holds(evaluator, rulebase_symbol(rulebase, id)->visible);
    }
    return !random_rules_judge(description, values, visible);
}

/* A description names only the nearest ancestors. Those beyond a number are only in the links. */
static bool keeps_links(const Evaluator *evaluator)
{
    const Rulebase *rulebase = evaluator->rulebase;
    array_each (const Link, link, &rulebase->links) {
        const Value dependent = evaluator_symbol(evaluator, link->dependent);
        const Value ancestor = evaluator_symbol(evaluator, link->ancestor);
        const bool is_trit = rulebase_symbol(rulebase, link->dependent)->type == TYPE_TRIT;
        const bool is_on = dependent == VALUE_M || dependent == VALUE_Y;
        if ((is_on && !value_is_on(rulebase->values, ancestor)) ||
            (is_trit && dependent == VALUE_Y && ancestor == VALUE_M))
            return false;
    }
    return true;
}

Worlds brute_force_worlds(Arena *arena, const Rulebase *rulebase, const RandomRules *description)
{
    Evaluator *evaluator = evaluator_create(arena, rulebase, false);
    Requests answers = {.items = arena_new(arena, Request, rulebase->symbols.count)};
    Worlds worlds = {0};
    for (uint64_t number = brute_force_count(rulebase); number-- > 0;) {
        brute_force_answers(rulebase, number, &answers);
        for (SymbolId id = 0; id < rulebase->symbols.count; id++)
            evaluator_answer(evaluator, id, NO_ANSWER);
        /* In the opposite order to the encoder's, which must make no difference. */
        for (uint32_t at = 0; at < answers.count; at++)
            evaluator_answer(evaluator, answers.items[at].symbol,
                             (Answer){answers.items[at].value, .rank = answers.count - at});
        evaluator_update(evaluator);
        if (description && !(fits_description(evaluator, description) && keeps_links(evaluator)))
            continue;
        Value *world = arena_new(arena, Value, rulebase->nodes.count);
        memcpy(world, evaluator->values, rulebase->nodes.count * sizeof *world);
        array_push(arena, &worlds, world);
    }
    return worlds;
}
