/*
 * Custom functions. A program is run with one argument, `describe`, `call` or `mutate`; it reads
 * a JSON list from its standard input and prints one JSON value. cf2compile(1) has the details.
 * Programs are taken to be pure, so each request is made once.
 */
#include "compiler/cf2/functions.h"

#include "common/process.h"
#include "compiler/cf2/block.h"
#include "compiler/cf2/complete.h"
#include "compiler/cf2/spelling.h"
#include "compiler/cf2/write.h"

#include <jansson.h>
#include <string.h>

static void release_json(void *json)
{
    json_decref(json);
}

/* Passes on what a program said on its standard error, unless it may be repeating a secret. */
static const char *remarks_of(Buffer *errors, bool secret)
{
    while (errors->count > 0 && array_last(errors) == '\n')
        errors->count--;
    if (secret && errors->count > 0)
        return "its message is withheld, as it was given a secret";
    return buffer_text(errors);
}

static json_t *run(const Call *call, const char *verb, const char *input, bool secret)
{
    Compilation *cf2 = call->cf2;
    const char *program = call->function->program;
    Buffer output = {.arena = cf2->arena};
    Buffer errors = {.arena = cf2->arena};
    const ProcessSetup setup = {(const char *const[]){program, verb, NULL},
                                .seconds = CF2_LIMIT_SECONDS};
    const char *failure = process_run(cf2->arena, setup, input, &output, &errors);
    const char *remarks = remarks_of(&errors, secret);
    if (failure)
        return cf2_error(cf2, call->at, "%s %s%s%s", program, failure, *remarks ? ": " : "",
                         remarks);
    if (*remarks)
        diagnostics_warning(cf2->diagnostics, call->at, "%s: %s", program, remarks);

    json_error_t error;
    json_t *json = json_loadb(buffer_text(&output), output.count,
                              JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, &error);
    if (!json)
        return cf2_error(cf2, call->at, "'%s %s' did not print one JSON value%s%s", program, verb,
                         secret ? "" : ": ", secret ? "" : error.text);
    arena_defer(cf2->arena, release_json, json);
    return json;
}

static const Value *from_json(const Call *call, json_t *json, bool secret);

static const Value *list_from_json(const Call *call, json_t *json, bool secret)
{
    const Value *value = cf2_list(call->cf2->arena, (uint32_t)json_array_size(json));
    for (uint32_t at = 0; at < value->list->count; at++)
        value->list->items[at] = cf2_known(from_json(call, json_array_get(json, at), secret));
    return value;
}

static const Value *block_from_json(const Call *call, json_t *json, bool secret)
{
    const Value *value = cf2_block(call->cf2, call->at);
    for (void *member = json_object_iter(json); member;
         member = json_object_iter_next(json, member))
        cf2_block_add(call->cf2, value->block,
                      cf2_name_from(call->cf2->arena, json_object_iter_key(member)),
                      from_json(call, json_object_iter_value(member), secret));
    return value;
}

/* Jansson limits the depth of what it reads, and so that of this recursion. */
static const Value *from_json(const Call *call, json_t *json, bool secret)
{
    Arena *arena = call->cf2->arena;
    switch (json_typeof(json)) {
    case JSON_OBJECT:
        return block_from_json(call, json, secret);
    case JSON_ARRAY:
        return list_from_json(call, json, secret);
    case JSON_STRING:
        return cf2_text(arena, TYPE_LITERAL, json_string_value(json), secret);
    case JSON_INTEGER:
        return cf2_number(arena, cf2_whole(json_integer_value(json)), secret);
    case JSON_REAL:
        return cf2_number(arena, cf2_real(json_real_value(json)), secret);
    case JSON_NULL:
        return cf2_undefined(arena, call->at);
    default:
        return cf2_bool(arena, json_is_true(json), secret);
    }
}

static const Value *request(const Call *call, const char *verb, const Values *values)
{
    Compilation *cf2 = call->cf2;
    Completion completion = {.path = "", .at = call->at};
    Buffer input = {.arena = cf2->arena};
    JsonWriter json = {.out = &input};
    json_begin_array(&json);
    for (uint32_t at = 0; at < values->count; at++) {
        const Value *value = values->items[at];
        if (value->type == TYPE_UNDEFINED)
            json_put_null(&json);
        else if (cf2_complete(cf2, value, &completion))
            cf2_write_json_line(cf2, value, &json);
        else
            return NULL;
    }
    json_finish(&json);
    if (!cf2_spend(cf2, BUDGET_TEXT, input.count, call->at))
        return NULL;

    const char *key =
        string_format(cf2->arena, "%s %s %s", call->function->name, verb, buffer_text(&input));
    json_t *answer = cf2_recall(&cf2->answers, key);
    if (!answer && !(answer = run(call, verb, buffer_text(&input), completion.holds_secret)))
        return NULL;
    cf2_remember(cf2, &cf2->answers, key, answer);
    return from_json(call, answer, completion.holds_secret);
}

static const Value *call_custom(const Call *call)
{
    return request(call, "call",
                   &(Values){.items = call->arguments, .count = call->function->parameter_count});
}

static const Value *mutate_custom(const Call *call, Values *operands)
{
    return request(call, "mutate", operands);
}

/* Reads "number|bool". Returns 0 for anything that is no set of types. */
static Type types_from_json(const json_t *json)
{
    Type types = 0;
    for (const char *name = json_string_value(json); name && *name; name += *name == '|') {
        const size_t length = strcspn(name, "|");
        const Type more = cf2_type_named(name, length);
        if (!more)
            return 0;
        types |= more;
        name += length;
    }
    return types;
}

static const char *read_prototype(Arena *arena, json_t *description, Function *function)
{
    json_t *arguments = NULL;
    json_t *operands = NULL;
    int is_commutative = 0;
    json_error_t error;
    if (json_unpack_ex(description, &error, JSON_STRICT, "{s:o, s?o, s?b}", "arguments", &arguments,
                       "mutation", &operands, "commutative", &is_commutative) != 0)
        return arena_string(arena, error.text);
    if (!json_is_array(arguments))
        return "\"arguments\" is not a list";

    function->parameter_count = (uint32_t)json_array_size(arguments);
    Type *parameters = arena_new(arena, Type, function->parameter_count);
    for (uint32_t at = 0; at < function->parameter_count; at++)
        if (!(parameters[at] = types_from_json(json_array_get(arguments, at))))
            return string_format(arena, "argument %u names no known type", at + 1);
    if (operands && !(function->operand_types = types_from_json(operands)))
        return "\"mutation\" names no known type";
    function->parameters = parameters;
    function->is_commutative = is_commutative;
    function->mutate = operands ? mutate_custom : NULL;
    return NULL;
}

const Function *cf2_custom_function(Compilation *cf2, const char *name, const char *program,
                                    Position at)
{
    Function *function = arena_new(cf2->arena, Function, 1);
    *function = (Function){.name = name, .call = call_custom, .program = program};
    json_t *description =
        run(&(Call){.cf2 = cf2, .function = function, .at = at}, "describe", "[]\n", false);
    if (!description)
        return NULL;
    const char *flaw = read_prototype(cf2->arena, description, function);
    if (flaw)
        return cf2_error(cf2, at, "'%s describe' printed a bad prototype: %s", program, flaw);
    return function;
}
