/* Symbols and entries. */
#include "interpreter/files/menu_tree.h"
#include "interpreter/files/typed.h"
#include "interpreter/library/handle.h"
#include "interpreter/session/outline.h"
#include "interpreter/views/menu.h"

#include <string.h>

static const Rulebase *rulebase_of(const cml_session *handle)
{
    return handle && handle->session ? handle->session->rulebase : NULL;
}

static SymbolId find(const cml_session *handle, const char *name)
{
    return rulebase_of(handle) && name ? rulebase_find(rulebase_of(handle), name, strlen(name))
                                       : NONE;
}

const char *cml_symbol_at(cml_session *session, size_t index)
{
    return rulebase_of(session) && index < session->symbols.count
               ? rulebase_symbol_name(rulebase_of(session), session->symbols.items[index])
               : NULL;
}

const char *cml_symbol_type(cml_session *session, const char *name)
{
    const SymbolId symbol = find(session, name);
    return symbol == NONE ? NULL : type_name(rulebase_symbol(rulebase_of(session), symbol)->type);
}

/* A number is spelt when it is first asked for, which takes memory. */
typedef struct {
    SymbolId symbol;
    size_t index;
    Arena *scratch;
    const char *texts[2];
} Spelling;

static const char *spell(const cml_session *handle, SymbolId symbol, Value value)
{
    const Rulebase *rulebase = rulebase_of(handle);
    return value_spelling(rulebase->values, value, rulebase_symbol(rulebase, symbol)->type);
}

static void spell_value(cml_session *handle, void *context)
{
    Spelling *spelling = context;
    spelling->texts[0] =
        spell(handle, spelling->symbol, typed_value(handle->session->engine, spelling->symbol));
}

const char *cml_symbol_value(cml_session *session, const char *name)
{
    Spelling spelling = {.symbol = find(session, name)};
    if (spelling.symbol != NONE)
        handle_read(session, spell_value, &spelling);
    return spelling.texts[0];
}

static void spell_range(cml_session *handle, void *context)
{
    Spelling *spelling = context;
    spelling->scratch = arena_child(handle->arena);
    const Spans spans =
        clauses_legal_spans(spelling->scratch, handle->session->engine, spelling->symbol);
    if (spelling->index >= spans.count)
        return;
    spelling->texts[0] = spell(handle, spelling->symbol, spans.items[spelling->index].low);
    spelling->texts[1] = spell(handle, spelling->symbol, spans.items[spelling->index].high);
}

int cml_symbol_range(cml_session *session, const char *name, size_t index, const char **low,
                     const char **high)
{
    Spelling spelling = {find(session, name), .index = index};
    const bool has_failed =
        spelling.symbol != NONE && !handle_read(session, spell_range, &spelling);
    if (spelling.scratch)
        arena_free(spelling.scratch);
    if (!spelling.texts[1])
        return has_failed ? -1 : 0;
    if (low)
        *low = spelling.texts[0];
    if (high)
        *high = spelling.texts[1];
    return 1;
}

unsigned cml_symbol_flags(cml_session *session, const char *name)
{
    const SymbolId symbol = find(session, name);
    if (symbol == NONE)
        return 0;
    const Engine *engine = session->session->engine;
    return (engine_is_question(engine, symbol) ? CML_QUESTION : 0U) |
           (engine_is_visible(engine, symbol) ? CML_VISIBLE : 0U) |
           (engine_is_saved(engine, symbol) ? CML_SAVED : 0U) |
           (engine_is_frozen(engine, symbol) ? CML_FROZEN : 0U) |
           (session_is_new_question(session->session, symbol) ? CML_NEW : 0U);
}

static size_t entry_number(EntryId entry)
{
    return entry == NONE ? CML_NONE : entry;
}

size_t cml_symbol_entry(cml_session *session, const char *name)
{
    const SymbolId symbol = find(session, name);
    return symbol == NONE ? CML_NONE
                          : entry_number(outline_entry(rulebase_of(session),
                                                       outline_row_of(session->session, symbol)));
}

static const Entry *entry_at(const cml_session *handle, size_t entry)
{
    const Rulebase *rulebase = rulebase_of(handle);
    return rulebase && entry < rulebase->entries.count ? &rulebase->entries.items[entry] : NULL;
}

const char *cml_entry_kind(cml_session *session, size_t entry)
{
    static const char *const kinds[ENTRY_KIND_COUNT] = {[ENTRY_MENU] = "menu",
                                                        [ENTRY_CHOICE] = "choice",
                                                        [ENTRY_SYMBOL] = "symbol",
                                                        [ENTRY_COMMENT] = "comment"};
    const Entry *record = entry_at(session, entry);
    return record ? kinds[record->kind] : NULL;
}

size_t cml_entry_parent(cml_session *session, size_t entry)
{
    const Entry *record = entry_at(session, entry);
    return record ? entry_number(record->parent) : CML_NONE;
}

const char *cml_entry_symbol(cml_session *session, size_t entry)
{
    const Entry *record = entry_at(session, entry);
    return record && menu_tree_is_named(rulebase_of(session), (EntryId)entry)
               ? rulebase_symbol_name(rulebase_of(session), record->symbol)
               : NULL;
}

const char *cml_entry_prompt(cml_session *session, size_t entry)
{
    const Rulebase *rulebase = rulebase_of(session);
    return entry_at(session, entry)
               ? rulebase_prose(rulebase, rulebase_caption(rulebase, (EntryId)entry)->prompt)
               : NULL;
}

const char *cml_entry_help(cml_session *session, size_t entry)
{
    return entry_at(session, entry) ? menu_help(rulebase_of(session), (EntryId)entry) : NULL;
}

int cml_entry_is_visible(cml_session *session, size_t entry)
{
    return entry_at(session, entry) && outline_is_visible(session->session, (RowId)entry);
}
