/*
 * Inference, for goals. Where force.c binds only what a rule leaves no choice about, this looks
 * for any values that meet a goal and break no other: it tries a remedy, then one for each goal
 * that the remedy broke, and backs up from a dead end. Of the solutions that start in different
 * ways, it takes the cheapest.
 *
 * What it infers are guesses, which guess.h gives their support.
 */
#include "interpreter/engine/deduce/deducer.h"
#include "interpreter/engine/deduce/remedies.h"

#include <math.h>

enum {
    MOST_DEAD_ENDS = 64,  /* under each remedy for the first goal */
    MOST_FAILURES = 2048, /* in one search */
    MOST_UNDONE = 1024,   /* remedies given up to start afresh: a long count allows few starts */
    MOST_MOVES = 16,      /* of one symbol's data; a switch moves once */
    FAR = 16, /* a count with further to go does not have its remedies listed at each step */
};

typedef enum {
    REACH_OBVIOUS, /* only the mildest remedy, and only if it breaks no other goal */
    REACH_CAREFUL, /* anything that leaves all answers in effect */
    REACH_FAR,     /* answers of earlier transactions, and offers, may become inactive */
    REACH_RETREAT, /* only remedies that give up, as the others can use up the budget first */
} Reach;

/* One goal on the way to a solution, and the state in which it was found broken. */
typedef struct {
    uint32_t goal;
    uint64_t cost; /* of the remedies that led here */
    JournalMark mark;
    uint32_t pending_count;
    uint32_t first_pending;
    uint32_t first_remedy;
    uint32_t next_remedy;
    uint32_t end_remedy; /* of those that it may try */
    Tally tally;
    double excess; /* of that */
} Frame;

typedef struct {
    Engine *engine;
    Arena *arena;
    Reach reach;
    BindingId first_binding;
    Indices pending; /* the goals to meet, and then those that have broken since */
    uint32_t first_pending;
    uint32_t last_dead_end; /* the goal of the latest dead end, or NONE */
    uint32_t dead_ends;
    uint32_t undone;
    bool harmed; /* the latest remedy took the effect from an answer */
    uint64_t cost;
    Remedies remedies;
    ARRAY(Frame) frames;
    ARRAY(Binding) solution;
    uint64_t solution_cost;
} Inference;

static const Constraint *goal_at(const Engine *engine, uint32_t goal)
{
    return &engine->rulebase->constraints.items[goal];
}

static bool is_goal(const Engine *engine, RuleId rule)
{
    return rule_kind(engine->rulebase, rule) == RULE_GOAL;
}

static bool loses_effect(const Inference *inference, SymbolId symbol, Value before)
{
    const Binding *top = top_of(inference->engine, symbol);
    return top && top->cause == CAUSE_ANSWER &&
           (inference->reach != REACH_FAR || top->firmness >= FIRMNESS_CHILLED) &&
           engine_value_fits(inference->engine, symbol, before, top->value);
}

static void observe(void *context, NodeId id, Value before)
{
    Inference *inference = context;
    const Engine *engine = inference->engine;
    const Node *node = &engine->rulebase->nodes.items[id];
    if (engine->evaluator->values[id] == before)
        return;
    if (node->op == OP_SYMBOL && loses_effect(inference, node_subject(node), before))
        inference->harmed = true;
    if (before != VALUE_Y)
        return;
    index_each (rule, &engine->agenda.watchers, id)
        if (is_goal(engine, *rule) && goal_at(engine, *rule)->condition == id)
            array_push(inference->arena, &inference->pending, *rule);
}

/* The goal to work on, or NONE. One that has just proved hard is looked at first. */
static uint32_t next_goal(Inference *inference)
{
    const Engine *engine = inference->engine;
    const Indices *pending = &inference->pending;
    while (inference->first_pending < pending->count &&
           rule_holds(engine->evaluator, pending->items[inference->first_pending]))
        inference->first_pending++;
    if (inference->first_pending == pending->count)
        return NONE;
    if (inference->last_dead_end != NONE &&
        !rule_holds(engine->evaluator, inference->last_dead_end) &&
        rule_holds(engine->evaluator, pending->items[0]))
        return inference->last_dead_end;
    return pending->items[inference->first_pending];
}

