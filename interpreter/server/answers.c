#include "interpreter/server/answers.h"

#include "common/model/real.h"

#include <string.h>

NamedSymbol answers_find_symbol(Exchange *exchange, const char *name)
{
    const Session *session = exchange->server->session;
    const NamedSymbol named = names_find(session->rulebase, name);
    if (named.symbol == NONE)
        exchange_error(exchange, "%s", session_unknown_name(session, exchange->arena, name));
    if (named.rename) {
        Event note = {SEVERITY_NOTE,
                      names_rename_note(exchange->arena, session->rulebase, named.rename)};
        exchange_relay(exchange, &(Report){.events = {&note, 1, 1}});
    }
    return named;
}

bool answers_read_integer(const json_t *value, json_int_t *integer)
{
    const double real = json_real_value(value);
    const bool is_exact = json_is_real(value) && real > -0x1p53 && real < 0x1p53;
    *integer = is_exact ? (json_int_t)real : json_integer_value(value);
    return json_is_integer(value) || (is_exact && (double)*integer == real);
}

static const char *spell_number(Arena *arena, Type type, const json_t *value)
{
    json_int_t integer;
    char spelling[REAL_SIZE];
    if (!(type_is_numeric(type) || json_is_integer(value)) ||
        !answers_read_integer(value, &integer))
        return arena_string(arena, real_format(json_real_value(value), spelling));
    Buffer text = {.arena = arena};
    const uint64_t bits = (uint64_t)integer;
    number_format(&text, (Number){integer < 0 ? -bits : bits, integer < 0}, type == TYPE_HEX);
    return buffer_text(&text);
}

/* An editor sends a hexadecimal number as bare digits, but expects it to be saved with 0x. */
static const char *spell_text(Arena *arena, Type type, const char *text)
{
    const bool is_bare = type == TYPE_HEX && *text && !text[strspn(text, "0123456789abcdefABCDEF")];
    return is_bare ? string_format(arena, "0x%s", text) : text;
}

/* The value as a user would type it, or NULL if the symbol takes none of that JSON type. */
static const char *spell(Arena *arena, const Symbol *symbol, const json_t *value)
{
    const char *text = json_string_value(value);
    const bool is_logical = type_is_logical(symbol->type);
    if (json_is_boolean(value))
        return !is_logical && !(symbol->flags & SYMBOL_OPTIONAL) ? NULL
               : json_is_true(value)                             ? "y"
                                                                 : "n";
    if (is_logical)
        return symbol->type == TYPE_TRIT && text && strcmp(text, "m") == 0 ? text : NULL;
    if (json_is_number(value))
        return spell_number(arena, symbol->type, value);
    return text ? spell_text(arena, symbol->type, text) : NULL;
}

static const char *what_it_takes(Type type)
{
    if (type_is_logical(type))
        return type == TYPE_TRIT ? "true, false or \"m\"" : "true or false";
    return type == TYPE_STRING ? "a string" : "a number or a string";
}

TypedAnswers answers_read(Exchange *exchange, json_t *object)
{
    const Rulebase *rulebase = exchange->server->session->rulebase;
    TypedAnswers answers = {0};
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const NamedSymbol named = answers_find_symbol(exchange, json_object_iter_key(at));
        if (named.symbol == NONE)
            continue;
        const Symbol *symbol = rulebase_symbol(rulebase, named.symbol);
        const char *text = spell(exchange->arena, symbol, json_object_iter_value(at));
        if (text)
            array_push(exchange->arena, &answers,
                       (TypedAnswer){named.symbol, names_answer(rulebase, named, text)});
        else
            exchange_error(exchange, "%s takes %s", json_object_iter_key(at),
                           what_it_takes(symbol->type));
    }
    return answers;
}
