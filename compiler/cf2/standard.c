/* The standard functions and mutations. */
#include "compiler/cf2/functions.h"

#include "common/text.h"
#include "compiler/cf2/evaluate.h"
#include "compiler/cf2/import.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wctype.h>

static const Value *call_defined(const Call *call)
{
    const Value *value =
        cf2_evaluate_if_there(call->cf2, call->node->operands.items[0], call->scope);
    return value ? cf2_bool(call->cf2->arena, value->type != TYPE_UNDEFINED, false) : NULL;
}

static const Value *call_typeof(const Call *call)
{
    return cf2_text(call->cf2->arena, TYPE_LITERAL, cf2_type_name(call->arguments[0]->type), false);
}

static const Value *call_fail(const Call *call)
{
    return cf2_error(call->cf2, call->at, "%s", cf2_shown(call->cf2->arena, call->arguments[0]));
}

static const Value *call_warn(const Call *call)
{
    Compilation *cf2 = call->cf2;
    diagnostics_warning(cf2->diagnostics, call->at, "%s",
                        cf2_shown(cf2->arena, call->arguments[0]));
    return cf2_undefined(cf2->arena, call->at);
}

static const Value *call_read(const Call *call)
{
    const char *text = cf2_read_text(call->cf2, call->arguments[0], call->at);
    return text ? cf2_text(call->cf2->arena, TYPE_LITERAL, text, call->secret) : NULL;
}

static const Value *call_topdir(const Call *call)
{
    return cf2_text(call->cf2->arena, TYPE_LITERAL, call->cf2->settings.top, false);
}

static void free_locale(void *locale)
{
    freelocale(locale);
}

/* The C library's Unicode tables, whatever the user's locale; ASCII's if it has none. */
static locale_t unicode_locale(Compilation *cf2)
{
    static const char *const names[] = {"C.UTF-8", "en_US.UTF-8", "C"};
    for (size_t at = 0; at < COUNT_OF(names) && !cf2->unicode; at++)
        if ((cf2->unicode = newlocale(LC_CTYPE_MASK, names[at], (locale_t)0)))
            arena_defer(cf2->arena, free_locale, cf2->unicode);
    if (!cf2->unicode)
        arena_abandon(cf2->arena, "out of memory");
    return cf2->unicode;
}

static const Value *change_case(const Call *call, bool upward)
{
    enum { SHARP_S = 0xdf };
    const char *text = call->arguments[0]->text;
    if (!cf2_spend(call->cf2, BUDGET_TEXT, strlen(text), call->at))
        return NULL;
    locale_t locale = unicode_locale(call->cf2);
    Buffer out = {.arena = call->cf2->arena};
    while (*text) {
        uint32_t character;
        const size_t length = text_read_character(text, &character);
        text += length ? length : 1;
        if (upward && character == SHARP_S)
            buffer_add(&out, "SS");
        else
            text_add_character(&out, upward ? towupper_l(character, locale)
                                            : towlower_l(character, locale));
    }
    return cf2_text(out.arena, TYPE_LITERAL, buffer_text(&out), call->secret);
}

static const Value *call_upcase(const Call *call)
{
    return change_case(call, true);
}

static const Value *call_downcase(const Call *call)
{
    return change_case(call, false);
}

/* Evaluates the items of a list that is an argument. */
static bool items_of(const Call *call, uint32_t argument, Type types, Values *items)
{
    Compilation *cf2 = call->cf2;
    List *list = call->arguments[argument]->list;
    if (call->scope && call->scope->in_macro &&
        !cf2_spend(cf2, BUDGET_STEPS, list->count, call->at))
        return false;
    array_reserve(cf2->arena, items, list->count);
    array_each (Thunk, item, list) {
        const Value *value = cf2_expect(cf2, cf2_force(cf2, item), types, call->function->name,
                                        item->node ? item->node->at : call->at);
        if (!value)
            return false;
        array_push(cf2->arena, items, value);
    }
    return true;
}

static bool any_is_secret(const Values *values)
{
    array_each (const Value *const, value, values)
        if ((*value)->secret)
            return true;
    return false;
}

static const Value *call_join(const Call *call)
{
    Values items = {0};
    if (!items_of(call, 1, TYPE_SCALAR, &items))
        return NULL;
    Buffer out = {.arena = call->cf2->arena};
    for (uint32_t at = 0; at < items.count; at++) {
        const uint32_t before = out.count;
        buffer_add(&out, at > 0 ? call->arguments[0]->text : "");
        buffer_add(&out, cf2_scalar_text(out.arena, items.items[at]));
        if (!cf2_spend(call->cf2, BUDGET_TEXT, out.count - before, call->at))
            return NULL;
    }
    return cf2_text(out.arena, TYPE_LITERAL, buffer_text(&out),
                    call->secret || any_is_secret(&items));
}

/* The nearest conditional that has groups; failing that, the nearest that has a test. */
static const Captures *captures_around(const Scope *scope)
{
    const Captures *nearest = NULL;
    for (; scope; scope = scope->outer) {
        if (scope->captures && scope->captures->group_count > 0)
            return scope->captures;
        nearest = nearest ? nearest : scope->captures;
    }
    return nearest;
}

