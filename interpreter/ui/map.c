#include "interpreter/ui/map.h"

#include "common/text.h"
#include "interpreter/reasons/wording.h"
#include "interpreter/views/menu.h"
#include "interpreter/views/review.h"

/* Deeper entries are indented no further, and longer names do not widen the column. */
enum { MOST_LEVELS = 32, MOST_WIDTH = 64, KIND_WIDTH = 9 };

static size_t indent_of(const Entry *entry)
{
    return 2 * (size_t)(entry->depth < MOST_LEVELS ? entry->depth : MOST_LEVELS);
}

/* Where the second column starts, once it has made room for a name that ends at `end`. */
static size_t widen(size_t column, size_t end)
{
    return end + 2 > column && end + 2 <= MOST_WIDTH ? end + 2 : column;
}

static const char *kind_of(const Rulebase *rulebase, const Entry *entry)
{
    static const char *const kinds[] = {
        [ENTRY_MENU] = "menu", [ENTRY_CHOICE] = "choice", [ENTRY_COMMENT] = "text"};
    return entry->kind == ENTRY_SYMBOL ? type_name(rulebase_symbol(rulebase, entry->symbol)->type)
                                       : kinds[entry->kind];
}

static void add_rule(Buffer *out, size_t column, const char *lead, const char *text)
{
    buffer_repeat(out, ' ', column + KIND_WIDTH + 2);
    buffer_format(out, "%s %s\n", lead, text);
}

static void add_clauses(const Rulebase *rulebase, SymbolId symbol, size_t column, Buffer *out)
{
    const Clauses clauses = rulebase_clauses(rulebase, symbol);
    array_each (const Clause, clause, &clauses)
        add_rule(out, column, wording_clause_lead(clause->kind),
                 rulebase_prose(rulebase, clause->text));
}

/* Guards that the entry shares with its parent stand there already. */
static void add_rules(const Rulebase *rulebase, EntryId id, size_t column, Buffer *out)
{
    enum { MOST_GUARDS = 16 };
    const Entry *entry = rulebase_entry(rulebase, id);
    const Guard *guards = rulebase_details(rulebase)->guards.items;
    const uint32_t shared =
        entry->parent == NONE ? NONE : rulebase_caption(rulebase, entry->parent)->guard;
    uint32_t at = rulebase_caption(rulebase, id)->guard;
    for (int shown = 0; at != NONE && (shared == NONE || at > shared) && shown < MOST_GUARDS;
         shown++) {
        add_rule(out, column, "needs", rulebase_prose(rulebase, guards[at].text));
        at = guards[at].outer;
    }
    if (entry->symbol != NONE && rulebase_symbol(rulebase, entry->symbol)->entry == id)
        add_clauses(rulebase, entry->symbol, column, out);
    array_each (const Choice, choice, &rulebase->choices) {
        if (entry->kind != ENTRY_CHOICE)
            break;
        if (choice->entry == id)
            add_rule(out, column, "default",
                     rulebase_symbol_name(rulebase,
                                          rulebase_member(rulebase, choice, choice->preferred)));
    }
}

static void add_line(Buffer *out, size_t indent, const char *name, size_t column, const char *kind,
                     const char *prompt)
{
    name = *name ? name : "*";
    const size_t used = indent + text_width(name);
    buffer_repeat(out, ' ', indent);
    buffer_add(out, name);
    buffer_repeat(out, ' ', used < column ? column - used : 1);
    buffer_format(out, "%-*s", *prompt ? KIND_WIDTH : 0, kind);
    for (; *prompt; prompt++)
        buffer_put(out, (char)(*prompt == '\n' ? ' ' : *prompt));
    buffer_put(out, '\n');
}

void map_write(const Rulebase *rulebase, bool with_rules, Buffer *out)
{
    size_t column = 0;
    for (EntryId id = 0; id < rulebase->entries.count; id++)
        column = widen(column, indent_of(rulebase_entry(rulebase, id)) +
                                   text_width(menu_name(rulebase, id)));
    for (EntryId id = 0; id < rulebase->entries.count; id++) {
        const Entry *entry = rulebase_entry(rulebase, id);
        if (!rulebase_caption(rulebase, id)->prompt && !with_rules)
            continue;
        add_line(out, indent_of(entry), menu_name(rulebase, id), column, kind_of(rulebase, entry),
                 menu_prompt(rulebase, out->arena, id));
        if (with_rules)
            add_rules(rulebase, id, column, out);
    }
    for (SymbolId id = 0; id < rulebase->symbols.count && with_rules; id++) {
        const Symbol *symbol = rulebase_symbol(rulebase, id);
        if (symbol->entry != NONE || symbol->flags & SYMBOL_ANONYMOUS)
            continue;
        add_line(out, 0, rulebase_symbol_name(rulebase, id), column, type_name(symbol->type),
                 symbol->flags & SYMBOL_QUESTION ? "(in no reachable menu)" : "(derived)");
        add_clauses(rulebase, id, column, out);
    }
}

void map_write_new(const Session *session, Buffer *out)
{
    const Rulebase *rulebase = session->rulebase;
    const Indices rows = review_new_questions(session, out->arena);
    size_t column = 0;
    array_each (const RowId, row, &rows)
        column = widen(column, text_width(menu_name(rulebase, *row)));
    array_each (const RowId, row, &rows) {
        const Entry *entry = rulebase_entry(rulebase, *row);
        if (outline_row_of(session, entry->symbol) == *row)
            add_line(out, 0, menu_name(rulebase, *row), column, kind_of(rulebase, entry),
                     string_format(out->arena, "%s [%s]", menu_prompt(rulebase, out->arena, *row),
                                   menu_value(session, out->arena, entry->symbol)));
    }
}
