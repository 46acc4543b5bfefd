/*
 * Choices. A member that comes on switches the others off, and one that goes out of view gives way.
 * A choice that needs a member and has none picks one; see pick.h.
 */
#include "interpreter/engine/deduce/pick.h"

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

/* A pick can hide itself by what follows from it, and then does not count as a member. */
static bool is_hidden_pick(const Engine *engine, uint32_t index)
{
    const SymbolId picked = pick_present(engine, index);
    return picked != NONE && top_of(engine, picked)->cause == CAUSE_PICK &&
           !engine_is_visible(engine, picked);
}

static bool holds(const Engine *engine, uint32_t index)
{
    const Choice *choice = &engine->rulebase->choices.items[index];
    uint32_t on = 0;
    for (uint32_t at = 0; at < choice->count; at++)
        on += is_on(engine, member_at(engine, choice, at));
    if (on == 1 && !is_hidden_pick(engine, index))
        return true;
    return on <= 1 && !needs_member(engine, choice);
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

/* Whether the member is on only by an answer that was given while it could be seen. */
static bool has_left_view(const Engine *engine, SymbolId member)
{
    const Binding *binding = engine_binding(engine, member);
    return binding && binding->cause == CAUSE_ANSWER && binding->firmness == FIRMNESS_ANSWERED &&
           !binding->was_hidden && firmness_of(engine, member) < FIRMNESS_OFFERED &&
           !engine_is_visible(engine, member);
}

/* A pick raises what its member depends on, which could keep the choice in view for ever. */
static bool needs_member_without_pick(Engine *engine, uint32_t index)
{
    const JournalMark before = journal_mark(&engine->journal);
    journal_back_out(&engine->journal, owner_of_pick(engine, index));
    state_refresh_quietly(engine);
    const bool needed = needs_member(engine, &engine->rulebase->choices.items[index]);
    state_rewind(engine, before);
    return needed;
}

static void complete(Engine *engine, uint32_t index)
{
    const Choice *choice = &engine->rulebase->choices.items[index];
    const SymbolId selected = selection(engine, choice);
    const SymbolId picked = pick_present(engine, index);
    const bool needed = needs_member(engine, choice);
    if (picked != NONE &&
        (!needed || selected != picked || !needs_member_without_pick(engine, index)))
        journal_back_out(&engine->journal, owner_of_pick(engine, index));
    else if (needed && (selected == NONE ||
                        (selected == picked && top_of(engine, picked)->cause == CAUSE_PICK)))
        pick_best(engine, index, selected);
    else if (needed && !engine->as_is && has_left_view(engine, selected))
        deducer_bind(engine, (Binding){selected, VALUE_N, .cause = CAUSE_HIDING, .rule = index,
                                       .because = NONE});
}

static bool supports(Engine *engine, const Binding *binding)
{
    if (binding->cause == CAUSE_EXCLUSION)
        return is_on(engine, binding->because);
    return binding->cause != CAUSE_HIDING ||
           (!engine_is_visible(engine, binding->symbol) &&
            needs_member(engine, &engine->rulebase->choices.items[binding->rule]));
}

static bool is_pending(const Engine *engine, uint32_t index, SymbolId member)
{
    const Choice *choice = &engine->rulebase->choices.items[index];
    return firmness_of(engine, member) == FIRMNESS_FREE && selection(engine, choice) == NONE &&
           needs_member(engine, choice);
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
                                .supports = supports,
                                .is_pending = is_pending,
                                .make_room = make_room};
