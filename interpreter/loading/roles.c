#include "interpreter/loading/roles.h"

#include "interpreter/reasons/clauses.h"

enum { MANY_LINES = 100 };

static bool lists_most_questions(const Engine *engine, const LoadedFile *file)
{
    uint32_t shown = 0;
    for (SymbolId id = 0; id < engine_rulebase(engine)->symbols.count; id++)
        shown += engine_is_question(engine, id) && engine_is_visible(engine, id) &&
                 engine_is_saved(engine, id);
    uint32_t listed = 0;
    array_each (const Line, line, &file->lines)
        listed += line->symbol != NONE && engine_is_question(engine, line->symbol);
    return 2 * listed > shown || shown == 0;
}

/* No one sign will do: a heading can be copied, and a small rule set is soon listed in full. */
static FileKind kind_of(const Engine *engine, const LoadedFile *file, bool has_heading)
{
    const bool is_long = file->lines.count >= MANY_LINES;
    if (has_heading && is_long)
        return FILE_WHOLE;
    return (has_heading || is_long) && lists_most_questions(engine, file) ? FILE_WHOLE
                                                                          : FILE_FRAGMENT;
}

/* By symbol: the order in which a whole file lists them. */
static const uint32_t *list_places(Arena *arena, const Rulebase *rulebase)
{
    uint32_t *places = arena_new(arena, uint32_t, rulebase->symbols.count);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        places[id] = rulebase->entries.count + id;
    for (EntryId at = rulebase->entries.count; at-- > 0;)
        if (rulebase_entry(rulebase, at)->symbol != NONE)
            places[rulebase_entry(rulebase, at)->symbol] = at;
    return places;
}

/* How many lines were saved: those up to the one that would be saved last. */
static uint32_t count_saved(const uint32_t *places, const LoadedFile *file)
{
    uint32_t count = 0;
    uint32_t last_place = 0;
    for (uint32_t at = 0; at < file->lines.count; at++) {
        const Line *line = &file->lines.items[at];
        if (line->symbol == NONE || places[line->symbol] <= last_place)
            continue;
        last_place = places[line->symbol];
        count = at + 1;
    }
    return count;
}

/* Other tools list derived values in an order of their own, so one that is right was saved too. */
static uint32_t first_suspect(const Engine *engine, const LoadedFile *file, uint32_t saved)
{
    for (uint32_t at = file->lines.count; at-- > saved;) {
        const Line *line = &file->lines.items[at];
        if (line->held_once && !engine_is_question(engine, line->symbol))
            return at;
    }
    return saved > 0 ? saved - 1 : 0;
}

/* Whether a line stands between two that are saved in that order, and does not belong there. */
static bool is_out_of_place(const Engine *engine, const uint32_t *places, const LoadedFile *file,
                            uint32_t at)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Line *lines = file->lines.items;
    const SymbolId previous = at > 0 ? lines[at - 1].symbol : NONE;
    const SymbolId next = at + 1 < file->lines.count ? lines[at + 1].symbol : NONE;
    if (next == NONE || rulebase_symbol(rulebase, next)->entry == NONE || file->has_unknown_names)
        return false;
    const uint32_t after = previous == NONE ? 0 : places[previous];
    const uint32_t place = places[lines[at].symbol];
    return after < places[next] && (place < after || place > places[next]);
}

/* A symbol without a prompt is saved as off only by some tools, and only if a rule says n. */
static bool could_be_saved_as_off(const Engine *engine, SymbolId symbol)
{
    const Clause *by_default = clauses_first(engine, symbol, CLAUSE_DEFAULT);
    return clauses_first(engine, symbol, CLAUSE_FORMULA) ||
           (by_default && clause_result(engine, by_default) == VALUE_N);
}

/* Derived values go stale by themselves when rules or tools change, so a wish needs evidence. */
static Role role_of_stale(const Engine *engine, const Line *line, bool is_suspect)
{
    if (is_suspect)
        return ROLE_WISH;
    return line->value == VALUE_N && !could_be_saved_as_off(engine, line->symbol) ? ROLE_WISH
                                                                                  : ROLE_DERIVED;
}

/*
 * How things stood before anything was appended. merge_config.sh takes out the saved line for each
 * symbol that it appends, so one that is switched off is taken to have been on.
 */
static const Evaluator *evaluate_as_saved(Arena *arena, const Engine *engine,
                                          const LoadedFile *file, uint32_t saved)
{
    Evaluator *trial = evaluator_create(arena, engine_rulebase(engine), false);
    uint32_t rank = 0;
    for (uint32_t at = saved; at < file->lines.count; at++) {
        const Line *line = &file->lines.items[at];
        if (line_is_answer(line) && line->value == VALUE_N &&
            rulebase_choice_of(trial->rulebase, line->symbol) == NONE)
            trial->answers[line->symbol] = (Answer){VALUE_Y, .rank = ++rank};
    }
    for (uint32_t at = 0; at < saved; at++) {
        const Line *line = &file->lines.items[at];
        if (line_is_answer(line))
            trial->answers[line->symbol] = (Answer){line->value, .rank = ++rank};
    }
    evaluator_start_over(trial);
    return trial;
}

static Role role_of_saved(const Evaluator *evaluator, const Line *line)
{
    const NodeId fallback = rulebase_symbol(evaluator->rulebase, line->symbol)->fallback;
    return line->held_once && line->value == evaluator->values[fallback] ? ROLE_DEFAULT
                                                                         : ROLE_CHOSEN;
}

static void revise_roles(Arena *scratch, const Engine *engine, LoadedFile *file)
{
    const uint32_t *places = list_places(scratch, engine_rulebase(engine));
    const uint32_t saved = count_saved(places, file);
    const uint32_t suspect = first_suspect(engine, file, saved);
    const Evaluator *as_saved = NULL;
    for (uint32_t at = 0; at < file->lines.count; at++) {
        Line *line = &file->lines.items[at];
        line->is_appended = at >= saved;
        if (line->role != ROLE_WISH)
            continue;
        const bool is_question = engine_is_question(engine, line->symbol);
        const bool may_be_overturned = !line->held_once && at < saved && saved < file->lines.count;
        if (may_be_overturned && !as_saved)
            as_saved = evaluate_as_saved(scratch, engine, file, saved);
        if (may_be_overturned)
            line->held_once = evaluator_symbol(as_saved, line->symbol) == line->value;
        const bool is_suspect = file->use == LOAD_FROZEN || at >= suspect;
        if (!is_question && line->held_once)
            line->role = ROLE_DERIVED;
        else if (!is_question)
            line->role = (uint8_t)role_of_stale(
                engine, line, is_suspect || is_out_of_place(engine, places, file, at));
        else if (at < saved)
            line->role = (uint8_t)role_of_saved(
                may_be_overturned ? as_saved : engine_evaluator(engine), line);
    }
}

void roles_assign(Arena *scratch, const Engine *engine, LoadedFile *file, bool has_heading)
{
    array_each (Line, line, &file->lines)
        line->held_once =
            line->value != NONE && engine_has_value(engine, line->symbol, line->value);
    file->kind = kind_of(engine, file, has_heading);
    if (file->kind == FILE_WHOLE)
        revise_roles(scratch, engine, file);
}
