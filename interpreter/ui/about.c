#include "interpreter/ui/about.h"

#include "interpreter/reasons/clauses.h"
#include "interpreter/reasons/wording.h"
#include "interpreter/views/menu.h"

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
        const char *range = menu_range(session, arena, row->symbol);
        buffer_format(&text, *range ? "%s (%s)" : "%s%s", type_name(type), range);
    }
    if (outline_entry(rulebase, row->id) != NONE) {
        const Position at = rulebase_position(rulebase, rulebase_caption(rulebase, row->id)->place);
        if (at.source)
            buffer_format(&text, ", %s:%u", at.source->name, at.line);
    }
    return row_one_line(arena, buffer_text(&text));
}

const char *about_location(const Session *session, Arena *arena, RowId row)
{
    if (outline_entry(session->rulebase, row) == NONE)
        return "(in no menu)";
    return row_one_line(arena, wording_location(arena, session->rulebase, row));
}

/* Where what hides a symbol also decides its value, that is said once, as a warning. */
static void add_reasons(const Session *session, const Row *row, Page *page)
{
    const Rulebase *rulebase = session->rulebase;
    const SymbolId subject = row_subject(session, row);
    Reason cause = {0};
    if (subject != NONE) {
        cause = session_chief_cause(session, page->arena, subject);
        page_add(page, TONE_RULE, "%s", wording_cause(page->arena, rulebase, &cause));
    }
    if (outline_entry(rulebase, row->id) == NONE || outline_is_visible(session, row->id))
        return;
    const uint32_t cause_line = page->count - 1;
    const Reasons hiders = session_hiding_causes(session, page->arena, row->id);
    for (uint32_t at = 0; at < hiders.count && at < MOST_HIDERS; at++) {
        if (subject != NONE && reason_is_same(&hiders.items[at], &cause))
            page->items[cause_line].tone = TONE_WARNING;
        else
            page_add(page, TONE_WARNING, "%s: %s", row->is_hidden ? "Hidden" : "Not asked",
                     wording_cited(page->arena, rulebase, &hiders.items[at]));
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
    const char *help = outline_entry(rulebase, row->id) == NONE ? "" : menu_help(rulebase, row->id);
    if (*help) {
        page_add_gap(page);
        page_add_prose(page, help);
    } else if (row->control == CONTROL_MENU) {
        add_contents(session, row->id, page);
    }
}

static void add_trace(const Session *session, SymbolId symbol, Page *page)
{
    const Reason explanation = session_explain(session, page->arena, symbol);
    Buffer text = {.arena = page->arena};
    wording_explanation_body(session->rulebase, &explanation, &text);
    page_add_gap(page);
    page_add(page, TONE_HEADING, "Why");
    page_add(page, TONE_RULE, "%s", buffer_text(&text));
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
        const bool is_in_force = clause_applies(engine, clause);
        if (is_in_force || clause < own.items + MOST_RULES)
            add_rule(list, wording_clause_lead(clause->kind),
                     rulebase_prose(rulebase, clause->text), is_in_force);
    }
    array_each (const Clause, clause, &rulebase_details(rulebase)->clauses)
        if (clause->other == symbol)
            add_rule(list, clause->kind == CLAUSE_SELECT ? "selects" : "implies",
                     rulebase_symbol_name(rulebase, clause->symbol),
                     clause_applies(engine, clause));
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