static const Value *call_match(const Call *call)
{
    Compilation *cf2 = call->cf2;
    const Captures *captures = captures_around(call->scope);
    const Number group = call->arguments[0]->number;
    if (!captures)
        return cf2_error(cf2, call->at,
                         "'match' can be used only in a branch of a conditional whose condition "
                         "tries a regular expression");
    if (!group.is_whole || group.whole < 0 || group.whole > captures->group_count)
        return cf2_error(cf2, call->at, "there is no group %s: the regular expression has %u",
                         cf2_describe(cf2->arena, call->arguments[0]), captures->group_count);
    if (!captures->groups)
        return cf2_error(cf2, call->at,
                         "there are no groups: the regular expression did not match");

    const char *text = captures->groups[group.whole];
    if (!text)
        return cf2_undefined(cf2->arena, call->at);
    Value value = {.type = TYPE_LITERAL, .secret = captures->secret, .text = text};
    if (*text && !text[cf2_number_length(text)]) {
        value.number = cf2_number_read(text);
        value.type = cf2_number_is_finite(value.number) ? TYPE_NUMBER : TYPE_LITERAL;
    }
    return cf2_value(cf2->arena, value);
}

static const Value *extreme(const Call *call, const Values *values, int direction)
{
    Compilation *cf2 = call->cf2;
    if (values->count == 0)
        return cf2_error(cf2, call->at, "'%s' needs a list that is not empty",
                         call->function->name);
    const Value *best = values->items[0];
    array_each (const Value *const, value, values) {
        if (((*value)->type == TYPE_NUMBER) != (best->type == TYPE_NUMBER))
            return cf2_error(cf2, call->at, "'%s' needs numbers or text, but has both %s and %s",
                             call->function->name, cf2_describe(cf2->arena, best),
                             cf2_describe(cf2->arena, *value));
        const int difference = cf2_scalar_compare(cf2->arena, *value, best);
        if (direction > 0 ? difference > 0 : difference < 0)
            best = *value;
    }
    if (best->secret || !any_is_secret(values))
        return best;
    Value secret = *best;
    secret.secret = true;
    return cf2_value(cf2->arena, secret);
}

static const Value *mutate_max(const Call *call, Values *values)
{
    return extreme(call, values, 1);
}

static const Value *mutate_min(const Call *call, Values *values)
{
    return extreme(call, values, -1);
}

static int by_size(const void *a, const void *b)
{
    return cf2_number_compare((*(const Value *const *)a)->number,
                              (*(const Value *const *)b)->number);
}

static const Value *mutate_sum(const Call *call, Values *values)
{
    /* Rounding depends on the order of a sum, and the order of imports must not show. */
    bool is_exact = true;
    array_each (const Value *const, value, values)
        is_exact &= (*value)->number.is_whole && (*value)->number.whole <= INT32_MAX &&
                    (*value)->number.whole >= INT32_MIN;
    if (!is_exact)
        qsort(values->items, values->count, sizeof *values->items, by_size);

    Number total = cf2_whole(0);
    array_each (const Value *const, value, values)
        total = cf2_number_add(total, (*value)->number);
    return cf2_checked_number(call->cf2, total, any_is_secret(values), call->at);
}

/* max(), min() and sum() do to a list what their mutations do to contributions. */
static const Value *call_on_items(const Call *call)
{
    Values items = {0};
    if (!items_of(call, 0, call->function->operand_types, &items))
        return NULL;
    return call->function->mutate(call, &items);
}

#define TAKES(...)                                                                                 \
    .parameters = (const Type[]){__VA_ARGS__},                                                     \
    .parameter_count = sizeof(Type[]){__VA_ARGS__} / sizeof(Type)
#define COMBINES(types, how) .is_commutative = true, .operand_types = (types), .mutate = (how)

static const Function functions[] = {
    {"defined", call_defined, TAKES(TYPE_ANY), .is_lazy = true},
    {"downcase", call_downcase, TAKES(TYPE_TEXT)},
    {"fail", call_fail, TAKES(TYPE_SCALAR)},
    {"ipaddr", cf2_ip_addresses, TAKES(TYPE_TEXT)},
    {"iphost", cf2_ip_host, TAKES(TYPE_TEXT)},
    {"join", call_join, TAKES(TYPE_TEXT, TYPE_LIST)},
    {"match", call_match, TAKES(TYPE_NUMBER)},
    {"max", call_on_items, TAKES(TYPE_LIST), COMBINES(TYPE_NUMBER | TYPE_TEXT, mutate_max)},
    {"min", call_on_items, TAKES(TYPE_LIST), COMBINES(TYPE_NUMBER | TYPE_TEXT, mutate_min)},
    {"read", call_read, TAKES(TYPE_TEXT)},
    {"sum", call_on_items, TAKES(TYPE_LIST), COMBINES(TYPE_NUMBER, mutate_sum)},
    {"topdir", call_topdir, .parameter_count = 0},
    {"typeof", call_typeof, TAKES(TYPE_ANY)},
    {"upcase", call_upcase, TAKES(TYPE_TEXT)},
    {"warn", call_warn, TAKES(TYPE_SCALAR)},
};

const Function *cf2_standard_function(size_t index)
{
    return index < COUNT_OF(functions) ? &functions[index] : NULL;
}
