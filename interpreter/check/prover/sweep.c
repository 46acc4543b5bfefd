#include "interpreter/check/prover/sweep.h"

#include "interpreter/check/prover/facts.h"
#include "interpreter/check/prover/sampler.h"
#include "interpreter/solver/encoder/replay.h"

/* cmlcheck(1) states the number of tries. */
enum { MOST_SINGLE_TRIES = 1000, JOINT_TRIES = 1000, MOST_AT_A_TIME = 8 };

static void add_answer(Arena *arena, const Engine *engine, Requests *answers, SymbolId symbol,
                       Value value)
{
    if (!engine_has_value(engine, symbol, value))
        array_push(arena, answers, (Request){symbol, value, .kind = REQUEST_ANSWER});
}

/* Arithmetic has its extremes at the ends of a span, so both are listed. */
static Requests list_answers(Arena *arena, const Encoding *encoding, SymbolId symbol)
{
    const Engine *engine = encoding->engine;
    const Term term = encoding->answers[symbol];
    Requests answers = {0};
    array_each (const Case, each, &term) {
        add_answer(arena, engine, &answers, symbol, each->candidate.low);
        if (each->candidate.high != each->candidate.low)
            add_answer(arena, engine, &answers, symbol, each->candidate.high);
    }
    if (term.count > 0)
        return answers;
    add_answer(arena, engine, &answers, symbol, VALUE_N);
    add_answer(arena, engine, &answers, symbol, VALUE_Y);
    if (term.on != term.full)
        add_answer(arena, engine, &answers, symbol, VALUE_M);
    return answers;
}

static bool holds_with(Engine *engine, const Claim *claim, Fact fact, const Requests *answers,
                       const Requests *own)
{
    const bool holds = replay_answers(engine, answers, own) && fact_holds(engine, claim, fact);
    engine_roll_back(engine);
    return holds;
}

/* Most facts also need an answer to the claim's own switch, once that is in view. */
static bool try_answers(Engine *engine, const Claim *claim, Fact fact, const Requests *answers)
{
    if (holds_with(engine, claim, fact, answers, &(Requests){0}))
        return true;
    const Type type = rulebase_symbol(engine_rulebase(engine), claim->symbol)->type;
    if (claim->clause || !type_is_logical(type) || !engine_is_question(engine, claim->symbol))
        return false;
    Request own = {claim->symbol, fact.kind == FACT_SHOWN_AND_OFF ? VALUE_N : VALUE_Y,
                   .kind = REQUEST_ANSWER};
    return holds_with(engine, claim, fact, answers, &(Requests){&own, 1, 1});
}

/* For each question, the answers that are worth combining with others. */
typedef ARRAY(Requests) Options;

static bool try_jointly(Engine *engine, const Claim *claim, Fact fact, const Options *options)
{
    uint64_t dice = SAMPLER_SEED;
    for (uint32_t round = 0; round < JOINT_TRIES && options->count > 1; round++) {
        Request items[MOST_AT_A_TIME];
        const Requests some = {items, .count = 2 + round % (MOST_AT_A_TIME - 1)};
        for (uint32_t at = 0; at < some.count; at++) {
            const Requests *answers = &options->items[sampler_roll(&dice) % options->count];
            items[at] = answers->items[sampler_roll(&dice) % answers->count];
        }
        if (try_answers(engine, claim, fact, &some))
            return true;
    }
    return false;
}

/* A switch that is refused may only be hidden so far. A number is most likely out of its range. */
static bool is_worth_combining(Engine *engine, Request answer)
{
    if (value_is_trit(answer.value))
        return true;
    const bool is_accepted = replay_answers(engine, &(Requests){&answer, 1, 1}, &(Requests){0});
    engine_roll_back(engine);
    return is_accepted || !engine_heeds_answer(engine, answer.symbol);
}

/* The next question that the walk's formulas read, or NONE. The circuit may have lost some. */
static SymbolId next_question(const Encoding *encoding, Walker *walker)
{
    for (NodeId id; (id = walker_next(walker)) != NONE;) {
        const Node *node = &encoding->rulebase->nodes.items[id];
        walker_add_operands(walker, id);
        if (node->op == OP_SYMBOL && encoding->answered[node_subject(node)] != LITERAL_FALSE)
            return node_subject(node);
    }
    return NONE;
}

bool sweep_finds(Arena *arena, Engine *engine, const Encoding *encoding, Walker *walker,
                 const Claim *claim, Fact fact)
{
    const Symbol *symbol = rulebase_symbol(encoding->rulebase, claim->symbol);
    walker_start(walker, symbol->value);
    walker_add(walker, symbol->saved);
    walker_add(walker, symbol->visible);
    Options options = {0};
    uint32_t tries = 0;
    for (SymbolId id;
         tries < MOST_SINGLE_TRIES && (id = next_question(encoding, walker)) != NONE;) {
        const Requests answers = list_answers(arena, encoding, id);
        Requests kept = {0};
        array_each (Request, answer, &answers) {
            if (try_answers(engine, claim, fact, &(Requests){answer, 1, 1}))
                return true;
            if (is_worth_combining(engine, *answer))
                array_push(arena, &kept, *answer);
        }
        tries += answers.count;
        if (kept.count > 0)
            array_push(arena, &options, kept);
    }
    return try_jointly(engine, claim, fact, &options);
}
