#include "interpreter/engine/journal.h"

Journal journal_create(Arena *arena, uint32_t symbols, uint32_t owners)
{
    return (Journal){.arena = arena,
                     .top = array_of_none(arena, symbols),
                     .latest = array_of_none(arena, owners)};
}

/*
 * Puts a binding into its stack, or takes it out. A binding keeps its own links while it is out,
 * so steps taken back in reverse order restore the stacks exactly.
 */
static void set_live(Journal *journal, BindingId id, bool live)
{
    Binding *bindings = journal->bindings.items;
    const Binding *binding = &bindings[id];
    BindingId *from_above =
        binding->above == NONE ? &journal->top[binding->symbol] : &bindings[binding->above].below;
    *from_above = live ? id : binding->below;
    if (binding->below != NONE)
        bindings[binding->below].above = live ? id : binding->above;
    journal->latest[binding->owner] = live ? id : binding->earlier;
    array_push(journal->arena, &journal->restacked, binding->symbol);
}

static void take_step(Journal *journal, BindingId id, bool live)
{
    array_push(journal->arena, &journal->steps, 2 * id + !live);
    set_live(journal, id, live);
}

void journal_bind(Journal *journal, Binding binding)
{
    binding.above = NONE;
    binding.below = journal->top[binding.symbol];
    binding.earlier = journal->latest[binding.owner];
    array_push(journal->arena, &journal->bindings, binding);
    take_step(journal, journal->bindings.count - 1, true);
}

void journal_back_out(Journal *journal, uint32_t owner)
{
    while (journal->latest[owner] != NONE)
        take_step(journal, journal->latest[owner], false);
}

JournalMark journal_mark(const Journal *journal)
{
    return (JournalMark){journal->steps.count, journal->bindings.count};
}

void journal_rewind(Journal *journal, JournalMark mark)
{
    while (journal->steps.count > mark.steps) {
        const uint32_t step = array_pop(&journal->steps);
        set_live(journal, step / 2, step % 2 == 1);
    }
    journal->bindings.count = mark.bindings;
}

void journal_replay(Journal *journal, JournalMark mark)
{
    journal->bindings.count = mark.bindings;
    while (journal->steps.count < mark.steps) {
        const uint32_t step = journal->steps.items[journal->steps.count++];
        set_live(journal, step / 2, step % 2 == 0);
    }
}
