#include "interpreter/session/fill.h"

typedef struct {
    Arena *arena;
    Engine *engine;
    const Rulebase *rulebase;
    Fill fill;
    uint64_t random;
    bool *is_held;    /* by symbol: it was answered before, and the answer must keep its effect */
    const Odds *odds; /* or NULL */
} Filler;

/* SplitMix64, so that a seed means the same on every system. */
static uint32_t roll(Filler *filler, uint32_t sides)
{
    uint64_t bits = filler->random += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return (uint32_t)((bits ^ bits >> 31) % sides);
}

static Value roll_value(Filler *filler, bool takes_m)
{
    const Odds *odds = filler->odds;
    if (!odds)
        return takes_m ? roll(filler, 3) : value_of_truth(roll(filler, 2));
    const uint32_t percent = roll(filler, 100);
    if (percent < (takes_m ? odds->trit_yes : odds->bool_yes))
        return VALUE_Y;
    return takes_m && percent < odds->trit_yes + odds->trit_mod ? VALUE_M : VALUE_N;
}

static bool is_open(const Filler *filler, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(filler->rulebase, id);
    const Binding *binding = engine_binding(filler->engine, id);
    return symbol->flags & SYMBOL_QUESTION && type_is_logical(symbol->type) &&
           (!binding || binding->cause == CAUSE_PICK);
}

/* A member may be asked for outside its choice too. */
static bool is_member(const Rulebase *rulebase, SymbolId symbol)
{
    index_each (entry, rulebase_entries_of(rulebase), symbol)
        if (rulebase_entry(rulebase, rulebase_entry(rulebase, *entry)->parent)->kind ==
            ENTRY_CHOICE)
            return true;
    return false;
}

static Value wish_for(Filler *filler, SymbolId id)
{
    const Symbol *symbol = rulebase_symbol(filler->rulebase, id);
    const bool takes_m = engine_is_gated(filler->engine, id) ? symbol->type == TYPE_TRIT
                                                             : engine_allows_m(filler->engine, id);
    switch (filler->fill) {
    case FILL_NO:
        return value_of_truth(symbol->flags & SYMBOL_ON_IN_ALL_NO);
    case FILL_YES:
        return is_member(filler->rulebase, id) ? VALUE_M : VALUE_Y;
    case FILL_MOD:
        return takes_m ? VALUE_M : VALUE_Y;
    default:
        return roll_value(filler, takes_m);
    }
}

/* Commits the transaction in hand unless it is refused or undoes a held answer. */
static bool commit_if_harmless(const Filler *filler)
{
    bool harmless = engine_check(filler->engine);
    array_each (const Change, change, engine_changes(filler->engine))
        harmless &= !filler->is_held[change->symbol];
    (harmless ? engine_commit : engine_roll_back)(filler->engine);
    return harmless;
}

static bool answer_one(const Filler *filler, SymbolId symbol, Value value, RequestKind kind)
{
    engine_begin(filler->engine);
    engine_set(filler->engine, (Request){.symbol = symbol, .value = value, .kind = kind});
    return commit_if_harmless(filler);
}

/*
 * The members of a choice keep its default, unless they can be modules side by side. A gated one
 * ignores an m while its choice is y, so it can be given one in case the choice cannot.
 */
static bool is_exclusive_member(const Filler *filler, SymbolId id)
{
    const bool wants_m = filler->fill == FILL_MOD ||
                         (filler->fill == FILL_YES && engine_is_gated(filler->engine, id));
    return is_member(filler->rulebase, id) &&
           !(wants_m && rulebase_symbol(filler->rulebase, id)->type == TYPE_TRIT);
}

static bool asks_open_question(const Filler *filler, EntryId id)
{
    const Entry *entry = rulebase_entry(filler->rulebase, id);
    return entry->symbol != NONE && rulebase_symbol(filler->rulebase, entry->symbol)->entry == id &&
           is_open(filler, entry->symbol) && !is_exclusive_member(filler, entry->symbol);
}

