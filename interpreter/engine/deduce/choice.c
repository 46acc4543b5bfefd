/*
 * Choices. A member that comes on switches the others off. A choice that needs a member and has
 * none picks its default, as an answer of the least authority: the pick and its side effects hang
 * on the choice, and go as soon as the choice is answered or hidden.
 */
#include "interpreter/engine/deduce/deducer.h"

/* Defaults that hide one another could take turns for ever. */
enum { MOST_PICKS = 8 };

typedef struct PickCount {
    uint32_t attempt; /* that the count belongs to */
    uint32_t picks;
} PickCount;

static SymbolId member_at(const Engine *engine, const Choice *choice, uint32_t at)
{
    return rulebase_member(engine->rulebase, choice, at);
}

static bool is_on(const Engine *engine, SymbolId member)
{
    return engine_value(engine, member) != VALUE_N;
}

static bool needs_member(const Engine *engine, const Choice *choice)
{
    for (uint32_t at = 0; at < choice->count && engine_holds(engine, choice->needed); at++)
        if (engine_is_visible(engine, member_at(engine, choice, at)))
            return true;
    return false;
}

static void list_inputs(const Rulebase *rulebase, uint32_t index, Arena *arena, Indices *nodes)
{
    const Choice *choice = &rulebase->choices.items[index];
    for (uint32_t at = 0; at < choice->count; at++) {
        const Symbol *member = rulebase_symbol(rulebase, rulebase_member(rulebase, choice, at));
        array_push(arena, nodes, member->value);
        array_push(arena, nodes, member->visible);
    }
    array_push(arena, nodes, choice->needed);
}

static bool holds(const Engine *engine, uint32_t index)
{
    const Choice *choice = &engine->rulebase->choices.items[index];
    uint32_t on = 0;
    for (uint32_t at = 0; at < choice->count; at++)
        on += is_on(engine, member_at(engine, choice, at));
    return on == 1 || (on == 0 && !needs_member(engine, choice));
}

/* Of the members that are on, the one with the best claim; or NONE. */
static SymbolId selection(const Engine *engine, const Choice *choice)
{
    SymbolId best = NONE;
    for (uint32_t at = 0; at < choice->count; at++) {
        const SymbolId member = member_at(engine, choice, at);
        if (is_on(engine, member) && (best == NONE || deducer_outranks(engine, member, best)))
            best = member;
    }
    return best;
}

static void exclude_others(Engine *engine, uint32_t index)
{
    const Choice *choice = &engine->rulebase->choices.items[index];
    const SymbolId winner = selection(engine, choice);
    if (winner == NONE)
        return;
    /* A pick that has gone out of sight goes at once, before anything is deduced from it. */
    const Binding *claimed_by = top_of(engine, winner);
    if (claimed_by && claimed_by->cause == CAUSE_PICK && claimed_by->firmness == FIRMNESS_FREE &&
        !engine_is_visible(engine, winner)) {
        journal_back_out(&engine->journal, claimed_by->owner);
        return;
    }
    const Firmness claim = firmness_of(engine, winner);
    const bool freezes = claim == FIRMNESS_FROZEN;
    const bool is_news = claim >= FIRMNESS_OFFERED && !is_automatic(engine, top_of(engine, winner));
    for (uint32_t at = 0; at < choice->count; at++) {
        const SymbolId member = member_at(engine, choice, at);
        const Binding *top = top_of(engine, member);
        const Firmness held = firmness_of(engine, member);
        if (member == winner)
            continue;
        if (top && top->owner == owner_of_pick(engine, index) && held < FIRMNESS_CHILLED)
            journal_back_out(&engine->journal, top->owner);
        else if (is_on(engine, member) ? held < FIRMNESS_CHILLED
                                       : is_news && held < (freezes ? claim : FIRMNESS_OFFERED))
            deducer_bind(engine, (Binding){.symbol = member,
                                           .value = VALUE_N,
                                           .firmness = freezes ? FIRMNESS_FROZEN : FIRMNESS_CHILLED,
                                           .cause = CAUSE_EXCLUSION,
                                           .rule = index,
                                           .because = winner});
    }
}

/* A new member replaces whatever was answered or picked before, with all that followed from it. */
static void make_room(Engine *engine, uint32_t index)
{
    const Choice *choice = &engine->rulebase->choices.items[index];
    if (choice->entry == NONE)
        return;
    journal_back_out(&engine->journal, owner_of_pick(engine, index));
    for (uint32_t at = 0; at < choice->count; at++)
        journal_back_out(&engine->journal, member_at(engine, choice, at));
}

/* The member that the choice has picked for itself, or NONE. */
static SymbolId present_pick(const Engine *engine, uint32_t index)
{
    const Journal *journal = &engine->journal;
    const Binding *binding =
        journal_binding(journal, journal->latest[owner_of_pick(engine, index)]);
    while (binding && binding->earlier != NONE)
        binding = journal_binding(journal, binding->earlier);
    return binding ? binding->symbol : NONE;
}

/* Whether this transaction rules the member out. An offer alone does not. */
static bool is_ruled_out(const Engine *engine, SymbolId member)
{
    const Binding *top = top_of(engine, member);
    if (!top || top->value != VALUE_N)
        return false;
    return top->firmness >= FIRMNESS_CHILLED ||
           (is_newly_bound(engine, member) && !top->redundant && top->cause != CAUSE_ANSWER);
}

