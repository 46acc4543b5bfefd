/*
 * Inference, for goals. Where force.c binds only what a rule leaves no choice about, this looks
 * for any values that meet a goal and break no other: it tries a remedy, then one for each goal
 * that the remedy broke, and backs up from a dead end.
 *
 * What it infers hangs on the goal. When anything that the goal reads changes, the inference is
 * withdrawn, and made afresh only if it is still needed.
 */
#include "interpreter/engine/remedies.h"

enum {
    MOST_DEAD_ENDS = 64,  /* under each remedy for the first goal */
    MOST_FAILURES = 2048, /* in one search */
    MOST_MOVES = 16,      /* of one symbol's data; a switch moves once */
};

/* One goal on the way to a solution, and the state in which it was found broken. */
typedef struct {
    uint32_t goal;
    JournalMark mark;
    uint32_t doubt_count;
    uint32_t first_doubt;
    uint32_t first_remedy;
    uint32_t next_remedy;
} Frame;

typedef struct {
    Engine *engine;
    Arena *arena;
    bool spares_answers; /* no answer may become inactive; else only this transaction's may not */
    BindingId first_binding;
    Indices doubts; /* the goals to meet, and then those that have broken since */
    uint32_t first_doubt;
    uint32_t stumbled; /* the goal of the latest dead end, or NONE */
    bool harmed;       /* the latest remedy took the effect from an answer */
    Remedies remedies;
    ARRAY(Frame) frames;
} Inference;

static const Constraint *goal_at(const Engine *engine, uint32_t goal)
{
    return &engine->rulebase->constraints.items[goal];
}

static bool loses_effect(const Inference *inference, SymbolId symbol, Value before)
{
    const Binding *top = top_of(inference->engine, symbol);
    return top && top->cause == CAUSE_ANSWER &&
           (inference->spares_answers || top->firmness >= FIRMNESS_CHILLED) &&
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
    index_each (rule, &engine->watchers, id)
        if (deduce_is_goal(engine, *rule) && goal_at(engine, *rule)->condition == id)
            array_push(inference->arena, &inference->doubts, *rule);
}

/* The goal to work on, or NONE. One that has just proved hard is looked at first. */
static uint32_t next_goal(Inference *inference)
{
    const Engine *engine = inference->engine;
    const Indices *doubts = &inference->doubts;
    while (inference->first_doubt < doubts->count &&
           deduce_rule_holds(engine, doubts->items[inference->first_doubt]))
        inference->first_doubt++;
    if (inference->first_doubt == doubts->count)
        return NONE;
    if (inference->stumbled != NONE && !deduce_rule_holds(engine, inference->stumbled) &&
        deduce_rule_holds(engine, doubts->items[0]))
        return inference->stumbled;
    return doubts->items[inference->first_doubt];
}

static void open_frame(Inference *inference, uint32_t goal)
{
    Engine *engine = inference->engine;
    const uint32_t first = inference->remedies.count;
    array_push(inference->arena, &inference->frames,
               (Frame){goal, journal_mark(&engine->journal), inference->doubts.count,
                       inference->first_doubt, first, first});
    remedies_list(engine, inference->arena, goal_at(engine, goal), inference->spares_answers,
                  &inference->remedies);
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
         id = journal_binding(journal, id)->below)
        if (value_is_trit(remedy.value) || journal_binding(journal, id)->value == remedy.value ||
            ++moves == MOST_MOVES)
            return true;
    return false;
}

static void bind_remedy(Engine *engine, Remedy remedy, uint32_t goal, uint32_t owner)
{
    const SymbolId asker = goal_at(engine, goal)->symbol;
    const bool is_evasion = asker == remedy.symbol || remedy.gives_up;
    journal_bind(&engine->journal, (Binding){.symbol = remedy.symbol,
                                             .value = remedy.value,
                                             .owner = owner,
                                             .cause = CAUSE_REQUIREMENT,
                                             .rule = goal,
                                             .because = is_evasion ? NONE : asker});
}

/* Applies the innermost frame's next remedy that is harmless. Returns false if it has none left. */
static bool try_next_remedy(Inference *inference)
{
    Engine *engine = inference->engine;
    Frame *frame = &array_last(&inference->frames);
    while (frame->next_remedy < inference->remedies.count) {
        const Remedy remedy = inference->remedies.items[frame->next_remedy++];
        engine_rewind(engine, frame->mark);
        inference->doubts.count = frame->doubt_count;
        inference->first_doubt = frame->first_doubt;
        inference->harmed = false;
        if (goes_in_circles(inference, remedy))
            continue;
        bind_remedy(engine, remedy, frame->goal, root_owner(engine));
        engine_refresh(engine);
        if (!inference->harmed)
            return true;
    }
    return false;
}

/* On success, each frame's latest remedy is one step of the solution. */
static bool search(Inference *inference)
{
    uint32_t dead_ends = 0;
    for (uint32_t goal; (goal = next_goal(inference)) != NONE;) {
        open_frame(inference, goal);
        for (bool is_first = true; !try_next_remedy(inference); is_first = false) {
            if (is_first)
                inference->stumbled = goal;
            close_frame(inference);
            if (inference->frames.count == 0 || ++dead_ends == MOST_FAILURES)
                return false;
            while (dead_ends % MOST_DEAD_ENDS == 0 && inference->frames.count > 1)
                close_frame(inference);
        }
    }
    return true;
}

/* Searches with the engine's own observer off, and then binds the solution for it to see. */
static bool infer(Engine *engine, const Indices *goals, bool spares_answers)
{
    Evaluator *evaluator = engine->evaluator;
    const JournalMark start = journal_mark(&engine->journal);
    Inference inference = {engine, arena_child(engine->arena), spares_answers, start.bindings,
                           .stumbled = NONE};
    array_each (const uint32_t, goal, goals)
        array_push(inference.arena, &inference.doubts, *goal);
    Observer *const usual = evaluator->observer;
    evaluator->observer = observe;
    evaluator->context = &inference;
    engine->listening = false;
    const bool found = search(&inference);
    engine_rewind(engine, start);
    evaluator->observer = usual;
    evaluator->context = engine;
    engine->listening = true;

    for (uint32_t at = 0; found && at < inference.frames.count; at++) {
        const Frame *frame = &inference.frames.items[at];
        bind_remedy(engine, inference.remedies.items[frame->next_remedy - 1], frame->goal,
                    owner_of_goal(engine, goals->items[0]));
    }
    arena_free(inference.arena);
    engine_refresh(engine);
    return found;
}

static bool meet(Engine *engine, const Indices *goals)
{
    return infer(engine, goals, true) || infer(engine, goals, false);
}

void infer_goal(Engine *engine, uint32_t goal)
{
    if (!deduce_rule_holds(engine, goal))
        meet(engine, &(Indices){.items = &goal, .count = 1});
}

void infer_withdraw(Engine *engine, uint32_t goal)
{
    if (engine->journal.latest[owner_of_goal(engine, goal)] < engine->start.bindings)
        journal_back_out(&engine->journal, owner_of_goal(engine, goal));
}

bool infer_leftovers(Engine *engine)
{
    Indices goals = {0};
    bool progress = false;
    array_each (const RuleId, rule, &engine->suspects) {
        if (!deduce_is_goal(engine, *rule) || deduce_rule_holds(engine, *rule))
            continue;
        infer_goal(engine, *rule);
        progress |= deduce_rule_holds(engine, *rule);
        if (!engine->rules[*rule].tolerated)
            array_push(engine->arena, &goals, *rule);
    }
    return progress || (goals.count > 1 && meet(engine, &goals));
}
