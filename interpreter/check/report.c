#include "interpreter/check/report.h"

#include "common/quote.h"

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

static void add_field(Buffer *out, const char *key, const char *value)
{
    if (value) {
        buffer_format(out, ", \"%s\": ", key);
        quote_json(out, value);
    }
}

static void add_cited_text(Buffer *out, Position at, const char *text)
{
    buffer_add(out, "\"file\": ");
    quote_json(out, at.source ? at.source->name : "");
    buffer_format(out, ", \"line\": %u", at.line);
    add_field(out, "text", text);
}

static void add_finding(const Finding *finding, Buffer *out)
{
    buffer_format(out, "{\"kind\": \"%s\"", finding_traits[finding->kind].name);
    add_field(out, "symbol", finding->symbol);
    add_field(out, "selector", finding->selector);
    buffer_add(out, ", ");
    add_cited_text(out, finding->position, finding->text);
    add_field(out, "suggestion", finding->suggestion);
    add_field(out, "rulebase", finding->rulebase);
    add_field(out, "witness", finding->witness_path);
    array_each (const Message, note, &finding->notes) {
        buffer_add(out, note == finding->notes.items ? ", \"notes\": [{" : ", {");
        add_cited_text(out, note->position, note->text);
        buffer_put(out, '}');
    }
    buffer_add(out, finding->notes.count > 0 ? "]}" : "}");
}

static void add_list(const Findings *findings, Standing standing, Buffer *out)
{
    const char *separator = "\n  ";
    array_each (const Finding, finding, findings) {
        if (finding->standing != standing)
            continue;
        buffer_add(out, separator);
        add_finding(finding, out);
        separator = ",\n  ";
    }
}

void report_json(const Findings *findings, bool was_interrupted, Buffer *out)
{
    buffer_add(out, "{\"findings\": [");
    add_list(findings, STANDING_PROVED, out);
    buffer_add(out, "],\n \"undecided\": [");
    add_list(findings, STANDING_UNDECIDED, out);
    buffer_add(out, was_interrupted ? "],\n \"interrupted\": true}\n" : "]}\n");
}
