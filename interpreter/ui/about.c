#include "interpreter/ui/about.h"

#include "interpreter/ui/view.h"

#include <string.h>

enum { MOST_HIDERS = 3, MOST_CONTENTS = 20, MOST_RULES = 100 /* of each sort */ };

const char *about_summary(const Session *session, Arena *arena, const Row *row)
{
    static const char *const kinds[CONTROL_COUNT] = {
        [CONTROL_MENU] = "menu", [CONTROL_COMMENT] = "comment", [CONTROL_CHOICE] = "choice"};
    const Rulebase *rulebase = session->rulebase;
    Buffer text = {.arena = arena};
    buffer_format(&text, "%s%s", row->name, *row->name ? ", " : "");
    if (kinds[row->control]) {
        buffer_add(&text, kinds[row->control]);
    } else {
        const Type type = rulebase_symbol(rulebase, row->symbol)->type;
        const char *range = view_range(session, arena, row->symbol);
        buffer_format(&text, *range ? "%s (%s)" : "%s%s", type_name(type), range);
    }
    if (outline_entry(rulebase, row->id) != NONE) {
        const Position at = rulebase_position(rulebase, rulebase_caption(rulebase, row->id)->place);
        if (at.source)
            buffer_format(&text, ", %s:%u", at.source->name, at.line);
    }
    return page_one_line(arena, buffer_text(&text));
}

const char *about_location(const Session *session, Arena *arena, RowId row)
{
    if (outline_entry(session->rulebase, row) == NONE)
        return "(in no menu)";
    return page_one_line(arena, explain_location(arena, session->rulebase, row));
}

static Explainer explainer_for(const Session *session, const Page *page)
{
    Explainer explainer = session->explainer;
    explainer.arena = page->arena;
    return explainer;
}

static void add_reasons(const Session *session, const Row *row, Page *page)
{
    const Rulebase *rulebase = session->rulebase;
    const Explainer explainer = explainer_for(session, page);
    const SymbolId subject = row_subject(session, row);
    const char *cause = subject == NONE ? "" : explain_cause(&explainer, subject);
    if (subject != NONE)
        page_add(page, TONE_RULE, "%s: %s",
                 rulebase_setting(rulebase->arena, rulebase, subject,
                                  engine_value(session->engine, subject)),
                 cause);
    Reasons hiders = {.arena = page->arena};
    if (outline_entry(rulebase, row->id) != NONE && !outline_is_visible(session, row->id))
        reasons_for_hiding_entry(session->engine, row->id, VALUE_M, &hiders);
    for (uint32_t at = 0; at < hiders.count && at < MOST_HIDERS; at++) {
        const char *hider = reason_with_place(page->arena, &hiders.items[at]);
        if (strcmp(hider, cause) == 0)
            array_last(page).tone = TONE_WARNING;
        else
            page_add(page, TONE_WARNING, "%s: %s", row->is_hidden ? "Hidden" : "Not asked", hider);
    }
}

/* A menu that has no help says what is in it. */
static void add_contents(const Session *session, RowId menu, Page *page)
{
    const Indices rows = outline_children(&(Outline){session, NONE}, page->arena, menu);
    for (uint32_t at = 0; at < rows.count && at < MOST_CONTENTS; at++)
        page_add(page, TONE_FAINT, "%s", row_prompt(session, page->arena, rows.items[at]));
    if (rows.count > MOST_CONTENTS)
        page_add(page, TONE_FAINT, "and %u more", rows.count - MOST_CONTENTS);
}

void about_briefly(const Session *session, const Row *row, Page *page)
{
    const Rulebase *rulebase = session->rulebase;
    add_reasons(session, row, page);
    const char *help = outline_entry(rulebase, row->id) == NONE ? "" : view_help(rulebase, row->id);
    if (*help) {
        page_add_gap(page);
        page_add_prose(page, help);
    } else if (row->control == CONTROL_MENU) {
        add_contents(session, row->id, page);
    }
}

/* The rest of what explain_why() says repeats the row itself, and is not indented. */
static void add_trace(const Session *session, SymbolId symbol, Page *page)
{
    const Explainer explainer = explainer_for(session, page);
    Buffer text = {.arena = page->arena};
    explain_why(&explainer, symbol, &text);
    const char *trace = strstr(buffer_text(&text), "\n  Value:");
    page_add_gap(page);
    page_add(page, TONE_HEADING, "Why");
    page_add(page, TONE_RULE, "%s", trace ? trace + 1 : buffer_text(&text));
}

typedef struct {
    const Session *session;
    Page *page;
    uint32_t count;
} RuleList;

static void add_rule(RuleList *list, const char *lead, const char *text, bool is_in_force)
{
    if (list->count++ == 0) {
        page_add_gap(list->page);
        page_add(list->page, TONE_HEADING, "Rules");
    }
    page_add(list->page, is_in_force ? TONE_RULE : TONE_IDLE_RULE, "  %s %s", lead, text);
}

static void add_guards(RuleList *list, EntryId entry)
{
    const Rulebase *rulebase = list->session->rulebase;
    const Guard *guards = rulebase_details(rulebase)->guards.items;
    for (uint32_t at = rulebase_caption(rulebase, entry)->guard;
         at != NONE && list->count < MOST_RULES; at = guards[at].outer)
        add_rule(list, "needs", rulebase_prose(rulebase, guards[at].text), true);
}

/* The symbol's own clauses, and those by which it pulls on others. */
static void add_clauses(RuleList *list, SymbolId symbol)
{
    const Rulebase *rulebase = list->session->rulebase;
    const Engine *engine = list->session->engine;
    const Clauses own = rulebase_clauses(rulebase, symbol);
    for (const Clause *clause = own.items; clause && clause < own.items + own.count; clause++) {
        const bool is_pull = clause->kind == CLAUSE_SELECT || clause->kind == CLAUSE_IMPLY;
        const bool is_in_force = engine_holds(engine, is_pull ? clause->value : clause->condition);
        if (is_in_force || clause < own.items + MOST_RULES)
            add_rule(list, view_clause_lead(clause->kind), rulebase_prose(rulebase, clause->text),
                     is_in_force);
    }
    array_each (const Clause, clause, &rulebase_details(rulebase)->clauses)
        if (clause->other == symbol)
            add_rule(list, clause->kind == CLAUSE_SELECT ? "selects" : "implies",
                     rulebase_symbol_name(rulebase, clause->symbol),
                     engine_holds(engine, clause->value));
}

void about_fully(const Session *session, const Row *row, Page *page)
{
    RuleList rules = {session, page, 0};
    const SymbolId subject = row_subject(session, row);
    page_add(page, TONE_FAINT, "%s", about_summary(session, page->arena, row));
    page_add(page, TONE_FAINT, "%s", about_location(session, page->arena, row->id));
    page_add_gap(page);
    about_briefly(session, row, page);
    if (subject != NONE)
        add_trace(session, subject, page);
    if (outline_entry(session->rulebase, row->id) != NONE)
        add_guards(&rules, row->id);
    if (row->symbol != NONE)
        add_clauses(&rules, row->symbol);
}