/* Whether the latest remedy has only brought a count a little nearer, so the next will do too. */
static bool can_carry_on(const Inference *inference, uint32_t goal)
{
    const Frame *outer = inference->frames.count > 0 ? &array_last(&inference->frames) : NULL;
    if (!outer || outer->goal != goal || outer->next_remedy == inference->remedies.count)
        return false;
    const double excess = tally_excess(inference->engine, outer->tally);
    return outer->excess > 0 ? excess > FAR && excess == outer->excess - 1
                             : excess < -FAR && excess == outer->excess + 1;
}

static void open_frame(Inference *inference, uint32_t goal)
{
    Engine *engine = inference->engine;
    Remedies *remedies = &inference->remedies;
    const uint32_t first = remedies->count;
    Frame frame = {goal,
                   inference->cost,
                   journal_mark(&engine->journal),
                   inference->pending.count,
                   inference->first_pending,
                   first,
                   first,
                   .tally.node = NONE};
    if (can_carry_on(inference, goal)) {
        frame.next_remedy = array_last(&inference->frames).next_remedy;
        frame.tally = array_last(&inference->frames).tally;
    } else if (inference->reach != REACH_OBVIOUS || goal == inference->pending.items[0]) {
        frame.tally = remedies_list(engine, inference->arena, goal_at(engine, goal),
                                    inference->reach == REACH_CAREFUL, remedies);
    }
    frame.end_remedy = remedies->count;
    if (inference->reach == REACH_OBVIOUS && frame.next_remedy < remedies->count)
        frame.end_remedy = frame.next_remedy + !remedies->items[frame.next_remedy].gives_up;
    frame.excess = tally_excess(engine, frame.tally);
    array_push(inference->arena, &inference->frames, frame);
}

static void close_frame(Inference *inference)
{
    inference->remedies.count = array_pop(&inference->frames).first_remedy;
}

/* Whether a remedy would only go back on what this search has done. */
static bool goes_in_circles(const Inference *inference, Remedy remedy)
{
    const Journal *journal = &inference->engine->journal;
    uint32_t moves = 0;
    for (BindingId id = journal->top[remedy.symbol]; id != NONE && id >= inference->first_binding;
         id = journal_binding(journal, id)->in_stack.earlier)
        if (value_is_trit(remedy.value) || journal_binding(journal, id)->value == remedy.value ||
            ++moves == MOST_MOVES)
            return true;
    return false;
}

/* A value that is only rounded to a legal one is still put down to the goal that moved it. */
static void bind_remedy(const Inference *inference, Remedy remedy, uint32_t goal)
{
    Engine *engine = inference->engine;
    const BindingId top = engine->journal.top[remedy.symbol];
    if (constraint_is_range(goal_at(engine, goal)) && top != NONE &&
        top >= inference->first_binding)
        goal = journal_binding(&engine->journal, top)->rule;
    journal_bind(&engine->journal,
                 (Binding){remedy.symbol, remedy.value, goal, .cause = CAUSE_GOAL,
                           .occasion = (uint8_t)engine->task.occasion},
                 NULL);
    state_refresh(engine);
}

/* Applies the innermost frame's next remedy that is harmless. Returns false if it has none left. */
static bool try_next_remedy(Inference *inference)
{
    Engine *engine = inference->engine;
    Frame *frame = &array_last(&inference->frames);
    while (frame->next_remedy < frame->end_remedy) {
        const Remedy remedy = inference->remedies.items[frame->next_remedy++];
        if (inference->reach == REACH_RETREAT && !remedy.gives_up)
            continue;
        inference->cost = frame->cost + remedy.cost;
        if (inference->cost >= inference->solution_cost)
            return false;
        state_rewind(engine, frame->mark);
        inference->pending.count = frame->pending_count;
        inference->first_pending = frame->first_pending;
        inference->harmed = false;
        if (goes_in_circles(inference, remedy))
            continue;
        bind_remedy(inference, remedy, frame->goal);
        if (!inference->harmed)
            return true;
    }
    return false;
}

static void return_to_first_goal(Inference *inference)
{
    for (; inference->frames.count > 1; inference->undone++)
        close_frame(inference);
}

