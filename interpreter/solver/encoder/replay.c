#include "interpreter/solver/encoder/replay.h"

enum { ROUNDS_BEFORE_ASKING_INFERRED = 4 };

bool replay_answers(Engine *engine, const Requests *answers, const Requests *settings)
{
    engine_begin(engine);
    array_each (const Request, answer, answers)
        engine_set(engine, *answer);
    array_each (const Request, setting, settings)
        engine_set(engine, *setting);
    return engine_check(engine);
}

typedef struct {
    Arena *arena;
    Engine *engine;
    const Rulebase *rulebase;
    Value *values;   /* by symbol, in the model */
    bool *is_asked;  /* by symbol: it is among the answers */
    bool *is_barred; /* by symbol: it is no question, or frozen, or among the settings */
} Replay;

static void list_answers(const Replay *replay, Requests *answers)
{
    answers->count = 0;
    for (SymbolId symbol = 0; symbol < replay->rulebase->symbols.count; symbol++)
        if (replay->is_asked[symbol] && !replay->is_barred[symbol])
            array_push(replay->arena, answers,
                       (Request){symbol, replay->values[symbol], .kind = REQUEST_ANSWER});
}

/*
 * The engine deduces, and backs out old side effects, where the model simply keeps a value. Those
 * symbols need answers too. Returns whether there are any; `agrees` says whether nothing differs.
 */
static bool ask_mismatched(const Replay *replay, bool *agrees)
{
    bool found = false;
    for (SymbolId symbol = 0; symbol < replay->rulebase->symbols.count; symbol++) {
        if (engine_has_value(replay->engine, symbol, replay->values[symbol]))
            continue;
        *agrees = false;
        if (!replay->is_asked[symbol] && !replay->is_barred[symbol])
            found = replay->is_asked[symbol] = true;
    }
    return found;
}

/* An inference that is overruled picks the next of a thousand others, so they all get answers. */
static void ask_inferred(const Replay *replay)
{
    for (SymbolId symbol = 0; symbol < replay->rulebase->symbols.count; symbol++) {
        const Binding *binding = engine_binding(replay->engine, symbol);
        replay->is_asked[symbol] |= binding && binding->cause == CAUSE_GOAL;
    }
}

bool replay_model(Arena *arena, Engine *engine, const Encoding *encoding, const Lanes *model,
                  const Requests *settings, Requests *answers)
{
    const Rulebase *rulebase = encoding->rulebase;
    const uint32_t count = rulebase->symbols.count;
    const Replay replay = {arena,
                           engine,
                           rulebase,
                           arena_new(arena, Value, count),
                           arena_new(arena, bool, count),
                           arena_new(arena, bool, count)};
    for (SymbolId symbol = 0; symbol < count; symbol++) {
        const Term term = encoding_symbol(encoding, symbol);
        replay.values[symbol] = term_read(&term, model);
        replay.is_asked[symbol] = model_holds(model, encoding->answered[symbol]);
        replay.is_barred[symbol] =
            encoding->answered[symbol] == LITERAL_FALSE || engine_is_frozen(engine, symbol);
    }
    array_each (const Request, setting, settings)
        replay.is_barred[setting->symbol] = true;
    for (unsigned round = 1;; round++) {
        list_answers(&replay, answers);
        bool agrees = replay_answers(engine, answers, settings);
        if (!ask_mismatched(&replay, &agrees))
            return agrees;
        if (round >= ROUNDS_BEFORE_ASKING_INFERRED)
            ask_inferred(&replay);
        engine_roll_back(engine);
    }
}
