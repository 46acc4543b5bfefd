#include "compiler/cf2/value.h"

#include "compiler/cf2/spelling.h"

#include <string.h>
#include <strings.h>

static const char secret_mark[] = "<secret>";

/* The sets come first, so that a description uses the fewest words. */
static const struct {
    Type types;
    const char *name;
    const char *description;
} type_names[] = {
    {TYPE_ANY, "anytype", "any value"},
    {TYPE_SCALAR, "scalar", "a scalar"},
    {TYPE_TEXT, "text", "text"},
    {TYPE_NUMBER, "number", "a number"},
    {TYPE_BOOL, "bool", "a boolean"},
    {TYPE_LITERAL, "literal", "a literal"},
    {TYPE_STRING, "string", "a string"},
    {TYPE_REGEX, "regex", "a regular expression"},
    {TYPE_LIST, "list", "a list"},
    {TYPE_BLOCK, "block", "a block"},
    {TYPE_UNDEFINED, "undef", "an undefined value"},
};

const Value *cf2_value(Arena *arena, Value value)
{
    Value *kept = arena_new(arena, Value, 1);
    *kept = value;
    return kept;
}

const Value *cf2_bool(Arena *arena, bool truth, bool secret)
{
    return cf2_value(arena, (Value){.type = TYPE_BOOL, .secret = secret, .truth = truth});
}

const Value *cf2_number(Arena *arena, Number number, bool secret)
{
    return cf2_value(arena, (Value){.type = TYPE_NUMBER, .secret = secret, .number = number});
}

const Value *cf2_text(Arena *arena, Type type, const char *text, bool secret)
{
    return cf2_value(arena, (Value){.type = type, .secret = secret, .text = text});
}

const Value *cf2_undefined(Arena *arena, Position at)
{
    return cf2_value(arena, (Value){.type = TYPE_UNDEFINED, .undefined_at = at});
}

const Value *cf2_list(Arena *arena, uint32_t count)
{
    List *list = arena_new(arena, List, 1);
    *list = (List){.items = arena_new(arena, Thunk, count), .count = count};
    return cf2_value(arena, (Value){.type = TYPE_LIST, .list = list});
}

Thunk cf2_known(const Value *value)
{
    return (Thunk){.value = value, .progress = PROGRESS_DONE};
}

bool cf2_is(const Value *value, Type types)
{
    return (value->type & types) ||
           (value->type == TYPE_NUMBER && value->text && (types & TYPE_LITERAL));
}

const char *cf2_scalar_text(Arena *arena, const Value *scalar)
{
    if (scalar->text)
        return scalar->text;
    if (scalar->type == TYPE_BOOL)
        return scalar->truth ? "true" : "false";
    Buffer digits = {.arena = arena};
    cf2_number_write(&digits, scalar->number);
    return buffer_text(&digits);
}

int cf2_scalar_compare(Arena *arena, const Value *a, const Value *b)
{
    if (a->type == TYPE_NUMBER && b->type == TYPE_NUMBER)
        return cf2_number_compare(a->number, b->number);
    return strcmp(cf2_scalar_text(arena, a), cf2_scalar_text(arena, b));
}

const char *cf2_type_name(Type type)
{
    size_t at = 0;
    while (type_names[at].types != type)
        at++;
    return type_names[at].name;
}

Type cf2_type_named(const char *name, size_t length)
{
    for (size_t at = 0; at < COUNT_OF(type_names); at++)
        if (strlen(type_names[at].name) == length &&
            strncasecmp(type_names[at].name, name, length) == 0)
            return type_names[at].types;
    return 0;
}

const char *cf2_describe_types(Arena *arena, Type types)
{
    Buffer words = {.arena = arena};
    for (size_t at = 0; at < COUNT_OF(type_names); at++) {
        if ((types & type_names[at].types) != type_names[at].types)
            continue;
        types ^= type_names[at].types;
        buffer_format(&words, "%s%s", words.count ? " or " : "", type_names[at].description);
    }
    return buffer_text(&words);
}

static const char *shortened(Arena *arena, const char *text)
{
    enum { LONGEST = 60 };
    size_t length = strnlen(text, LONGEST);
    while ((text[length] & 0xc0) == 0x80)
        length++;
    return text[length] ? string_format(arena, "%.*s...", (int)length, text) : text;
}

const char *cf2_describe(Arena *arena, const Value *value)
{
    if (!(value->type & TYPE_SCALAR))
        return cf2_describe_types(arena, value->type);
    if (value->secret)
        return secret_mark;
    const char *text = shortened(arena, cf2_scalar_text(arena, value));
    if (value->type == TYPE_REGEX)
        return string_format(arena, "/%s/", text);
    if (!(value->type & TYPE_TEXT))
        return text;
    Buffer quoted = {.arena = arena};
    cf2_quote(&quoted, text);
    return buffer_text(&quoted);
}

const char *cf2_shown(Arena *arena, const Value *scalar)
{
    return scalar->secret ? secret_mark : cf2_scalar_text(arena, scalar);
}
