/*
 * Parses an input as each kind of CDL expression, over a switch A and the data N and S. What parses
 * is evaluated, and must give what its Term promised.
 */
#include "common/model/evaluator.h"
#include "common/model/loose.h"
#include "common/text.h"
#include "compiler/cdl/term.h"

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
    const Term term = {builder_record(builder, symbol)->value, is_truth, false};
    const Term yes = {NODE_Y, true, false};
    builder_define(builder, term.node, builder_constant(builder, value));
    dictionary_add(builder->arena, names, name, strlen(name));
    return (Facets){{term, term, yes, yes, yes}};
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
    facets[1] = declare(builder, &names, "N", loose_of_integer(values, INT64_MIN, 16));
    facets[2] = declare(builder, &names, "S", loose_of_text(values, "v1_0 -g"));
    const Scope scope = {builder, &diagnostics, &names, facets};

    term_parse_list(&scope, property);
    const Term terms[] = {term_parse(&scope, property), term_parse_goal(&scope, property).term};
    builder_record(builder, 0)->fallback = terms[0].node;
    builder_record(builder, 1)->fallback = terms[1].node;
    const Rulebase *rulebase = builder_finish(builder, &diagnostics);
    const Evaluator *evaluator = evaluator_create(arena, rulebase, false);
    for (SymbolId at = 0; at < COUNT_OF(terms); at++) {
        const Value value = evaluator->values[rulebase_symbol(rulebase, at)->fallback];
        if (value_is_fault(value) ? !terms[at].can_fail
                                  : terms[at].is_truth && !value_is_trit(value))
            abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Input input = {data, size};
    arena_guard(parse, &input);
    return 0;
}
