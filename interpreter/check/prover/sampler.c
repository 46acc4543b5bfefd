#include "interpreter/check/prover/sampler.h"

#include <string.h>

enum {
    SPARSEST = 7,      /* in random runs, as few as one input in 2^7 is false */
    MOST_RETREATS = 4, /* from runs that break a rule, before they are given up */
    LEAST_YIELD = 2,   /* a batch of runs costs about as much as a search, so it must settle more */
    GATES_PER_EXAMPLE = 5000, /* a batch over so many costs about as much as an example does */
    AIMED_LANES = 63,         /* the last lane has all the answers that the next batch builds on */
};

/*
 * A lane has the answer for its own target. The symbols before that are left alone, as the
 * members of a choice need; or switched on, or answered alike, as the links of a chain do. Where
 * only so many may be on, the target takes the place of the symbol that the model was found for.
 */
typedef enum { EARLIER_LEFT, EARLIER_ON, EARLIER_ALIKE, EARLIER_REPLACED, EARLIER_COUNT } Earlier;

Sampler *sampler_create(Arena *arena, const Encoding *encoding)
{
    Literal valid = encoding->terms.exact;
    array_each (const Rule, rule, &encoding->rules)
        if (!rule->is_advisory)
            valid = circuit_and(encoding->circuit, valid, rule->holds);
    const uint32_t gates = encoding->circuit->gates.count;
    Sampler *sampler = arena_new(arena, Sampler, 1);
    *sampler = (Sampler){encoding,
                         gates,
                         valid,
                         arena_new(arena, Lanes, gates),
                         arena_new(arena, Lanes, 2 * (size_t)gates),
                         .base = arena_new(arena, Lanes, gates),
                         .blame = arena_new(arena, Lanes, gates),
                         .begins_answer = arena_new(arena, bool, gates),
                         .dice = SAMPLER_SEED};
    for (SymbolId symbol = 0; symbol < encoding->rulebase->symbols.count; symbol++)
        sampler->begins_answer[literal_gate(encoding->answered[symbol])] = true;
    return sampler;
}

static Circuit known_part(const Sampler *sampler)
{
    Circuit circuit = *sampler->encoding->circuit;
    circuit.gates.count = sampler->gates;
    return circuit;
}

void sampler_simulate(const Sampler *sampler)
{
    const Circuit circuit = known_part(sampler);
    circuit_simulate(&circuit, sampler->lanes);
}

void sampler_give_up(Sampler *sampler, Literal literal)
{
    Targets *unseen = &sampler->unseen;
    while (unseen->count > 0 && unseen->items->literal == literal)
        *unseen = (Targets){unseen->items + 1, .count = unseen->count - 1};
}

Literal sampler_farthest(const Sampler *sampler)
{
    return sampler->unseen.count > 0 ? array_last(&sampler->unseen).literal : LITERAL_FALSE;
}

/* Returns how many targets it has seen for the first time. */
static uint32_t remember(Sampler *sampler, const Lanes *lanes, Lanes valid)
{
    for (size_t gate = 0; gate < sampler->gates && valid; gate++) {
        sampler->seen[2 * gate] |= lanes[gate] & valid;
        sampler->seen[2 * gate + 1] |= ~lanes[gate] & valid;
    }
    Targets *unseen = &sampler->unseen;
    const uint32_t before = unseen->count;
    unseen->count = 0;
    for (uint32_t at = 0; at < before; at++)
        if (!sampler->seen[unseen->items[at].literal])
            unseen->items[unseen->count++] = unseen->items[at];
    return before - unseen->count;
}

static uint32_t remember_lanes(Sampler *sampler)
{
    return remember(sampler, sampler->lanes, lanes_of(sampler->lanes, sampler->valid));
}

/* Random answers */

/* The generator is xorshift64. */
uint64_t sampler_roll(uint64_t *dice)
{
    *dice ^= *dice << 13;
    *dice ^= *dice >> 7;
    return *dice ^= *dice << 17;
}

/* Lanes of which about one in 2^rarity is set. */
static Lanes roll_rare(uint64_t *dice, unsigned rarity)
{
    Lanes lanes = sampler_roll(dice);
    while (--rarity > 0)
        lanes &= sampler_roll(dice);
    return lanes;
}

/* In each run, gives the inputs behind a broken rule their values in the model, or at rest. */
static void retreat(const Sampler *sampler, const Lanes *model)
{
    const Circuit circuit = known_part(sampler);
    Lanes *blame = memset(sampler->blame, 0, sampler->gates * sizeof *blame);
    array_each (const Rule, rule, &sampler->encoding->rules)
        if (!rule->is_advisory)
            blame[literal_gate(rule->holds)] |= ~lanes_of(sampler->lanes, rule->holds);
    circuit_trace(&circuit, sampler->lanes, blame);
    array_each (const uint32_t, input, &circuit.inputs) {
        if (model && model_holds(model, 2 * *input))
            sampler->lanes[*input] |= blame[*input];
        else
            sampler->lanes[*input] &= ~blame[*input];
    }
    sampler_simulate(sampler);
}

