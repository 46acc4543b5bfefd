#include "common/json_writer.h"

#include "common/quote.h"

#include <inttypes.h>

static void break_line_if_asked(JsonWriter *json)
{
    if (!json->needs_new_line)
        return;
    buffer_put(json->out, '\n');
    buffer_repeat(json->out, ' ', json->indent);
    json->needs_new_line = false;
}

/* Parts the next item from the last. Returns where to write it. */
static Buffer *begin_item(JsonWriter *json)
{
    if (json->needs_comma)
        buffer_add(json->out, json->needs_new_line ? "," : ", ");
    break_line_if_asked(json);
    json->needs_comma = true;
    return json->out;
}

static void begin_brackets(JsonWriter *json, char opener, char closer)
{
    buffer_put(begin_item(json), opener);
    array_push(json->out->arena, &json->closers, closer);
    json->needs_comma = false;
}

void json_begin_object(JsonWriter *json)
{
    begin_brackets(json, '{', '}');
}

void json_begin_array(JsonWriter *json)
{
    begin_brackets(json, '[', ']');
}

void json_end(JsonWriter *json)
{
    break_line_if_asked(json);
    buffer_put(json->out, array_pop(&json->closers));
    json->needs_comma = true;
}

void json_finish(JsonWriter *json)
{
    while (json->closers.count > 0)
        json_end(json);
    buffer_put(json->out, '\n');
    json->needs_comma = false;
}

void json_new_line(JsonWriter *json, uint32_t indent)
{
    json->needs_new_line = true;
    json->indent = indent;
}

JsonWriter *json_key(JsonWriter *json, const char *key)
{
    json_put_string(json, key);
    buffer_add(json->out, ": ");
    json->needs_comma = false;
    return json;
}

void json_put_string(JsonWriter *json, const char *text)
{
    quote_json(begin_item(json), text);
}

void json_put_integer(JsonWriter *json, int64_t integer)
{
    buffer_format(begin_item(json), "%" PRId64, integer);
}

void json_put_bool(JsonWriter *json, bool truth)
{
    buffer_add(begin_item(json), truth ? "true" : "false");
}

void json_put_null(JsonWriter *json)
{
    buffer_add(begin_item(json), "null");
}

Buffer *json_begin_number(JsonWriter *json)
{
    return begin_item(json);
}

JsonWriter json_fragment(Arena *arena)
{
    Buffer *out = arena_new(arena, Buffer, 1);
    out->arena = arena;
    return (JsonWriter){.out = out};
}

void json_put_fragment(JsonWriter *json, const JsonWriter *fragment)
{
    if (!json_is_blank(fragment))
        buffer_append(begin_item(json), fragment->out->items, fragment->out->count);
}
