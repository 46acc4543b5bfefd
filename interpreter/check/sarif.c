#include "interpreter/check/sarif.h"

#include "common/json_writer.h"
#include "common/program.h"

#include <string.h>

static const char *uri_of(Arena *arena, const char *path)
{
    static const char plain[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~/";
    Buffer uri = {.arena = arena};
    if (*path == '/')
        buffer_add(&uri, "file://");
    while (text_starts_with(path, "./"))
        path += 2;
    for (; *path; path++) {
        if (strchr(plain, *path))
            buffer_put(&uri, *path);
        else
            buffer_format(&uri, "%%%02X", (unsigned char)*path);
    }
    return buffer_text(&uri);
}

/* Adds `"outer": {"inner": "text"}`. */
static void add_wrapped(JsonWriter *json, const char *outer, const char *inner, const char *text)
{
    json_begin_object(json_key(json, outer));
    json_put_string(json_key(json, inner), text);
    json_end(json);
}

/* A single brace would begin a placeholder. */
static void add_message(JsonWriter *json, const char *text)
{
    Buffer doubled = {.arena = json->out->arena};
    for (; *text; text++)
        buffer_repeat(&doubled, *text, *text == '{' || *text == '}' ? 2 : 1);
    add_wrapped(json, "message", "text", buffer_text(&doubled));
}

static void add_place(JsonWriter *json, Position at)
{
    json_begin_object(json_key(json, "physicalLocation"));
    add_wrapped(json, "artifactLocation", "uri", uri_of(json->out->arena, at.source->name));
    if (at.line > 0) {
        json_begin_object(json_key(json, "region"));
        json_put_integer(json_key(json, "startLine"), at.line);
        json_end(json);
    }
    json_end(json);
}

static void add_location(JsonWriter *json, Position at)
{
    json_begin_array(json_key(json, "locations"));
    json_begin_object(json);
    add_place(json, at);
    json_end(json);
    json_end(json);
}

static void add_related_locations(JsonWriter *json, const Messages *notes)
{
    uint32_t count = 0;
    array_each (const Message, note, notes) {
        if (!note->position.source)
            continue;
        if (count == 0)
            json_begin_array(json_key(json, "relatedLocations"));
        json_begin_object(json);
        json_put_integer(json_key(json, "id"), count++);
        add_place(json, note->position);
        add_message(json, note->text);
        json_end(json);
    }
    if (count > 0)
        json_end(json);
}

static const char *level_of(const Finding *finding)
{
    if (finding->standing == STANDING_UNDECIDED)
        return "note";
    return finding->kind <= FINDING_UNMET ? "error" : "warning";
}

/* Most tools show the message alone, so it has the notes too. */
static void add_result(JsonWriter *json, const Finding *finding)
{
    Buffer text = {.arena = json->out->arena};
    buffer_add(&text, finding->text);
    array_each (const Message, note, &finding->notes)
        buffer_format(&text, "\n%s", note->text);

    json_begin_object(json);
    json_put_string(json_key(json, "ruleId"), finding_traits[finding->kind].name);
    json_put_integer(json_key(json, "ruleIndex"), finding->kind);
    json_put_string(json_key(json, "level"), level_of(finding));
    add_message(json, buffer_text(&text));
    if (finding->position.source)
        add_location(json, finding->position);
    add_related_locations(json, &finding->notes);
    add_wrapped(json, "partialFingerprints", "cmlcheck/v1",
                finding_fingerprint(text.arena, finding));
    json_end(json);
}

static void add_rules(JsonWriter *json)
{
    json_begin_array(json_key(json, "rules"));
    for (FindingKind kind = 0; kind < FINDING_KIND_COUNT; kind++) {
        json_new_line(json, 2);
        json_begin_object(json);
        json_put_string(json_key(json, "id"), finding_traits[kind].name);
        add_wrapped(json, "shortDescription", "text", finding_traits[kind].meaning);
        json_end(json);
    }
    json_end(json);
}

static void add_tool(JsonWriter *json)
{
    json_begin_object(json_key(json, "tool"));
    json_begin_object(json_key(json, "driver"));
    json_put_string(json_key(json, "name"), "cmlcheck");
    json_put_string(json_key(json, "version"), program_version);
    add_rules(json);
    json_end(json);
    json_end(json);
}

static void add_invocation(JsonWriter *json, bool was_interrupted)
{
    json_begin_array(json_key(json, "invocations"));
    json_begin_object(json);
    json_put_bool(json_key(json, "executionSuccessful"), !was_interrupted);
    json_end(json);
    json_end(json);
}

void sarif_write(const Findings *findings, bool was_interrupted, Buffer *out)
{
    JsonWriter json = {.out = out};
    json_begin_object(&json);
    json_put_string(json_key(&json, "version"), "2.1.0");
    json_begin_array(json_key(&json, "runs"));
    json_begin_object(&json);
    json_new_line(&json, 1);
    add_tool(&json);
    json_new_line(&json, 1);
    add_invocation(&json, was_interrupted);
    json_new_line(&json, 1);
    json_begin_array(json_key(&json, "results"));
    array_each (const Finding, finding, findings) {
        json_new_line(&json, 2);
        add_result(&json, finding);
    }
    json_finish(&json);
}
