#include "interpreter/check/prover/examples.h"

#include "interpreter/check/prover/facts.h"
#include "interpreter/solver/encoder/replay.h"

/* The engine tries an example without each of its answers, so a long one is left to the prover. */
enum { MOST_ANSWERS = 16 };

Examples *examples_create(Arena *arena, Engine *engine, Neighbourhood *neighbourhood)
{
    Conflicts broken = {0};
    engine_find_conflicts(engine, arena, &broken, &(Conflicts){0});
    Examples *examples = arena_new(arena, Examples, 1);
    *examples = (Examples){arena, engine, neighbourhood, .starts_valid = broken.count == 0};
    return examples;
}

static void roll_back(Examples *examples)
{
    if (examples->is_open)
        engine_roll_back(examples->engine);
    examples->is_open = false;
}

void examples_close(Examples *examples)
{
    roll_back(examples);
    if (examples->shared.count > 0)
        engine_undo(examples->engine);
    examples->shared.count = 0;
}

static bool is_among(const Request *wanted, const Requests *answers)
{
    array_each (const Request, answer, answers)
        if (answer->symbol == wanted->symbol && answer->value == wanted->value)
            return true;
    return false;
}

static bool are_among(const Requests *some, const Requests *answers)
{
    array_each (const Request, answer, some)
        if (!is_among(answer, answers))
            return false;
    return true;
}

/* Only answers that the engine deduces nothing from, as those mean the same in any order. */
static void commit_shared(Examples *examples, Arena *scratch, const Requests *answers)
{
    Requests shared = {0};
    array_each (const Request, answer, answers)
        if (engine_is_gated(examples->engine, answer->symbol) &&
            is_among(answer, &examples->answers))
            array_push(scratch, &shared, *answer);
    if (are_among(&examples->shared, answers) && shared.count <= examples->shared.count)
        return;
    examples_close(examples);
    if (shared.count == 0)
        return;
    const uint32_t steps = engine_steps(examples->engine);
    if (replay_answers(examples->engine, &shared, &(Requests){0}))
        engine_commit(examples->engine);
    else
        engine_roll_back(examples->engine);
    if (engine_steps(examples->engine) > steps)
        array_each (const Request, answer, &shared)
            array_push(examples->arena, &examples->shared, *answer);
}

/* One fact that an example is sought for. */
typedef struct {
    Examples *examples;
    Arena *scratch;
    const Claim *claim;
    Fact fact;
} Search;

/* Gives the engine the answers, and leaves them there if the fact then holds. */
static bool try_answers(const Search *search, const Requests *answers)
{
    Examples *examples = search->examples;
    roll_back(examples);
    commit_shared(examples, search->scratch, answers);
    Requests others = {0};
    examples->answers.count = 0;
    array_each (const Request, answer, answers) {
        array_push(examples->arena, &examples->answers, *answer);
        if (!is_among(answer, &examples->shared))
            array_push(search->scratch, &others, *answer);
    }
    examples->is_open = true;
    if (!replay_answers(examples->engine, &others, &(Requests){0}) ||
        !fact_holds(examples->engine, search->claim, search->fact))
        roll_back(examples);
    return examples->is_open;
}

/* Leaves out one answer that the fact holds without. Returns whether there is any. */
static bool spare_one(const Search *search, Requests *answers)
{
    array_each (const Request, omitted, answers) {
        Requests others = {0};
        array_each (const Request, answer, answers)
            if (answer != omitted)
                array_push(search->scratch, &others, *answer);
        if (try_answers(search, &others)) {
            *answers = others;
            return true;
        }
    }
    return false;
}

static bool try_guess(const Search *search, Guess guess)
{
    if (!guess.is_found || guess.answers.count > MOST_ANSWERS ||
        !try_answers(search, &guess.answers))
        return false;
    if (guess.is_exact || guess.answers.count <= 1)
        return true;
    /* An answer may seem needed only because of what the guess did not see. */
    while (spare_one(search, &guess.answers))
        continue;
    return try_answers(search, &guess.answers);
}

/* One answer may change thousands of symbols, and be the example for each of them. */
static bool can_reuse(const Examples *examples, const Claim *claim, Fact fact)
{
    return examples->is_open && examples->answers.count == 1 &&
           !literal_holds_at_rest(fact.literal) && fact_holds(examples->engine, claim, fact);
}

bool examples_find(Examples *examples, const Claim *claim, Fact fact)
{
    static const uint32_t sizes[] = {128, 1024};
    if (!examples->starts_valid)
        return false;
    if (can_reuse(examples, claim, fact))
        return true;
    Arena *scratch = arena_child(examples->arena);
    bool is_found = false;
    for (size_t at = 0; at < COUNT_OF(sizes); at++) {
        const Guess guess =
            neighbourhood_guess(examples->neighbourhood, scratch, fact.literal, sizes[at]);
        is_found = try_guess(&(Search){examples, scratch, claim, fact}, guess);
        if (is_found || guess.saw_all)
            break;
    }
    arena_free(scratch);
    return is_found;
}