/* Gated symbols ignore what does not fit, so they are all answered at once, hidden or not. */
static void fill_gated(Filler *filler)
{
    const Rulebase *rulebase = filler->rulebase;
    Requests offers = {0};
    for (EntryId id = 1; id < rulebase->entries.count; id++) {
        const SymbolId symbol = rulebase_entry(rulebase, id)->symbol;
        if (asks_open_question(filler, id) && engine_is_gated(filler->engine, symbol))
            array_push(filler->arena, &offers,
                       (Request){.symbol = symbol, .value = wish_for(filler, symbol)});
    }
    engine_begin(filler->engine);
    array_each (const Request, offer, &offers)
        engine_set(filler->engine, *offer);
    if (commit_if_harmless(filler))
        return;
    array_each (const Request, offer, &offers)
        answer_one(filler, offer->symbol, offer->value, REQUEST_OFFER);
}

static void pick_at_random(Filler *filler, EntryId choice)
{
    const Rulebase *rulebase = filler->rulebase;
    Indices members = {0};
    member_each (member, rulebase, choice) {
        if (!engine_is_visible(filler->engine, member.symbol))
            continue;
        if (is_open(filler, member.symbol))
            array_push(filler->arena, &members, member.symbol);
        else if (engine_value(filler->engine, member.symbol) != VALUE_N)
            return;
    }
    if (members.count > 0)
        answer_one(filler, members.items[roll(filler, members.count)], VALUE_Y, REQUEST_ANSWER);
}

/* The others are asked in turn, as a person would be, and a refusal leaves the default. */
static bool fill_in_turn(Filler *filler, bool *asked)
{
    bool progress = false;
    for (EntryId id = 1; id < filler->rulebase->entries.count; id++) {
        const Entry *entry = rulebase_entry(filler->rulebase, id);
        if (asked[id] || !engine_holds(filler->engine, entry->visible))
            continue;
        asked[id] = progress = true;
        if (entry->kind == ENTRY_CHOICE && filler->fill == FILL_RANDOM)
            pick_at_random(filler, id);
        if (!asks_open_question(filler, id) || engine_is_gated(filler->engine, entry->symbol))
            continue;
        const Value wish = wish_for(filler, entry->symbol);
        filler->is_held[entry->symbol] =
            answer_one(filler, entry->symbol, wish, REQUEST_ANSWER) ||
            (wish == VALUE_Y && engine_allows_m(filler->engine, entry->symbol) &&
             answer_one(filler, entry->symbol, VALUE_M, REQUEST_ANSWER));
    }
    return progress;
}

static void fill_all(Arena *arena, Filler filler, bool holds_answers)
{
    /* Each round asks what the one before brought into view. */
    enum { MOST_ROUNDS = 16 };
    Engine *engine = filler.engine;
    const Rulebase *rulebase = filler.rulebase = engine_rulebase(engine);
    Arena *scratch = filler.arena = arena_child(arena);
    filler.is_held = arena_new(scratch, bool, rulebase->symbols.count);
    for (SymbolId symbol = 0; holds_answers && symbol < rulebase->symbols.count; symbol++) {
        const Binding *binding = engine_binding(engine, symbol);
        filler.is_held[symbol] = binding && binding->cause == CAUSE_ANSWER &&
                                 engine_has_value(engine, symbol, binding->value);
    }
    const uint32_t steps = engine_steps(engine);
    bool *asked = arena_new(scratch, bool, rulebase->entries.count);
    fill_gated(&filler);
    for (int round = 0; round < MOST_ROUNDS && fill_in_turn(&filler, asked); round++)
        continue;
    engine_join_steps(engine, steps);
    arena_free(scratch);
}

void fill_open_questions(Arena *arena, Engine *engine, Fill fill, uint64_t seed)
{
    fill_all(arena, (Filler){.engine = engine, .fill = fill, .random = seed}, true);
}

void fill_regardless(Arena *arena, Engine *engine, Fill fill, uint64_t seed, const Odds *odds)
{
    fill_all(arena, (Filler){.engine = engine, .fill = fill, .random = seed, .odds = odds}, false);
}
