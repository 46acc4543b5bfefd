/*
 * Writes all the JSON of the project, and owns its commas, brackets and quoting.
 *
 * `JsonWriter json = {.out = out};` is ready. Everything goes on one line, as `{"a": [1, 2]}`,
 * except where the caller asks for a new one.
 */
#ifndef COMMON_JSON_WRITER_H
#define COMMON_JSON_WRITER_H

#include "common/buffer.h"

typedef struct {
    Buffer *out;
    ARRAY(char) closers; /* the brackets that will end what is open, innermost last */
    bool needs_comma;    /* whether the innermost object or array has an item already */
    bool needs_new_line; /* whether json_new_line() is yet to take effect, with this indent: */
    uint32_t indent;
} JsonWriter;

void json_begin_object(JsonWriter *json);
void json_begin_array(JsonWriter *json);

/* Ends the innermost object or array. */
void json_end(JsonWriter *json);

/* Ends all that are open, and the line. */
void json_finish(JsonWriter *json);

/* Puts the next item or closing bracket on a new line, after `indent` spaces. */
void json_new_line(JsonWriter *json, uint32_t indent);

/* Begins a member of an object, whose value comes next. Returns `json`, to write that with. */
JsonWriter *json_key(JsonWriter *json, const char *key);

void json_put_string(JsonWriter *json, const char *text);
void json_put_integer(JsonWriter *json, int64_t integer);
void json_put_bool(JsonWriter *json, bool truth);
void json_put_null(JsonWriter *json);

/* Begins a number that the caller spells. Returns the buffer to append the digits to. */
Buffer *json_begin_number(JsonWriter *json);

/* A writer with a buffer of its own, for items or members that are gathered before their turn. */
JsonWriter json_fragment(Arena *arena);

/* Adds those items or members to the innermost array or object. */
void json_put_fragment(JsonWriter *json, const JsonWriter *fragment);

static inline bool json_is_blank(const JsonWriter *json)
{
    return json->out->count == 0;
}

#endif
