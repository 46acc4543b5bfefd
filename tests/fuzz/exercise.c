#include "tests/fuzz/exercise.h"

#include "common/model/rulebase_file.h"
#include "interpreter/files/cmake.h"
#include "interpreter/files/format.h"
#include "interpreter/files/menu_tree.h"
#include "interpreter/files/typed.h"
#include "interpreter/loading/minimal.h"
#include "interpreter/loading/state_json.h"
#include "interpreter/reasons/json.h"
#include "interpreter/reasons/wording.h"
#include "interpreter/session/settings.h"
#include "interpreter/ui/map.h"
#include "interpreter/views/menu.h"
#include "tests/support/support.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

enum { ANSWERS = 24, MOST_SHOWN = 40 };

void exercise_report(const Session *session, const Report *report)
{
    Buffer text = {.arena = arena_child(session->arena)};
    array_each (const Event, event, &report->events) {
        wording_messages(text.arena, session->rulebase, &event->reason, event->severity);
        json_add_reason(session->rulebase, &event->reason, &(JsonWriter){.out = &text});
    }
    arena_free(text.arena);
}

void exercise_outputs(Session *session)
{
    const Format *format = format_of(session->rulebase);
    Buffer text = {.arena = session->arena};
    Outputs never_written = {.arena = session->arena};
    format->write(session->engine, NULL, &text);
    format->write(session->engine,
                  minimal_answers(session->arena, session->engine, &(Record){0}).is_chosen, &text);
    format->write_macros(session->engine, "macros", &never_written);
    state_json_write(session->engine, &(Record){0},
                     arena_new(text.arena, bool, session->rulebase->symbols.count), &(Reasons){0},
                     &text);
    cmake_write(session->engine, &text);
    typed_write_values(session->engine, &text);
    menu_tree_write(session->engine, &text);
}

static void answer_at_random(Session *session, uint64_t *dice)
{
    static const char *const texts[] = {"y", "n", "m", "0", "1", "7", "0xffffffffffffffff"};
    const Rulebase *rulebase = session->rulebase;
    Reply reply = {.symbol = support_roll(dice, rulebase->symbols.count)};
    const bool is_logical = type_is_logical(rulebase_symbol(rulebase, reply.symbol)->type);
    reply.text = texts[is_logical ? support_roll(dice, 3) : 3 + support_roll(dice, 4)];
    reply.freezes = support_roll(dice, 8) == 0;
    exercise_report(session, session_answer(session, reply));
    if (support_roll(dice, 8) == 0)
        exercise_report(session, session_undo(session));
}

void exercise_rulebase(Arena *arena, const Rulebase *rulebase)
{
    Session *session = session_open(arena, rulebase, (SessionOptions){0});
    Buffer text = {.arena = arena};
    uint64_t dice = rulebase->nodes.count;
    for (int left = ANSWERS; left > 0 && rulebase->symbols.count > 0; left--)
        answer_at_random(session, &dice);
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count && symbol < MOST_SHOWN; symbol++) {
        const Reason explanation = session_explain(session, arena, symbol);
        wording_explanation(rulebase, &explanation, &text);
        menu_legal_answers(session, arena, symbol);
    }
    for (EntryId entry = 0; entry < rulebase->entries.count && entry < MOST_SHOWN; entry++)
        if (menu_can_answer(session, entry) || menu_can_pick(session, entry))
            buffer_add(&text, rulebase_help(rulebase, rulebase_caption(rulebase, entry)->help));
    map_write(rulebase, true, &text);
    Setting fill = {SETTING_FILL, .fill = FILL_RANDOM, .has_seed = true, .seed = dice};
    exercise_report(session, settings_apply(session, &(Settings){&fill, 1, 1}));
    exercise_outputs(session);
}

void exercise_rules(Arena *arena, FrontEnd *compile, const Input *input)
{
    Buffer messages = {.arena = arena};
    const Buffer file = support_compile_to_file(
        arena, compile, support_file(arena, input->data, input->size), &messages);
    if (file.count == 0)
        return;
    const char *problem;
    const Rulebase *rulebase = rulebase_decode(arena, file.items, file.count, &problem);
    if (!rulebase)
        abort(); /* the compiler wrote what the loader rejects */
    exercise_rulebase(arena, rulebase);
}

void exercise_saved_file(Arena *arena, const Rulebase *rulebase, const char *path, bool freeze)
{
    Session *session = session_open(arena, rulebase, (SessionOptions){0});
    exercise_report(session, session_load(session, path, freeze, 0));
    exercise_outputs(session);

    Buffer saved = {.arena = arena};
    format_of(rulebase)->write(session->engine, NULL, &saved);
    Session *again = session_open(arena, rulebase, (SessionOptions){0});
    session_load(again, support_file(arena, saved.items, saved.count), false, 0);
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++)
        if (engine_value(session->engine, symbol) != engine_value(again->engine, symbol))
            abort();
}

static void go_back(void *folder)
{
    if (chdir(folder) != 0)
        abort();
}

void exercise_in_empty_folder(Arena *arena)
{
    char *before = getcwd(arena_new(arena, char, PATH_MAX), PATH_MAX);
    if (!before || chdir(support_folder(arena)) != 0)
        abort();
    arena_defer(arena, go_back, before);
}
