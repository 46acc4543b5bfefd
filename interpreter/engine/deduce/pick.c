#include "interpreter/engine/deduce/pick.h"

/* Defaults that hide one another could take turns for ever. */
enum { MOST_PICKS = 8 };

/* What a pick may do, from the most careful to the least. */
typedef enum {
    LICENCE_KEEP_ALL,   /* break no rule, and overturn no answer */
    LICENCE_KEEP_TYPED, /* the same, but lines of earlier files count only for visible members */
    LICENCE_OVERTURN,   /* break no rule */
    LICENCE_BREAK,
} Licence;

SymbolId pick_present(const Engine *engine, uint32_t choice)
{
    const Journal *journal = &engine->journal;
    const BindingId first = journal->made[rule_of_choice(engine->rulebase, choice)];
    for (const Binding *made = journal_binding(journal, first); made;
         made = journal_binding(journal, made->earlier[CHAIN_RULE]))
        if (made->cause == CAUSE_PICK)
            return made->symbol;
    return NONE;
}

/* Whether a rule or this transaction keeps the member off. An offer alone does not. */
static bool is_ruled_out(const Engine *engine, SymbolId member)
{
    const Binding *top = top_of(engine, member);
    return deducer_is_passed_over(engine, member) ||
           (top && top->value == VALUE_N && top->firmness >= FIRMNESS_CHILLED);
}

static bool overturns_answer(const Engine *engine, const Binding *binding, Licence licence)
{
    const Binding *covered = journal_below(&engine->journal, binding);
    if (!binding->is_live || !covered || covered->value == binding->value)
        return false;
    while (covered->cause != CAUSE_ANSWER) {
        const Binding *below = journal_below(&engine->journal, covered);
        if (!below || below->value != covered->value)
            return false;
        covered = below;
    }
    return licence == LICENCE_KEEP_ALL || covered->firmness == FIRMNESS_OFFERED ||
           !covered->origin.source || (binding->cause == CAUSE_PICK && !covered->was_hidden);
}

/* Judges what has happened since a pick. `broken` is how many rules were broken before it. */
static bool is_within(const Engine *engine, Licence licence, JournalMark before, uint32_t broken)
{
    const Agenda *agenda = &engine->agenda;
    if (licence == LICENCE_BREAK || engine->as_is)
        return true;
    for (uint32_t at = broken; at < agenda->broken.count; at++)
        if (!deducer_holds(engine, agenda->broken.items[at]))
            return false;
    for (BindingId id = before.bindings; id < engine->journal.bindings.count; id++)
        if (licence < LICENCE_OVERTURN &&
            overturns_answer(engine, journal_binding(&engine->journal, id), licence))
            return false;
    return true;
}

/* A change to any rule that took part in a failed pick may let it succeed. */
static void follow_obstacles(Engine *engine, RuleId choice, JournalMark before, uint32_t broken)
{
    Agenda *agenda = &engine->agenda;
    for (uint32_t at = broken; at < agenda->broken.count; at++)
        agenda_add_follower(agenda, agenda->broken.items[at], choice);
    for (BindingId id = before.bindings; id < engine->journal.bindings.count; id++) {
        const Binding *binding = journal_binding(&engine->journal, id);
        const Binding *covered = journal_below(&engine->journal, binding);
        agenda_add_follower(agenda, binding->maker, choice);
        agenda_add_follower(agenda, covered ? covered->maker : NONE, choice);
    }
}

/* Picks a member and deduces from it. Takes it all back and returns false if it goes too far. */
static bool try_member(Engine *engine, uint32_t index, SymbolId member, Licence licence)
{
    const RuleId rule = rule_of_choice(engine->rulebase, index);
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
                                             .maker = rule,
                                             .because = NONE});
    state_refresh(engine);
    deducer_propagate(engine, STAGE_PICK);
    const bool is_alone = engine->as_is || licence == LICENCE_BREAK || deducer_holds(engine, rule);
    if (is_alone && is_within(engine, licence, before, broken)) {
        state_relax(engine, before.bindings);
        return true;
    }
    follow_obstacles(engine, rule, before, broken);
    state_rewind(engine, before);
    return false;
}

/* Tries the members in turn, from the default on, as far as `held`. */
static bool try_members(Engine *engine, uint32_t index, SymbolId held, Licence licence)
{
    const Choice *choice = &engine->rulebase->choices.items[index];
    for (uint32_t step = 0; step < choice->count; step++) {
        const SymbolId member =
            rulebase_member(engine->rulebase, choice, (choice->preferred + step) % choice->count);
        if (member == held)
            return true;
        if (engine_is_visible(engine, member) && !is_ruled_out(engine, member) &&
            try_member(engine, index, member, licence))
            return true;
    }
    return false;
}

/* With no member that can hold, the default's own conflicts are the ones worth reporting. */
void pick_best(Engine *engine, uint32_t choice, SymbolId held)
{
    if (!deducer_take_turn(engine, rule_of_choice(engine->rulebase, choice), MOST_PICKS))
        return;
    if (held != NONE && engine_is_visible(engine, held)) {
        try_members(engine, choice, held, LICENCE_KEEP_ALL);
        return;
    }
    for (Licence licence = LICENCE_KEEP_TYPED; licence <= LICENCE_BREAK; licence++)
        if (try_members(engine, choice, NONE, licence))
            return;
}
