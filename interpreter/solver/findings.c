#include "interpreter/solver/findings.h"

#include "common/quote.h"
#include "interpreter/reasons/wording.h"

const char *const finding_kind_names[FINDING_KIND_COUNT] = {[FINDING_VOID] = "void",
                                                            [FINDING_DEAD] = "dead",
                                                            [FINDING_FORCED] = "forced",
                                                            [FINDING_UNMET] = "unmet",
                                                            [FINDING_DEFAULT] = "default"};

/* A name must not lead out of the folder. */
static void add_file_name(Buffer *path, const char *name)
{
    for (; *name; name++)
        buffer_put(path, (char)(*name == '/' ? '_' : *name));
}

void findings_add_witnesses(Findings *findings, const Rulebase *rulebase, const char *folder,
                            Outputs *outputs)
{
    output_add_folder(outputs, folder);
    array_each (Finding, finding, findings) {
        if (!finding->witness)
            continue;
        Buffer path = {.arena = outputs->arena};
        buffer_add(&path, folder);
        buffer_add(&path, path.count == 0 || array_last(&path) == '/' ? "" : "/");
        add_file_name(&path, rulebase_symbol_name(rulebase, finding->symbol));
        buffer_add(&path, "-by-");
        add_file_name(&path, rulebase_symbol_name(rulebase, finding->selector));
        buffer_add(&path, ".config");
        finding->witness_path = buffer_text(&path);
        buffer_add(output_add(outputs, finding->witness_path), finding->witness);
    }
}

static void add_field(Buffer *out, const char *key, const char *value)
{
    buffer_format(out, ", \"%s\": ", key);
    quote_json(out, value);
}

static void add_finding(const Finding *finding, const Rulebase *rulebase, Buffer *out)
{
    const Position at = finding->position;
    buffer_format(out, "{\"kind\": \"%s\"", finding_kind_names[finding->kind]);
    add_field(out, "symbol",
              finding->symbol == NONE ? "" : rulebase_symbol_name(rulebase, finding->symbol));
    if (finding->selector != NONE)
        add_field(out, "selector", rulebase_symbol_name(rulebase, finding->selector));
    add_field(out, "file", at.source ? at.source->name : "");
    buffer_format(out, ", \"line\": %u", at.line);
    add_field(out, "text", finding->text);
    if (finding->witness_path)
        add_field(out, "witness", finding->witness_path);
    buffer_put(out, '}');
}

static void add_list(const Findings *findings, bool undecided, const Rulebase *rulebase,
                     Buffer *out)
{
    const char *separator = "\n  ";
    array_each (const Finding, finding, findings) {
        if (finding->is_undecided != undecided)
            continue;
        buffer_add(out, separator);
        add_finding(finding, rulebase, out);
        separator = ",\n  ";
    }
}

void findings_write_json(const Findings *findings, const Rulebase *rulebase, Buffer *out)
{
    buffer_add(out, "{\"findings\": [");
    add_list(findings, false, rulebase, out);
    buffer_add(out, "],\n \"undecided\": [");
    add_list(findings, true, rulebase, out);
    buffer_add(out, "]}\n");
}

static void summarize(const Findings *findings, Diagnostics *diagnostics)
{
    uint32_t counts[FINDING_KIND_COUNT + 1] = {0};
    array_each (const Finding, finding, findings)
        counts[finding->is_undecided ? FINDING_KIND_COUNT : finding->kind]++;
    Buffer text = {.arena = diagnostics->arena};
    for (size_t kind = 0; kind < COUNT_OF(counts); kind++)
        if (counts[kind] > 0)
            buffer_format(&text, "%s%u %s", text.count > 0 ? ", " : "", counts[kind],
                          kind < FINDING_KIND_COUNT ? finding_kind_names[kind] : "undecided");
    diagnostics_note(diagnostics, NOWHERE, "%s",
                     text.count > 0 ? buffer_text(&text) : "no findings");
}

/* What hides a symbol is said of its value; the other notes stand by themselves. */
static void report_note(const Reason *note, const Rulebase *rulebase, Diagnostics *diagnostics)
{
    Arena *arena = diagnostics->arena;
    const char *phrase = wording_phrase(arena, rulebase, note);
    if (note->kind == REASON_HIDDEN || note->kind == REASON_LIMITED)
        diagnostics_note(diagnostics, note->place, "%s: %s",
                         rulebase_setting(arena, rulebase, note->symbol, note->value), phrase);
    else
        diagnostics_note(diagnostics, note->place, "%s", phrase);
}

void findings_report(const Findings *findings, const Rulebase *rulebase, Diagnostics *diagnostics)
{
    array_each (const Finding, finding, findings) {
        diagnostics_warning(diagnostics, finding->position, "%s [%s]", finding->text,
                            finding_kind_names[finding->kind]);
        array_each (const Reason, note, &finding->notes)
            report_note(note, rulebase, diagnostics);
        if (finding->witness_path)
            diagnostics_note(diagnostics, NOWHERE, "%s shows it", finding->witness_path);
    }
    summarize(findings, diagnostics);
}
