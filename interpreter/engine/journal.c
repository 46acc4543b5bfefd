#include "interpreter/engine/journal.h"

Journal journal_create(Arena *arena, uint32_t symbols, uint32_t owners, uint32_t rules)
{
    return (Journal){.arena = arena,
                     .top = array_of_none(arena, symbols),
                     .latest = array_of_none(arena, owners),
                     .made = array_of_none(arena, rules)};
}

/* Where the latest binding of the chain is kept; NULL if the binding is in no such chain. */
static BindingId *head_of(const Journal *journal, const Binding *binding, Chain chain)
{
    if (chain == CHAIN_SYMBOL)
        return &journal->top[binding->symbol];
    if (chain == CHAIN_OWNER)
        return &journal->latest[binding->owner];
    return binding->maker == NONE ? NULL : &journal->made[binding->maker];
}

/*
 * Puts a binding into its chains, or takes it out. A binding keeps its own links while it is out,
 * so steps taken back in reverse order restore the chains exactly.
 */
static void relink(Journal *journal, BindingId id, bool live)
{
    Binding *bindings = journal->bindings.items;
    Binding *binding = &bindings[id];
    for (Chain chain = 0; chain < CHAIN_COUNT; chain++) {
        BindingId *head = head_of(journal, binding, chain);
        const BindingId later = binding->later[chain];
        const BindingId earlier = binding->earlier[chain];
        if (!head)
            continue;
        *(later == NONE ? head : &bindings[later].earlier[chain]) = live ? id : earlier;
        if (earlier != NONE)
            bindings[earlier].later[chain] = live ? id : later;
    }
    binding->is_live = live;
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

void journal_bind(Journal *journal, Binding binding)
{
    binding.basis = binding.because == NONE ? NONE : journal->top[binding.because];
    for (Chain chain = 0; chain < CHAIN_COUNT; chain++) {
        const BindingId *head = head_of(journal, &binding, chain);
        binding.later[chain] = NONE;
        binding.earlier[chain] = head ? *head : NONE;
    }
    array_push(journal->arena, &journal->bindings, binding);
    take_step(journal, journal->bindings.count - 1, true);
}

void journal_withdraw(Journal *journal, BindingId id)
{
    take_step(journal, id, false);
}

void journal_back_out(Journal *journal, uint32_t owner)
{
    while (journal->latest[owner] != NONE)
        take_step(journal, journal->latest[owner], false);
}

void journal_revert(Journal *journal, uint32_t first_step)
{
    for (uint32_t at = journal->steps.count; at-- > first_step;)
        take_step(journal, journal->steps.items[at] / 2, journal->steps.items[at] % 2 == 1);
}

JournalMark journal_mark(const Journal *journal)
{
    return (JournalMark){journal->steps.count, journal->bindings.count};
}

static void travel(Journal *journal, JournalMark mark, void (*apply)(Journal *, BindingId, bool))
{
    while (journal->steps.count > mark.steps) {
        const uint32_t step = array_pop(&journal->steps);
        apply(journal, step / 2, step % 2 == 1);
    }
    journal->bindings.count = mark.bindings;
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
