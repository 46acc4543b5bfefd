/*
 * Parses an input as each kind of CDL expression, over a switch A and the data N and S. What parses
 * is evaluated, and must give what its Expression promised.
 */
#include "common/model/evaluator.h"
#include "common/model/untyped.h"
#include "common/text.h"
#include "compiler/cdl/expression.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    const uint8_t *data;
    size_t size;
} Input;

static Facets declare(Builder *builder, Dictionary *names, const char *name, Value value)
{
    const bool is_truth = value_is_trit(value);
    const SymbolId symbol = builder_symbol(builder, name, is_truth ? TYPE_BOOL : TYPE_DATA, 0);
    const Expression expression = {builder_record(builder, symbol)->value, is_truth, false};
    const Expression yes = {NODE_Y, true, false};
    builder_define(builder, expression.node, builder_constant(builder, value));
    dictionary_add(builder->arena, names, name, strlen(name));
    return (Facets){{expression, expression, yes, yes, yes}};
}

static void parse(Arena *arena, void *context)
{
    const Input *input = context;
    const char *text = input->size ? arena_copy(arena, (const char *)input->data, input->size) : "";
    const Word property = {.text = text_as_utf8(arena, text)};
    Buffer messages = {.arena = arena};
    Diagnostics diagnostics = diagnostics_into(&messages);
    Builder *builder = builder_create(arena, LANGUAGE_CDL);
    Values *values = builder->rulebase->values;
    Dictionary names = {0};
    Facets facets[3];
    facets[0] = declare(builder, &names, "A", VALUE_Y);
    facets[1] = declare(builder, &names, "N", untyped_of_integer(values, INT64_MIN, 16));
    facets[2] = declare(builder, &names, "S", untyped_of_text(values, "v1_0 -g"));
    const Scope scope = {builder, &diagnostics, &names, facets};

    cdl_parse_list(&scope, property);
    const Expression expressions[] = {cdl_parse_expression(&scope, property),
                                      cdl_parse_goal(&scope, property).expression};
    builder_record(builder, 0)->fallback = expressions[0].node;
    builder_record(builder, 1)->fallback = expressions[1].node;
    const Rulebase *rulebase = builder_finish(builder, &diagnostics);
    const Evaluator *evaluator = evaluator_create(arena, rulebase, false);
    for (SymbolId at = 0; at < COUNT_OF(expressions); at++) {
        const Value value = evaluator->values[rulebase_symbol(rulebase, at)->fallback];
        if (value_is_fault(value) ? !expressions[at].can_fail
                                  : expressions[at].is_truth && !value_is_trit(value))
            abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Input input = {data, size};
    arena_guard(parse, &input);
    return 0;
}
