#include "interpreter/views/row.h"

#include "common/model/untyped.h"
#include "common/quote.h"
#include "interpreter/reasons/clauses.h"
#include "interpreter/views/menu.h"

const char *row_one_line(Arena *arena, const char *text)
{
    Buffer line = {.arena = arena};
    quote_terminal(&line, text);
    array_each (char, byte, &line)
        if (*byte == '\n' || *byte == '\t')
            *byte = ' ';
    return buffer_text(&line);
}

static Control control_of(const Session *session, RowId id)
{
    const Rulebase *rulebase = session->rulebase;
    const SymbolId symbol = outline_symbol(rulebase, id);
    if (outline_entry(rulebase, id) != NONE) {
        const Entry *entry = rulebase_entry(rulebase, id);
        if (entry->kind == ENTRY_CHOICE && symbol == NONE)
            return CONTROL_CHOICE;
        if (symbol == NONE || entry->kind == ENTRY_MENU)
            return entry->kind == ENTRY_COMMENT ? CONTROL_COMMENT : CONTROL_MENU;
        if (entry->parent != NONE && menu_is_single_choice(session, entry->parent))
            return CONTROL_RADIO;
    }
    const Symbol *record = rulebase_symbol(rulebase, symbol);
    if (type_is_logical(record->type))
        return engine_allows_m(session->engine, symbol) ? CONTROL_TRIT : CONTROL_BOOL;
    if (record->flags & SYMBOL_OPTIONAL)
        return CONTROL_OPTIONAL;
    return menu_labels(session, symbol).count > 0 ? CONTROL_ENUM : CONTROL_TEXT;
}

static const char *name_of(const Rulebase *rulebase, RowId id)
{
    return outline_entry(rulebase, id) != NONE
               ? menu_name(rulebase, id)
               : rulebase_symbol_name(rulebase, outline_symbol(rulebase, id));
}

const char *row_prompt(const Session *session, Arena *arena, RowId id)
{
    const Rulebase *rulebase = session->rulebase;
    if (id == ROW_TOP && *session->options.banner)
        return row_one_line(arena, session->options.banner);
    const char *prompt =
        outline_entry(rulebase, id) != NONE ? menu_prompt(rulebase, arena, id) : "";
    return row_one_line(arena, *prompt ? prompt : name_of(rulebase, id));
}

bool row_is_new(const Session *session, RowId id)
{
    const SymbolId symbol = outline_symbol(session->rulebase, id);
    return outline_is_visible(session, id) && menu_is_new(session, id) &&
           (symbol == NONE || rulebase_symbol(session->rulebase, symbol)->flags & SYMBOL_QUESTION);
}

static bool is_deduced(const Session *session, SymbolId symbol)
{
    return engine_is_deduced(session->engine, symbol) ||
           clauses_floor(session->engine, symbol) != VALUE_N;
}

const char *row_mark_word(RowMark mark)
{
    static const char *const words[] = {[MARK_FROZEN] = "frozen",
                                        [MARK_DEDUCED] = "deduced",
                                        [MARK_NEW] = "new",
                                        [MARK_HIDDEN] = "hidden",
                                        [MARK_NONE] = ""};
    return words[mark];
}

static RowMark mark_of(const Session *session, const Row *row)
{
    const SymbolId symbol = row_subject(session, row);
    if (symbol != NONE && engine_is_frozen(session->engine, symbol))
        return MARK_FROZEN;
    if (symbol != NONE && is_deduced(session, symbol))
        return MARK_DEDUCED;
    return row_is_new(session, row->id) ? MARK_NEW : row->is_hidden ? MARK_HIDDEN : MARK_NONE;
}

static void add_value(const Session *session, Arena *arena, Row *row)
{
    const Rulebase *rulebase = session->rulebase;
    const Value value = engine_value(session->engine, row->symbol);
    row->state =
        value_is_trit(value) ? value : value_of_truth(value_is_on(rulebase->values, value));
    row->value =
        row_one_line(arena, row->control == CONTROL_ENUM ? menu_value(session, arena, row->symbol)
                                                         : row_text(session, row));
    row->is_fixed = !(rulebase_symbol(rulebase, row->symbol)->flags & SYMBOL_QUESTION) ||
                    !menu_is_open(session, row->symbol) ||
                    (!row->is_hidden && !outline_is_visible(session, row->id));
}

SymbolId row_subject(const Session *session, const Row *row)
{
    return row->member != NONE ? outline_symbol(session->rulebase, row->member) : row->symbol;
}

Row row_describe(const Session *session, Arena *arena, RowId id)
{
    const Rulebase *rulebase = session->rulebase;
    Row row = {.id = id,
               .symbol = outline_symbol(rulebase, id),
               .control = control_of(session, id),
               .prompt = row_prompt(session, arena, id),
               .name = row_one_line(arena, name_of(rulebase, id)),
               .value = "",
               .is_hidden = outline_is_hidden(session, id)};
    row.member = outline_entry(rulebase, id) == NONE ? NONE : menu_picked(session, arena, id);
    if (row.symbol != NONE && row.control != CONTROL_MENU)
        add_value(session, arena, &row);
    if (row.member != NONE)
        row.value = row_prompt(session, arena, row.member);
    row.mark = mark_of(session, &row);
    return row;
}

RowOptions row_options(const Session *session, Arena *arena, const Row *row)
{
    const Rulebase *rulebase = session->rulebase;
    const Engine *engine = session->engine;
    RowOptions options = {0};
    if (row->control == CONTROL_CHOICE) {
        const Indices members = menu_members(session, arena, row->id);
        array_each (const EntryId, member, &members) {
            const bool is_on = engine_value(engine, outline_symbol(rulebase, *member)) == VALUE_Y;
            array_push(arena, &options,
                       (RowOption){row_prompt(session, arena, *member), *member, VALUE_Y, is_on});
        }
    } else if (row->control == CONTROL_ENUM) {
        const Clauses labels = menu_labels(session, row->symbol);
        array_each (const Clause, label, &labels) {
            const Value value = engine_evaluator(engine)->values[label->value];
            const char *text =
                string_format(arena, "%s, %s", rulebase_show(arena, rulebase, row->symbol, value),
                              rulebase_prose(rulebase, label->text));
            array_push(arena, &options,
                       (RowOption){row_one_line(arena, text), row->id, value,
                                   engine_has_value(engine, row->symbol, value)});
        }
    }
    return options;
}

bool row_can_be(const Session *session, const Row *row, Value state)
{
    return clauses_legal_trits(session->engine, row->symbol) & 1U << state;
}

Value row_next_state(const Session *session, const Row *row)
{
    enum { TRITS = 3 };
    if (row->control == CONTROL_RADIO)
        return VALUE_Y;
    for (Value step = 1; step < TRITS && row->control == CONTROL_TRIT && !row->is_hidden; step++)
        if (row_can_be(session, row, (row->state + step) % TRITS))
            return (row->state + step) % TRITS;
    return value_of_truth(row->state == VALUE_N);
}

Reply row_switch_reply(const Session *session, const Row *row, Value state)
{
    Values *values = session->rulebase->values;
    if (row->control != CONTROL_OPTIONAL)
        return (Reply){row->symbol, .text = value_spelling(values, state, TYPE_TRIT)};
    const Value data = untyped_data(values, engine_value(session->engine, row->symbol));
    return (Reply){row->symbol, .value = untyped_switched(values, data, state != VALUE_N)};
}

const char *row_text(const Session *session, const Row *row)
{
    return value_spelling(session->rulebase->values, engine_value(session->engine, row->symbol),
                          rulebase_symbol(session->rulebase, row->symbol)->type);
}
