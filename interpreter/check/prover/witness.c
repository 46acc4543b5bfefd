#include "interpreter/check/prover/witness.h"

#include "interpreter/solver/encoder/replay.h"
#include "interpreter/solver/sat/optimize.h"

enum { LANE_COUNT = 64 };

/* If time runs out on this, the latest model still makes the point. */
static const Lanes *find_shortest(Arena *arena, const Prover *prover, Exhibit exhibit)
{
    const Encoding *encoding = prover->encoding;
    Sat *sat = prover_start_solver(prover, arena);
    sat_require(sat, exhibit.literal);
    sat_require(sat, encoding->terms.exact);
    if (sat_solve(sat, &(Literals){0}) != VERDICT_POSSIBLE)
        return exhibit.model;
    Literals wishes = {0};
    for (SymbolId symbol = 0; symbol < encoding->rulebase->symbols.count; symbol++)
        array_push(arena, &wishes, literal_not(encoding->answered[symbol]));
    optimize_count(&(Optimizer){arena, encoding->circuit, sat}, &wishes, USUAL_PATIENCE);
    return sat_model(sat);
}

/*
 * Runs the circuit without some answers, and returns the lanes in which the literal still holds.
 * Each lane lacks the answer of its own number, and with `cumulative` those before it too.
 */
static Lanes try_without(const Sampler *sampler, Literal literal, const Indices *inputs,
                         bool cumulative)
{
    for (uint32_t at = 0; at < inputs->count; at++) {
        const Lanes own = (Lanes)1 << at;
        sampler->lanes[inputs->items[at]] = cumulative ? own - 1 : ~own;
    }
    sampler_simulate(sampler);
    const Lanes holds =
        lanes_of(sampler->lanes, literal) & lanes_of(sampler->lanes, sampler->valid);
    array_each (const uint32_t, input, inputs)
        sampler->lanes[*input] = ~(Lanes)0;
    return holds;
}

/* Of up to 64 answers, takes back as many as two runs show to be needless. Returns if any are. */
static bool take_back_some(const Sampler *sampler, Literal literal, const Indices *batch)
{
    const Lanes alone = try_without(sampler, literal, batch, false);
    uint32_t items[LANE_COUNT];
    Indices needless = {.items = items};
    for (uint32_t at = 0; at < batch->count; at++)
        if (alone >> at & 1)
            needless.items[needless.count++] = batch->items[at];
    const Lanes together = needless.count > 1 ? try_without(sampler, literal, &needless, true) : 1;
    while (needless.count > 0 && !(together >> (needless.count - 1) & 1))
        needless.count--;
    array_each (const uint32_t, input, &needless)
        sampler->lanes[*input] = 0;
    return needless.count > 0;
}

/* The solver may reach a member by refusing all before it. An answer y makes those needless. */
static void answer_picks(const Sampler *sampler, const Lanes *model)
{
    const Encoding *encoding = sampler->encoding;
    const Rulebase *rulebase = encoding->rulebase;
    EntryId last = NONE;
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++) {
        const EntryId choice = model_holds(model, encoding->answered[symbol])
                                   ? rulebase_choice_of(rulebase, symbol)
                                   : NONE;
        if (choice == NONE || choice == last)
            continue;
        last = choice;
        for (EntryId at = choice + 1; at < rulebase_entry(rulebase, choice)->end;
             at = rulebase_entry(rulebase, at)->end) {
            const SymbolId member = rulebase_entry(rulebase, at)->symbol;
            if (member != NONE && model_holds(model, encoding_symbol(encoding, member).full))
                sampler_answer(sampler, ~(Lanes)0, member, true);
        }
    }
}

static void start_from(const Sampler *sampler, const Lanes *model)
{
    array_each (const uint32_t, input, &sampler->encoding->circuit->inputs)
        sampler->lanes[*input] = 0 - (model[*input] & 1);
}

/* The circuit tries 64 shorter lists in the time that the engine takes for one. */
static const Lanes *shorten(const Sampler *sampler, Exhibit exhibit)
{
    const Encoding *encoding = sampler->encoding;
    start_from(sampler, exhibit.model);
    answer_picks(sampler, exhibit.model);
    if (!(try_without(sampler, exhibit.literal, &(Indices){0}, false) & 1))
        start_from(sampler, exhibit.model);
    const uint32_t symbols = encoding->rulebase->symbols.count;
    for (bool shrank = true; shrank;) {
        shrank = false;
        uint32_t items[LANE_COUNT];
        Indices batch = {.items = items};
        for (SymbolId symbol = 0; symbol < symbols; symbol++) {
            if (model_holds(sampler->lanes, encoding->answered[symbol]))
                batch.items[batch.count++] = literal_gate(encoding->answered[symbol]);
            if (batch.count == LANE_COUNT || (batch.count > 0 && symbol == symbols - 1)) {
                shrank |= take_back_some(sampler, exhibit.literal, &batch);
                batch.count = 0;
            }
        }
    }
    sampler_simulate(sampler);
    return sampler->lanes;
}

bool witness_show(Arena *arena, const Prover *prover, Exhibit exhibit, Requests *answers)
{
    const Lanes *model = exhibit.is_shortest ? find_shortest(arena, prover, exhibit)
                                             : shorten(prover->sampler, exhibit);
    return replay_model(arena, prover->engine, prover->encoding, model, &(Requests){0}, answers);
}
