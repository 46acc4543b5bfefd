/* The lines are judged from the last to the first, so that all which come later are known. */
#include "interpreter/loading/fates.h"

#include "interpreter/reasons/clauses.h"

typedef struct {
    const Engine *engine;
    const Record *record;
    const LoadedFile *file;
    bool has_later_file;
    const Line **later;   /* by symbol: the next line that answers it */
    uint32_t *decided_by; /* by entry of a choice: one more than the last file that picked for it */
    bool *is_decided_by_appended; /* likewise: by a line appended to a whole file */
} Judge;

static bool is_answered_later(const Record *record, const LoadedFile *file, const Line *line)
{
    return record->answered_after[line->symbol] > file->number;
}

/* Whether what a symbol depends on is off or holds it down, and nothing forces it on anyway. */
static bool is_cut_off(const Engine *engine, const Line *line)
{
    const NodeId visible = rulebase_symbol(engine_rulebase(engine), line->symbol)->visible;
    const Value value = engine_value(engine, line->symbol);
    if (value_is_trit(value) && value > line->value)
        return !engine_holds(engine, visible) && clauses_floor(engine, line->symbol) == VALUE_N &&
               !engine_is_deduced(engine, line->symbol);
    return engine_node_value(engine, visible) != VALUE_Y ||
           engine_capping_link(engine, line->symbol) != NONE;
}

/* Picking another member of a choice replaces an earlier line, as a new value would. */
static bool is_replaced_member(const Judge *judge, const Line *line)
{
    const EntryId choice = rulebase_choice_of(engine_rulebase(judge->engine), line->symbol);
    if (choice == NONE)
        return false;
    return judge->decided_by[choice] > judge->file->number + 1 ||
           (judge->is_decided_by_appended[choice] && !line->is_appended);
}

/* A later file may overrule a base, or a default that was merely saved, but no wish or choice. */
static Fate fate_of_unmet(const Judge *judge, const Line *line)
{
    const bool is_overruled = is_answered_later(judge->record, judge->file, line);
    if (is_replaced_member(judge, line))
        return FATE_OVERRIDDEN;
    if (!line->held_once && !is_overruled)
        return FATE_LOST;
    if (engine_is_question(judge->engine, line->symbol) && is_cut_off(judge->engine, line))
        return FATE_LAPSED;
    const bool is_deliberate = line->role == ROLE_WISH || line->role == ROLE_CHOSEN;
    const bool yields_as_base = judge->file->use == LOAD_BASE && judge->has_later_file;
    return is_deliberate && !is_overruled && !yields_as_base ? FATE_LOST : FATE_OVERRIDDEN;
}

/* In a whole file, a comment only says how things stood, and a deduction may well change that. */
static Fate fate_of_comment(const Judge *judge, const Line *line)
{
    const Binding *binding = engine_binding(judge->engine, line->symbol);
    if (!line->held_once && !is_answered_later(judge->record, judge->file, line)) {
        if (judge->file->kind == FILE_FRAGMENT || line->is_appended || !binding)
            return FATE_LOST;
        if (binding->cause == CAUSE_PICK)
            return FATE_LOST;
        if (binding->cause == CAUSE_ANSWER && binding->origin.source != line->position.source)
            return FATE_LOST;
    }
    return FATE_OVERRIDDEN;
}

static Fate fate_of(const Judge *judge, const Line *line)
{
    const Line *later = judge->later[line->symbol];
    const Values *values = engine_rulebase(judge->engine)->values;
    const bool holds = engine_has_value(judge->engine, line->symbol, line->value);
    if (later && value_compare(values, later->value, line->value) == 0)
        return FATE_REPEATED;
    if (later && !(holds && engine_is_frozen(judge->engine, line->symbol)))
        return FATE_OVERRIDDEN;
    if (holds)
        return line->has_old_name ? FATE_RENAMED : FATE_HELD;
    return line->role == ROLE_COMMENT ? fate_of_comment(judge, line) : fate_of_unmet(judge, line);
}

static void note_answer(const Judge *judge, const Line *line)
{
    const EntryId choice = rulebase_choice_of(engine_rulebase(judge->engine), line->symbol);
    judge->later[line->symbol] = line;
    if (choice == NONE || line->value != VALUE_Y || line->fate > FATE_RENAMED)
        return;
    if (judge->decided_by[choice] == 0)
        judge->decided_by[choice] = judge->file->number + 1;
    judge->is_decided_by_appended[choice] |= line->is_appended;
}

void fates_judge(Arena *arena, const Engine *engine, const Record *record)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    if (record->files.count == 0 || array_last(&record->files)->is_settled)
        return;
    Arena *scratch = arena_child(arena);
    Judge judge = {engine, record,
                   .later = arena_new(scratch, const Line *, rulebase->symbols.count),
                   .decided_by = arena_new(scratch, uint32_t, rulebase->entries.count),
                   .is_decided_by_appended = arena_new(scratch, bool, rulebase->entries.count)};
    for (uint32_t left = record->files.count; left > 0; left--, judge.has_later_file = true) {
        judge.file = record->files.items[left - 1];
        for (uint32_t at = judge.file->lines.count; !judge.file->is_settled && at-- > 0;) {
            Line *line = &judge.file->lines.items[at];
            if (line->role != ROLE_UNUSABLE)
                line->fate = (uint8_t)fate_of(&judge, line);
            if (line_is_answer(line))
                note_answer(&judge, line);
        }
    }
    arena_free(scratch);
}

static bool is_open(const Record *record, const LoadedFile *file, const Line *line)
{
    if (!line_is_answer(line) || is_answered_later(record, file, line))
        return false;
    return line->fate == FATE_HELD || line->fate == FATE_RENAMED || line->fate == FATE_LOST;
}

Requests fates_open_lines(Arena *arena, const Engine *engine, const Record *record)
{
    fates_judge(arena, engine, record);
    Requests open = {0};
    array_each (LoadedFile *const, file, &record->files)
        array_each (const Line, line, &(*file)->lines)
            if (!(*file)->is_settled && is_open(record, *file, line))
                array_push(arena, &open, line_as_request(line));
    return open;
}
