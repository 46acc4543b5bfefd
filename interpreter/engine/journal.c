/*
 * Stacks and the lists of premises are doubly linked. An item keeps its own links while it is out,
 * so steps taken back in reverse order restore the lists exactly.
 */
#include "interpreter/engine/journal.h"

Journal journal_create(Arena *arena, uint32_t symbols, uint32_t nodes)
{
    return (Journal){.arena = arena,
                     .top = array_of_none(arena, symbols),
                     .premise_on = array_of_none(arena, nodes)};
}

static void relink_premise(Journal *journal, uint32_t at, bool live)
{
    Premise *premises = journal->premises.items;
    const Neighbours beside = premises[at].on_node;
    uint32_t *from_later = beside.later == NONE ? &journal->premise_on[premises[at].node]
                                                : &premises[beside.later].on_node.earlier;
    *from_later = live ? at : beside.earlier;
    if (beside.earlier != NONE)
        premises[beside.earlier].on_node.later = live ? at : beside.later;
}

static void relink_in_stack(Journal *journal, BindingId id, bool live)
{
    Binding *bindings = journal->bindings.items;
    const Neighbours beside = bindings[id].in_stack;
    BindingId *from_later = beside.later == NONE ? &journal->top[bindings[id].symbol]
                                                 : &bindings[beside.later].in_stack.earlier;
    *from_later = live ? id : beside.earlier;
    if (beside.earlier != NONE)
        bindings[beside.earlier].in_stack.later = live ? id : beside.later;
    bindings[id].is_live = live;
}

/* Two premises may be on one node, so they go out in the opposite order to that of coming in. */
static void relink(Journal *journal, BindingId id, bool live)
{
    const Binding *binding = journal_binding(journal, id);
    const uint32_t count = binding->premise_count;
    relink_in_stack(journal, id, live);
    for (uint32_t at = 0; at < count; at++)
        relink_premise(journal, binding->first_premise + (live ? at : count - 1 - at), live);
}

static void set_live(Journal *journal, BindingId id, bool live)
{
    relink(journal, id, live);
    array_push(journal->arena, &journal->restacked, journal->bindings.items[id].symbol);
}

static void take_step(Journal *journal, BindingId id, bool live)
{
    array_push(journal->arena, &journal->steps, 2 * id + !live);
    set_live(journal, id, live);
}

/* Nothing here may need memory, or a lack of it would leave half a binding. */
static void add_premises(Journal *journal, BindingId id, const Support *support)
{
    array_each (const Premise, given, support) {
        const uint32_t at = journal->premises.count++;
        journal->premises.items[at] = *given;
        journal->premises.items[at].deduction = id;
        journal->premises.items[at].on_node = (Neighbours){journal->premise_on[given->node], NONE};
        relink_premise(journal, at, true);
    }
}

void journal_bind(Journal *journal, Binding binding, const Support *support)
{
    const BindingId id = journal->bindings.count;
    binding.rank = binding.rank ? binding.rank : id + 1;
    binding.first_premise = journal->premises.count;
    binding.premise_count = support ? support->count : 0;
    binding.in_stack = (Neighbours){journal->top[binding.symbol], NONE};
    array_reserve(journal->arena, &journal->premises, binding.premise_count);
    array_push(journal->arena, &journal->restacked, binding.symbol);
    array_push(journal->arena, &journal->bindings, binding);
    array_push(journal->arena, &journal->steps, 2 * id);
    relink_in_stack(journal, id, true);
    if (support)
        add_premises(journal, id, support);
}

void journal_withdraw(Journal *journal, BindingId id)
{
    take_step(journal, id, false);
}

void journal_revert(Journal *journal, uint32_t step)
{
    take_step(journal, journal->steps.items[step] / 2, journal->steps.items[step] % 2 == 1);
}

JournalMark journal_mark(const Journal *journal)
{
    return (JournalMark){journal->steps.count, journal->bindings.count, journal->premises.count};
}

static void travel(Journal *journal, JournalMark mark, void (*apply)(Journal *, BindingId, bool))
{
    while (journal->steps.count > mark.steps) {
        const uint32_t step = array_pop(&journal->steps);
        apply(journal, step / 2, step % 2 == 1);
    }
    journal->bindings.count = mark.bindings;
    journal->premises.count = mark.premises;
    while (journal->steps.count < mark.steps) {
        const uint32_t step = journal->steps.items[journal->steps.count++];
        apply(journal, step / 2, step % 2 == 0);
    }
}

void journal_go_to(Journal *journal, JournalMark mark)
{
    travel(journal, mark, set_live);
}

void journal_restore(Journal *journal, JournalMark mark)
{
    travel(journal, mark, relink);
    journal->restacked.count = 0;
}

Binding *journal_find(const Journal *journal, SymbolId symbol, Cause cause)
{
    stack_each (binding, journal, symbol)
        if (binding->cause == cause)
            return binding;
    return NULL;
}