static bool is_eligible(const Engine *engine, SymbolId member)
{
    return engine_is_visible(engine, member) && !is_ruled_out(engine, member);
}

/* Whether an answer, or a requirement that an answer set off, has said no to the member. */
static bool was_turned_down(const Engine *engine, SymbolId member)
{
    const Binding *top = top_of(engine, member);
    return top && (top->cause == CAUSE_ANSWER || top->cause == CAUSE_REQUIREMENT);
}

/* The member that an answer has just switched off while it is still on offer, or NONE. */
static SymbolId lost_member(const Engine *engine, const Choice *choice)
{
    for (uint32_t at = 0; at < choice->count; at++) {
        const SymbolId member = member_at(engine, choice, at);
        if (state_value_before(engine, member) != VALUE_N && engine_is_visible(engine, member) &&
            is_ruled_out(engine, member) && !is_automatic(engine, top_of(engine, member)))
            return member;
    }
    return NONE;
}

/* Only a sole remaining member is forced. Otherwise the choice stays empty, which is refused. */
static void replace_lost_member(Engine *engine, uint32_t index, SymbolId lost)
{
    const Choice *choice = &engine->rulebase->choices.items[index];
    Binding heir = {.symbol = NONE,
                    .value = VALUE_Y,
                    .firmness = FIRMNESS_CHILLED,
                    .cause = CAUSE_LAST_MEMBER,
                    .rule = index,
                    .because = lost};
    for (uint32_t at = 0; at < choice->count; at++) {
        if (!is_eligible(engine, member_at(engine, choice, at)))
            continue;
        if (heir.symbol != NONE)
            return;
        heir.symbol = member_at(engine, choice, at);
    }
    if (heir.symbol != NONE)
        deducer_bind(engine, heir);
}

/* Picks a member. Unless it `insists`, it takes back a pick that breaks a rule, and says so. */
static bool pick(Engine *engine, uint32_t index, SymbolId member, bool insists)
{
    const JournalMark before = journal_mark(&engine->journal);
    deducer_review_broken(engine);
    const uint32_t broken = engine->agenda.broken.count;
    journal_back_out(&engine->journal, owner_of_pick(engine, index));
    journal_bind(&engine->journal, (Binding){.symbol = member,
                                             .value = VALUE_Y,
                                             .owner = owner_of_pick(engine, index),
                                             .firmness = FIRMNESS_CHILLED,
                                             .cause = CAUSE_PICK,
                                             .rule = index,
                                             .because = NONE});
    state_refresh(engine);
    deducer_propagate(engine, STAGE_PICK);

    bool fits = true;
    for (uint32_t at = broken; at < engine->agenda.broken.count && !insists && !engine->as_is; at++)
        fits &= deducer_holds(engine, engine->agenda.broken.items[at]);
    if (fits)
        state_relax(engine, before.bindings);
    else
        state_rewind(engine, before);
    return fits;
}

static bool may_pick_again(Engine *engine, uint32_t index)
{
    Deduction *deduction = engine->deduction;
    if (!deduction->pick_counts)
        deduction->pick_counts =
            arena_new(engine->arena, PickCount, engine->rulebase->choices.count);
    PickCount *count = &deduction->pick_counts[index];
    if (count->attempt != deduction->attempt)
        *count = (PickCount){deduction->attempt, 0};
    return count->picks++ < MOST_PICKS;
}

/* Takes the default, or the next member after it that is visible and fits. `held` is on now. */
static void pick_default(Engine *engine, uint32_t index, SymbolId held)
{
    const Choice *choice = &engine->rulebase->choices.items[index];
    const bool can_stay = held != NONE && engine_is_visible(engine, held);
    SymbolId first = NONE;
    for (uint32_t step = 0; step < choice->count; step++) {
        const SymbolId member =
            member_at(engine, choice, (choice->preferred + step) % choice->count);
        if (member == held && can_stay)
            return;
        if (!is_eligible(engine, member) || (can_stay && was_turned_down(engine, member)))
            continue;
        if (first == NONE && !may_pick_again(engine, index))
            return;
        first = first == NONE ? member : first;
        if (pick(engine, index, member, false))
            return;
    }
    /* With no member that fits, the default's own conflicts are the ones worth reporting. */
    if (first != NONE)
        pick(engine, index, first, true);
}

static void complete(Engine *engine, uint32_t index)
{
    const Choice *choice = &engine->rulebase->choices.items[index];
    const SymbolId selected = selection(engine, choice);
    const SymbolId picked = present_pick(engine, index);
    const bool needed = needs_member(engine, choice);
    if (picked != NONE && (!needed || selected != picked)) {
        journal_back_out(&engine->journal, owner_of_pick(engine, index));
        return;
    }
    if (!needed ||
        (selected != NONE && (picked == NONE || top_of(engine, picked)->cause != CAUSE_PICK)))
        return;
    const SymbolId lost = selected == NONE ? lost_member(engine, choice) : NONE;
    if (lost == NONE)
        pick_default(engine, index, selected);
    else if (!engine->as_is)
        replace_lost_member(engine, index, lost);
}

static Stage mend(Engine *engine, uint32_t index, Stage stage)
{
    (stage == STAGE_PICK ? complete : exclude_others)(engine, index);
    return STAGE_COUNT;
}

const Deducer choice_deducer = {.stages = 1U << STAGE_LOWER | 1U << STAGE_PICK,
                                .list_inputs = list_inputs,
                                .holds = holds,
                                .mend = mend,
                                .make_room = make_room};