/* Runs 64 configurations that keep a model's answers, if there is one, and mostly say y besides. */
static uint32_t run_random(Sampler *sampler, const Lanes *model)
{
    sampler->rarity = sampler->rarity % SPARSEST + 1;
    bool keeps = false;
    array_each (const uint32_t, input, &sampler->encoding->circuit->inputs) {
        if (sampler->begins_answer[*input])
            keeps = model && model_holds(model, 2 * *input);
        sampler->lanes[*input] =
            keeps ? 0 - (model[*input] & 1) : ~roll_rare(&sampler->dice, sampler->rarity);
    }
    sampler->lanes[literal_gate(sampler->encoding->terms.relaxed)] = 0;
    sampler_simulate(sampler);
    for (unsigned round = 0; round < MOST_RETREATS && ~lanes_of(sampler->lanes, sampler->valid);
         round++)
        retreat(sampler, model);
    return remember_lanes(sampler);
}

/* Goes on until so many batches in a row have not paid. */
static void try_at_random(Sampler *sampler, const Lanes *model, unsigned patience,
                          uint32_t least_yield)
{
    for (unsigned idle = 0; idle < patience && sampler->unseen.count > least_yield;)
        idle = run_random(sampler, model) >= least_yield ? 0 : idle + 1;
}

/* Aimed answers */

static void take_as_base(const Sampler *sampler, const Lanes *lanes, unsigned lane)
{
    array_each (const uint32_t, input, &sampler->encoding->circuit->inputs)
        sampler->base[*input] = 0 - (lanes[*input] >> lane & 1);
}

void sampler_answer(const Sampler *sampler, Lanes where, SymbolId symbol, bool is_on)
{
    if (sampler->encoding->answered_on[symbol] == LITERAL_FALSE)
        return;
    Lanes *on = &sampler->lanes[literal_gate(sampler->encoding->answered_on[symbol])];
    sampler->lanes[literal_gate(sampler->encoding->answered[symbol])] |= where;
    *on = is_on ? *on | where : *on & ~where;
}

/* The answer to a member would otherwise vie with the base's answers to those beside it. */
static void forget_rivals(const Sampler *sampler, Lanes where, SymbolId member)
{
    enum { FARTHEST_RIVAL = 16 };
    const Rulebase *rulebase = sampler->encoding->rulebase;
    const EntryId choice = rulebase_choice_of(rulebase, member);
    if (choice == NONE)
        return;
    const SymbolId first = member > FARTHEST_RIVAL ? member - FARTHEST_RIVAL : 0;
    for (SymbolId id = first; id <= member + FARTHEST_RIVAL && id < rulebase->symbols.count; id++)
        if (rulebase_choice_of(rulebase, id) == choice)
            sampler->lanes[literal_gate(sampler->encoding->answered[id])] &= ~where;
}

/* `reached` is the symbol that the base was made for. Along a chain, it is moved on. */
static uint32_t run_aimed(Sampler *sampler, Earlier earlier, SymbolId *reached)
{
    array_each (const uint32_t, input, &sampler->encoding->circuit->inputs)
        sampler->lanes[*input] = sampler->base[*input];
    unsigned lane = 0;
    for (uint32_t at = 0; at < sampler->unseen.count && at < AIMED_LANES; at++) {
        const Target *target = &sampler->unseen.items[at];
        if (target->symbol == NONE)
            continue;
        const Lanes own = (Lanes)1 << lane++;
        if (earlier == EARLIER_REPLACED) {
            sampler_answer(sampler, own, *reached, !target->is_on);
        } else if (earlier == EARLIER_LEFT) {
            forget_rivals(sampler, own, target->symbol);
        } else {
            for (SymbolId symbol = *reached < target->symbol ? *reached : target->symbol;
                 symbol <= target->symbol; symbol++)
                sampler_answer(sampler, 0 - own, symbol, earlier == EARLIER_ON || target->is_on);
            *reached = target->symbol;
        }
        sampler_answer(sampler, own, target->symbol, target->is_on);
    }
    if (lane < LEAST_YIELD)
        return 0;
    sampler_simulate(sampler);
    return remember_lanes(sampler);
}

static void try_aimed(Sampler *sampler, const Lanes *model, SymbolId subject)
{
    const Earlier end = subject == NONE ? EARLIER_REPLACED : EARLIER_COUNT;
    for (Earlier earlier = 0; earlier < end; earlier++) {
        take_as_base(sampler, model, 0);
        for (SymbolId reached = subject; run_aimed(sampler, earlier, &reached) >= LEAST_YIELD;)
            if (lanes_of(sampler->lanes, sampler->valid) >> AIMED_LANES)
                take_as_base(sampler, sampler->lanes, AIMED_LANES);
    }
}

uint32_t sampler_least_yield(const Sampler *sampler)
{
    return LEAST_YIELD + sampler->gates / GATES_PER_EXAMPLE;
}

void sampler_expect(Sampler *sampler, Targets targets)
{
    sampler->unseen = targets;
    try_at_random(sampler, NULL, SPARSEST, sampler_least_yield(sampler));
}

void sampler_learn(Sampler *sampler, const Lanes *model)
{
    const SymbolId subject = sampler->unseen.count > 0 ? sampler->unseen.items->symbol : NONE;
    remember(sampler, model, 1);
    try_aimed(sampler, model, subject);
    try_at_random(sampler, model, 1, LEAST_YIELD);
}
