/* CF2 values as JSON, in which a block is an object and a regular expression is a string. */
#include "compiler/cf2/write.h"

#include "compiler/cf2/block.h"

typedef struct {
    Compilation *cf2;
    JsonWriter *json;
    bool with_private;
    bool on_one_line;
} Writer;

static void new_line(const Writer *writer, uint32_t depth)
{
    if (!writer->on_one_line)
        json_new_line(writer->json, 2 * depth);
}

static void write_value(const Writer *writer, const Value *value, uint32_t depth);

static void write_block(const Writer *writer, Block *block, uint32_t depth)
{
    const Resources *resources = cf2_block_resources(writer->cf2, block);
    bool is_empty = true;
    json_begin_object(writer->json);
    array_each (const Resource, resource, resources) {
        if (resource->is_private && !writer->with_private)
            continue;
        new_line(writer, depth + 1);
        json_key(writer->json, cf2_name(writer->cf2, cf2_declaration_of(resource)->name));
        write_value(writer, resource->value, depth + 1);
        is_empty = false;
    }
    if (!is_empty)
        new_line(writer, depth);
    json_end(writer->json);
}

static void write_list(const Writer *outer, const List *list, uint32_t depth)
{
    Writer writer = *outer;
    writer.on_one_line |= cf2_list_is_short(list);
    json_begin_array(writer.json);
    array_each (const Thunk, item, list) {
        new_line(&writer, depth + 1);
        write_value(&writer, item->value, depth + 1);
    }
    new_line(&writer, depth);
    json_end(writer.json);
}

static void write_value(const Writer *writer, const Value *value, uint32_t depth)
{
    JsonWriter *json = writer->json;
    if (value->type == TYPE_BLOCK)
        write_block(writer, value->block, depth);
    else if (value->type == TYPE_LIST)
        write_list(writer, value->list, depth);
    else if (value->type == TYPE_BOOL)
        json_put_bool(json, value->truth);
    else if (value->type == TYPE_NUMBER)
        cf2_number_write(json_begin_number(json), value->number);
    else if (value->type == TYPE_REGEX)
        json_put_string(json, string_format(json->out->arena, "/%s/", value->text));
    else
        json_put_string(json, value->text);
}

bool cf2_write_json(Compilation *cf2, const Value *value, const Completion *completion, Buffer *out)
{
    JsonWriter json = {.out = out};
    write_value(&(Writer){cf2, &json, .with_private = completion->with_private}, value, 0);
    json_finish(&json);
    return true;
}

void cf2_write_json_line(Compilation *cf2, const Value *value, JsonWriter *json)
{
    write_value(&(Writer){cf2, json, .on_one_line = true}, value, 0);
}