/* A count that is still far off with all its remedies spent will not be met by fewer of them. */
static void close_dead_end(Inference *inference)
{
    const Frame end = array_last(&inference->frames);
    const bool is_hopeless = fabs(end.excess) > FAR && inference->solution.count == 0;
    inference->last_dead_end = end.goal;
    do
        close_frame(inference);
    while (is_hopeless && inference->frames.count > 0 &&
           array_last(&inference->frames).goal == end.goal);
}

/* Takes the next step, backing up as far as it must. Returns false when the search is over. */
static bool move_on(Inference *inference)
{
    for (bool is_innermost = true; !try_next_remedy(inference); is_innermost = false) {
        if (is_innermost)
            close_dead_end(inference);
        else
            close_frame(inference);
        if (inference->frames.count == 0 || ++inference->dead_ends == MOST_FAILURES)
            return false;
        if (inference->dead_ends % MOST_DEAD_ENDS == 0)
            return_to_first_goal(inference);
    }
    return true;
}

static void keep_solution(Inference *inference)
{
    const Journal *journal = &inference->engine->journal;
    inference->solution_cost = inference->cost;
    inference->solution.count = 0;
    for (BindingId id = inference->first_binding; id < journal->bindings.count; id++)
        array_push(inference->arena, &inference->solution, *journal_binding(journal, id));
    return_to_first_goal(inference);
}

static void search(Inference *inference)
{
    do {
        const uint32_t goal = next_goal(inference);
        if (goal == NONE)
            keep_solution(inference);
        else
            open_frame(inference, goal);
    } while (inference->frames.count > 0 && move_on(inference) && inference->undone < MOST_UNDONE);
}

/* Searches with the engine's own observer off, and then binds the solution for it to see. */
static bool infer(Engine *engine, const uint32_t *goals, uint32_t count, Reach reach)
{
    const JournalMark start = journal_mark(&engine->journal);
    Inference inference = {.engine = engine,
                           .arena = arena_child(engine->arena),
                           .reach = reach,
                           .first_binding = start.bindings,
                           .last_dead_end = NONE,
                           .solution_cost = UINT64_MAX};
    for (uint32_t at = 0; at < count; at++)
        array_push(inference.arena, &inference.pending, goals[at]);
    state_divert(engine, observe, &inference);
    search(&inference);
    state_rewind(engine, start);
    state_listen(engine);

    const bool is_met = inference.solution.count > 0;
    engine->task.is_cut_short |= !is_met && inference.dead_ends >= MOST_DEAD_ENDS;
    array_each (const Binding, binding, &inference.solution)
        journal_bind(&engine->journal, *binding, NULL);
    state_refresh(engine);
    arena_free(inference.arena);
    return is_met;
}

static bool meet(Engine *engine, const uint32_t *goals, uint32_t count)
{
    return infer(engine, goals, count, REACH_CAREFUL) || infer(engine, goals, count, REACH_FAR) ||
           infer(engine, goals, count, REACH_RETREAT);
}

/*
 * What is obvious is done first, since it often makes the rest easy. Legal values come last, since
 * another goal may ask for a particular one.
 */
static Stage mend(Engine *engine, RuleId goal, Stage stage)
{
    if (rule_holds(engine->evaluator, goal))
        return STAGE_COUNT;
    if (stage != STAGE_REQUIRE)
        meet(engine, &goal, 1);
    else if (constraint_is_range(goal_at(engine, goal)))
        return STAGE_YIELD;
    else if (!infer(engine, &goal, 1, REACH_OBVIOUS))
        return STAGE_RAISE;
    return STAGE_COUNT;
}

/* Only the goals of one part are met together, so that none fails for an unrelated one. */
bool goals_retry(Engine *engine)
{
    Arena *scratch = arena_child(engine->arena);
    Indices goals = {0};
    bool progress = false;
    array_each (const RuleId, rule, &engine->agenda.broken) {
        if (!is_goal(engine, *rule) || rule_holds(engine->evaluator, *rule) ||
            state_is_out_of_turns(engine, *rule))
            continue;
        progress |= meet(engine, rule, 1);
        if (!engine->agenda.rules[*rule].is_tolerated)
            array_push(scratch, &goals, *rule);
    }
    if (!progress && goals.count > 1 && engine->task.part != NONE)
        progress = meet(engine, goals.items, goals.count);
    arena_free(scratch);
    return progress;
}

const Deducer goal_deducer = {.stages = 1U << STAGE_REQUIRE, .watches_symbols = true, .mend = mend};
