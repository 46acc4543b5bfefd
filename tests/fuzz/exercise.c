#include "tests/fuzz/exercise.h"

#include "common/model/rulebase_file.h"
#include "interpreter/engine/fill.h"
#include "interpreter/engine/minimal.h"
#include "interpreter/files/json.h"
#include "interpreter/ui/map.h"
#include "interpreter/ui/view.h"
#include "tests/support/support.h"

#include <stdlib.h>

enum { ANSWERS = 24, MOST_SHOWN = 40 };

void exercise_outputs(Session *session)
{
    Buffer text = {.arena = session->arena};
    Outputs never_written = {.arena = session->arena};
    session->format->write(session->engine, NULL, &text);
    session->format->write(session->engine, minimal_answers(session->arena, session->engine),
                           &text);
    session->format->write_macros(session->engine, "macros", &never_written);
    json_write_state(session->engine, &text);
}

static void answer_at_random(Session *session, uint64_t *dice, Diagnostics *diagnostics)
{
    static const char *const replies[] = {"y", "n", "m", "0", "1", "7", "0xffffffffffffffff"};
    const Rulebase *rulebase = session->rulebase;
    Request request = {support_roll(dice, rulebase->symbols.count), .stance = STANCE_ANSWER};
    const bool is_logical = type_is_logical(rulebase_symbol(rulebase, request.symbol)->type);
    const char *reply = replies[is_logical ? support_roll(dice, 3) : 3 + support_roll(dice, 4)];
    request.value = session_parse(session, request.symbol, reply, diagnostics);
    if (support_roll(dice, 4) == 0)
        request.stance = support_roll(dice, 2) ? STANCE_FREEZE : STANCE_OFFER;
    if (request.value != NONE && session_answer(session, request, diagnostics))
        session_side_effects(session);
    if (support_roll(dice, 8) == 0)
        engine_undo(session->engine);
}

void exercise_rulebase(Arena *arena, const Rulebase *rulebase)
{
    Session *session = session_create(arena, rulebase, false);
    Buffer text = {.arena = arena};
    Diagnostics diagnostics = diagnostics_into(&text);
    uint64_t dice = rulebase->nodes.count;
    for (int left = ANSWERS; left > 0 && rulebase->symbols.count > 0; left--)
        answer_at_random(session, &dice, &diagnostics);
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count && symbol < MOST_SHOWN; symbol++) {
        explain_why(&session->explainer, symbol, &text);
        view_legal_answers(session, arena, symbol);
    }
    for (EntryId entry = 0; entry < rulebase->entries.count && entry < MOST_SHOWN; entry++)
        if (view_can_answer(session, entry) || view_can_pick(session, entry))
            buffer_add(&text, rulebase_help(rulebase, rulebase_caption(rulebase, entry)->help));
    map_write(rulebase, true, &text);
    fill_open_questions(arena, session->engine, FILL_RANDOM, dice);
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
