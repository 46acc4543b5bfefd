#include "interpreter/check/report.h"

#include "common/json_writer.h"

/* A name must not lead out of the folder. */
static void add_file_name(Buffer *path, const char *name)
{
    for (; *name; name++)
        buffer_put(path, (char)(*name == '/' ? '_' : *name));
}

const char *report_witness_path(Arena *arena, const char *folder, const Finding *finding)
{
    Buffer path = {.arena = arena};
    buffer_add(&path, folder);
    buffer_add(&path, path.count == 0 || array_last(&path) == '/' ? "" : "/");
    add_file_name(&path, finding->symbol);
    buffer_add(&path, "-by-");
    add_file_name(&path, finding->selector);
    buffer_add(&path, ".config");
    return buffer_text(&path);
}

void report_finding(const Finding *finding, Diagnostics *diagnostics)
{
    diagnostics_warning(diagnostics, finding->position, "%s [%s]", finding->text,
                        finding_traits[finding->kind].name);
    array_each (const Message, note, &finding->notes)
        diagnostics_report(diagnostics, note);
    if (finding->rulebase && (finding->notes.count > 0 || finding->kind == FINDING_VOID))
        diagnostics_note(diagnostics, NOWHERE, "that is in %s", finding->rulebase);
    if (finding->witness_path)
        diagnostics_note(diagnostics, NOWHERE, "%s shows it", finding->witness_path);
}

void report_summary(const Findings *findings, bool are_new, Diagnostics *diagnostics)
{
    uint32_t counts[FINDING_KIND_COUNT + 1] = {0};
    array_each (const Finding, finding, findings)
        counts[finding->standing == STANDING_UNDECIDED ? FINDING_KIND_COUNT : finding->kind]++;
    Buffer text = {.arena = diagnostics->arena};
    for (size_t kind = 0; kind < COUNT_OF(counts); kind++)
        if (counts[kind] > 0)
            buffer_format(&text, "%s%u %s", text.count > 0 ? ", " : "", counts[kind],
                          kind < FINDING_KIND_COUNT ? finding_traits[kind].name : "undecided");
    diagnostics_note(diagnostics, NOWHERE, "%s%s",
                     text.count > 0 ? buffer_text(&text) : "no findings",
                     are_new ? " beyond the baseline" : "");
}

static void add_if_known(JsonWriter *json, const char *key, const char *text)
{
    if (text)
        json_put_string(json_key(json, key), text);
}

static void add_cited_text(JsonWriter *json, Position at, const char *text)
{
    json_put_string(json_key(json, "file"), at.source ? at.source->name : "");
    json_put_integer(json_key(json, "line"), at.line);
    add_if_known(json, "text", text);
}

static void add_notes(JsonWriter *json, const Messages *notes)
{
    json_begin_array(json);
    array_each (const Message, note, notes) {
        json_begin_object(json);
        add_cited_text(json, note->position, note->text);
        json_end(json);
    }
    json_end(json);
}

static void add_strings(JsonWriter *json, const Strings *strings)
{
    json_begin_array(json);
    array_each (const char *const, text, strings)
        json_put_string(json, *text);
    json_end(json);
}

static void add_finding(JsonWriter *json, const Finding *finding)
{
    json_begin_object(json);
    json_put_string(json_key(json, "kind"), finding_traits[finding->kind].name);
    add_if_known(json, "symbol", finding->symbol);
    add_if_known(json, "selector", finding->selector);
    add_cited_text(json, finding->position, finding->text);
    add_if_known(json, "suggestion", finding->suggestion);
    add_if_known(json, "rulebase", finding->rulebase);
    add_if_known(json, "witness", finding->witness_path);
    if (finding->notes.count > 0)
        add_notes(json_key(json, "notes"), &finding->notes);
    if (finding->users.count > 0)
        add_strings(json_key(json, "users"), &finding->users);
    json_end(json);
}

static void add_list(JsonWriter *json, const Findings *findings, Standing standing)
{
    json_begin_array(json);
    array_each (const Finding, finding, findings) {
        if (finding->standing != standing)
            continue;
        json_new_line(json, 2);
        add_finding(json, finding);
    }
    json_end(json);
}

void report_json(const Findings *findings, bool was_interrupted, Buffer *out)
{
    JsonWriter json = {.out = out};
    json_begin_object(&json);
    add_list(json_key(&json, "findings"), findings, STANDING_PROVED);
    json_new_line(&json, 1);
    add_list(json_key(&json, "undecided"), findings, STANDING_UNDECIDED);
    if (was_interrupted) {
        json_new_line(&json, 1);
        json_put_bool(json_key(&json, "interrupted"), true);
    }
    json_finish(&json);
}
