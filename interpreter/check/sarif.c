#include "interpreter/check/sarif.h"

#include "common/program.h"
#include "common/quote.h"

#include <string.h>

static void add_uri(Buffer *out, const char *path)
{
    static const char plain[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~/";
    buffer_add(out, *path == '/' ? "\"file://" : "\"");
    while (text_starts_with(path, "./"))
        path += 2;
    for (; *path; path++) {
        if (strchr(plain, *path))
            buffer_put(out, *path);
        else
            buffer_format(out, "%%%02X", (unsigned char)*path);
    }
    buffer_put(out, '"');
}

/* A single brace would begin a placeholder. */
static void add_message(Buffer *out, const char *text)
{
    Buffer doubled = {.arena = out->arena};
    for (; *text; text++)
        buffer_repeat(&doubled, *text, *text == '{' || *text == '}' ? 2 : 1);
    buffer_add(out, "\"message\": {\"text\": ");
    quote_json(out, buffer_text(&doubled));
    buffer_put(out, '}');
}

static void add_place(Buffer *out, Position at)
{
    buffer_add(out, "\"physicalLocation\": {\"artifactLocation\": {\"uri\": ");
    add_uri(out, at.source->name);
    buffer_put(out, '}');
    if (at.line > 0)
        buffer_format(out, ", \"region\": {\"startLine\": %u}", at.line);
    buffer_put(out, '}');
}

static void add_related_places(Buffer *out, const Messages *notes)
{
    uint32_t count = 0;
    array_each (const Message, note, notes) {
        if (!note->position.source)
            continue;
        buffer_format(out, "%s{\"id\": %u, ", count == 0 ? ", \"relatedLocations\": [" : ", ",
                      count);
        add_place(out, note->position);
        buffer_add(out, ", ");
        add_message(out, note->text);
        buffer_put(out, '}');
        count++;
    }
    buffer_add(out, count > 0 ? "]" : "");
}

static const char *level_of(const Finding *finding)
{
    if (finding->standing == STANDING_UNDECIDED)
        return "note";
    return finding->kind <= FINDING_UNMET ? "error" : "warning";
}

/* Most tools show the message alone, so it has the notes too. */
static void add_result(Buffer *out, const Finding *finding)
{
    Buffer text = {.arena = out->arena};
    buffer_add(&text, finding->text);
    array_each (const Message, note, &finding->notes)
        buffer_format(&text, "\n%s", note->text);
    buffer_format(out, "{\"ruleId\": \"%s\", \"ruleIndex\": %u, \"level\": \"%s\", ",
                  finding_traits[finding->kind].name, (unsigned)finding->kind, level_of(finding));
    add_message(out, buffer_text(&text));
    if (finding->position.source) {
        buffer_add(out, ", \"locations\": [{");
        add_place(out, finding->position);
        buffer_add(out, "}]");
    }
    add_related_places(out, &finding->notes);
    buffer_add(out, ", \"partialFingerprints\": {\"cmlcheck/v1\": ");
    quote_json(out, finding_fingerprint(out->arena, finding));
    buffer_add(out, "}}");
}

void sarif_write(const Findings *findings, bool was_interrupted, Buffer *out)
{
    buffer_format(
        out,
        "{\"version\": \"2.1.0\", \"runs\": [{\n"
        " \"tool\": {\"driver\": {\"name\": \"cmlcheck\", \"version\": \"%s\", \"rules\": [",
        program_version);
    for (FindingKind kind = 0; kind < FINDING_KIND_COUNT; kind++)
        buffer_format(out, "%s\n  {\"id\": \"%s\", \"shortDescription\": {\"text\": \"%s\"}}",
                      kind > 0 ? "," : "", finding_traits[kind].name, finding_traits[kind].meaning);
    buffer_format(out, "]}},\n \"invocations\": [{\"executionSuccessful\": %s}],\n \"results\": [",
                  was_interrupted ? "false" : "true");
    array_each (const Finding, finding, findings) {
        buffer_add(out, finding == findings->items ? "\n  " : ",\n  ");
        add_result(out, finding);
    }
    buffer_add(out, "]}]}\n");
}
