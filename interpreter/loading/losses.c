#include "interpreter/loading/losses.h"

#include "interpreter/engine/attempt.h"
#include "interpreter/engine/blame.h"
#include "interpreter/engine/search.h"
#include "interpreter/loading/hitting.h"

/* A conflict that outlasts so many rounds is a count, and may need thousands of lines dropped. */
enum { MOST_ROUNDS_OF_CONFLICT = 32 };

/*
 * A line can stand in the way though no conflict names it, as by keeping a value from being forced.
 * In a part with no more lines than this, all sets that could be cheaper are tried in the end.
 */
enum { FEW_LINES = 8 };

typedef struct {
    Loss loss;
    Conflict *drops; /* by line */
    Assumptions assumptions;
    bool may_keep_released;
    bool
        loses_old_value; /* a lost line asks for what its symbol had, which might stay without it */
} Outcome;

/* Lines are numbered in the order in which they give way. */
typedef struct {
    Engine *engine;
    Task *task;
    Arena *arena;
    const Request *requests; /* of the whole transaction */
    const bool *is_replaced; /* by request: a later one switches on another member of its choice */
    uint32_t *line_of;       /* by request */
    uint32_t *excluded_in;   /* by choice: the last round in which a line was lost to it */
    uint32_t *round;         /* counted over all the parts */
    uint32_t count;
    const Request **lines;
    Loss *losses;
    Cores cores;
    uint32_t *core_of; /* by line: that it is dropped for, or NONE */
    Outcome best;
    bool has_outcome;
    bool is_cut_short;
} Minimizer;

static bool is_dropped(const Request *line)
{
    return line->dropped_for.kind != CONFLICT_NONE;
}

/* A gated symbol's line lies dormant at no other's cost, unless it is dropped. */
static bool is_lost(const Engine *engine, const Request *line)
{
    if (line->kind != REQUEST_OFFER || engine_has_value(engine, line->symbol, line->value))
        return false;
    return is_dropped(line) || engine_enforces_answer(engine, line->symbol);
}

static uint32_t place_of(const Minimizer *minimizer, uint32_t line)
{
    return (uint32_t)(minimizer->lines[line] - minimizer->requests);
}

static void drop(const Minimizer *minimizer, uint32_t line, Conflict reason)
{
    task_drop(minimizer->engine, place_of(minimizer, line), reason);
}

/*
 * The highest goes first. Offers that change something go before those that do not, and a number or
 * string before a switch. Then the later goes, since a saved file starts with what is most
 * fundamental. The low half is the offer's place among the requests.
 */
static uint64_t rank_of(const Engine *engine, uint32_t place)
{
    const Request *offer = &engine_requests(engine)->items[place];
    const uint64_t changes = offer->value != engine_value_before(engine, offer->symbol);
    const uint64_t is_data = !value_is_trit(offer->value);
    return changes << 33 | is_data << 32 | place;
}

static Loss loss_of(const Minimizer *minimizer, uint32_t line)
{
    const uint32_t place = place_of(minimizer, line);
    const Rulebase *rulebase = engine_rulebase(minimizer->engine);
    Loss loss = {.lines = !minimizer->is_replaced[place], .order = line + 1};
    if (loss.lines > 0 && rulebase_choice_of(rulebase, minimizer->lines[line]->symbol) != NONE) {
        loss.choice_lines = 1;
        loss.foundation = engine_requests(minimizer->engine)->count - place;
    }
    return loss;
}

static void list_lines(Minimizer *minimizer)
{
    uint64_t *ranks = arena_new(minimizer->arena, uint64_t, minimizer->task->requests.count + 1);
    array_each (const uint32_t, at, &minimizer->task->requests)
        if (minimizer->requests[*at].kind == REQUEST_OFFER)
            ranks[minimizer->count++] = rank_of(minimizer->engine, *at);
    sort_keys(ranks, minimizer->count);
    minimizer->lines = arena_new(minimizer->arena, const Request *, minimizer->count);
    minimizer->losses = arena_new(minimizer->arena, Loss, minimizer->count);
    minimizer->core_of = arena_new(minimizer->arena, uint32_t, minimizer->count);
    minimizer->best.drops = arena_new(minimizer->arena, Conflict, minimizer->count);
    for (uint32_t line = 0; line < minimizer->count; line++) {
        const uint32_t place = (uint32_t)ranks[minimizer->count - 1 - line];
        minimizer->lines[line] = &minimizer->requests[place];
        minimizer->line_of[place] = line;
        minimizer->losses[line] = loss_of(minimizer, line);
    }
}

/* Adds the lines behind a conflict: those that hold, and apart from them those that are dropped. */
static Core find_core(const Minimizer *minimizer, Conflict conflict, Conflict blamed)
{
    Engine *engine = minimizer->engine;
    Arena *scratch = arena_child(minimizer->arena);
    const Indices symbols = blame_symbols(engine, scratch, blamed, BLAME_ENOUGH);
    Core core = {.conflict = conflict};
    array_each (const SymbolId, symbol, &symbols) {
        const Request *offer = engine_request_for(engine, *symbol);
        if (!offer || offer->kind != REQUEST_OFFER)
            continue;
        if (is_dropped(offer))
            array_push(minimizer->arena, &core.absent,
                       minimizer->line_of[offer - minimizer->requests]);
        else if (!is_lost(engine, offer) || symbol == symbols.items)
            array_push(minimizer->arena, &core.lines,
                       minimizer->line_of[offer - minimizer->requests]);
    }
    attempt_spend(minimizer->task, symbols.count / 4);
    arena_free(scratch);
    return core;
}

/* A conflict that only backing out has exposed can be blamed on no line in particular. */
static Core blame_all_lines(const Minimizer *minimizer, Conflict conflict)
{
    Core core = {.conflict = conflict};
    for (uint32_t line = 0; line < minimizer->count; line++)
        array_push(minimizer->arena,
                   is_dropped(minimizer->lines[line]) ? &core.absent : &core.lines, line);
    return core;
}

static void add_core(Minimizer *minimizer, Core core)
{
    if (core.lines.count > 0)
        array_push(minimizer->arena, &minimizer->cores, core);
}

static void add_line_as_core(Minimizer *minimizer, uint32_t line, Conflict conflict)
{
    Core core = {.conflict = conflict};
    array_push(minimizer->arena, &core.lines, line);
    add_core(minimizer, core);
}

/* The rule that a line has given way to. */
static Conflict cause_of_loss(const Engine *engine, const Request *line)
{
    const Binding *top = engine_binding(engine, line->symbol);
    if (top && top->rule != NONE && top->firmness != FIRMNESS_FROZEN)
        return engine_rule_of(engine, top);
    return (Conflict){CONFLICT_INEFFECTIVE, line->symbol};
}

/* A choice keeps one member, so to drop its winner can save one of those that it excludes. */
static void learn_from_loss(Minimizer *minimizer, uint32_t at)
{
    const Request *line = minimizer->lines[at];
    const Conflict cause = cause_of_loss(minimizer->engine, line);
    if (cause.kind == CONFLICT_CHOICE && line->value != VALUE_N) {
        const bool is_first = minimizer->excluded_in[cause.index] != *minimizer->round;
        minimizer->excluded_in[cause.index] = *minimizer->round;
        if (!is_first) {
            add_line_as_core(minimizer, at, cause);
            return;
        }
    }
    add_core(minimizer,
             find_core(minimizer, cause, (Conflict){CONFLICT_INEFFECTIVE, line->symbol}));
}

/* Once the effort is spent, what is dropped stays so, and each conflict costs its cheapest line. */
static void learn_greedily(Minimizer *minimizer)
{
    const Cores found = minimizer->cores;
    minimizer->cores = (Cores){0};
    for (uint32_t line = 0; line < minimizer->count; line++)
        if (is_dropped(minimizer->lines[line]))
            add_line_as_core(minimizer, line, minimizer->lines[line]->dropped_for);
    array_each (Core, core, &found) {
        core->absent.count = 0;
        add_core(minimizer, *core);
    }
}

/* Returns whether the present attempt has taught it anything. */
static bool learn_cores(Minimizer *minimizer)
{
    const Engine *engine = minimizer->engine;
    const bool is_greedy = minimizer->task->effort_left == 0;
    if (is_greedy)
        minimizer->cores.count = 0;
    const uint32_t known = minimizer->cores.count;
    array_each (const Conflict, conflict, &minimizer->task->conflicts)
        add_core(minimizer, find_core(minimizer, *conflict, *conflict));
    ++*minimizer->round;
    for (uint32_t at = 0; at < minimizer->count && !is_greedy; at++) {
        const Request *line = minimizer->lines[at];
        if (is_lost(engine, line) && !is_dropped(line) && minimizer->losses[at].lines > 0)
            learn_from_loss(minimizer, at);
    }
    if (minimizer->cores.count == known && minimizer->task->conflicts.count > 0)
        add_core(minimizer, blame_all_lines(minimizer, minimizer->task->conflicts.items[0]));
    if (minimizer->cores.count == known)
        return false;
    if (is_greedy)
        learn_greedily(minimizer);
    return true;
}

static void attempt_without_first(const Minimizer *minimizer, const Core *count, uint32_t dropped)
{
    for (uint32_t at = 0; at < count->lines.count; at++)
        drop(minimizer, count->lines.items[at], at < dropped ? count->conflict : NO_CONFLICT);
    search_task(minimizer->engine);
}

/* Finds by halving how many lines it takes to end a conflict, and gives those up for good. */
static void halve_count(Minimizer *minimizer, Conflict conflict)
{
    Core count = find_core(minimizer, conflict, conflict);
    array_each (const uint32_t, line, &count.absent)
        array_push(minimizer->arena, &count.lines, *line);
    if (count.lines.count == 0)
        return;
    sort_indices(count.lines.items, count.lines.count);
    uint32_t too_few = 0;
    uint32_t enough = count.lines.count;
    while (too_few + 1 < enough) {
        const uint32_t middle = too_few + (enough - too_few) / 2;
        attempt_without_first(minimizer, &count, middle);
        if (conflicts_include(&minimizer->task->conflicts, conflict))
            too_few = middle;
        else
            enough = middle;
    }
    attempt_without_first(minimizer, &count, enough);
    for (uint32_t at = 0; at < enough; at++)
        add_line_as_core(minimizer, count.lines.items[at], conflict);
}

static Loss present_loss(const Minimizer *minimizer)
{
    Loss loss = {0};
    for (uint32_t line = 0; line < minimizer->count; line++)
        if (is_lost(minimizer->engine, minimizer->lines[line]))
            loss = loss_add(loss, minimizer->losses[line]);
    loss.order = 0; /* of two outcomes that lose as much, the first stands */
    return loss;
}

static bool could_improve(const Minimizer *minimizer, Loss loss)
{
    return !minimizer->has_outcome || loss_is_less(loss, minimizer->best.loss);
}

static void keep_if_best(Minimizer *minimizer)
{
    const Task *task = minimizer->task;
    if (task->conflicts.count > 0 || !could_improve(minimizer, present_loss(minimizer)))
        return;
    minimizer->has_outcome = true;
    minimizer->best.loss = present_loss(minimizer);
    minimizer->best.may_keep_released = task->may_keep_released;
    array_copy(minimizer->arena, &minimizer->best.assumptions, &task->assumptions);
    minimizer->best.loses_old_value = false;
    for (uint32_t at = 0; at < minimizer->count; at++) {
        const Request *line = minimizer->lines[at];
        minimizer->best.drops[at] = line->dropped_for;
        if (line->value == engine_value_before(minimizer->engine, line->symbol))
            minimizer->best.loses_old_value |= is_lost(minimizer->engine, line);
    }
}

/* Drops the cheapest lines that hit all cores. Returns whether that is worth an attempt. */
static bool drop_cheapest(Minimizer *minimizer)
{
    if (!hitting_set(minimizer->arena, &minimizer->cores, minimizer->losses, minimizer->count,
                     minimizer->core_of, &minimizer->task->effort_left))
        minimizer->is_cut_short = true;
    Loss loss = {0};
    bool has_changed = false;
    for (uint32_t line = 0; line < minimizer->count; line++) {
        const uint32_t core = minimizer->core_of[line];
        has_changed |= is_dropped(minimizer->lines[line]) != (core != NONE);
        drop(minimizer, line, core == NONE ? NO_CONFLICT : minimizer->cores.items[core].conflict);
        if (core != NONE)
            loss = loss_add(loss, minimizer->losses[line]);
    }
    return has_changed && could_improve(minimizer, loss);
}

static void run_rounds(Minimizer *minimizer)
{
    Engine *engine = minimizer->engine;
    const Task *task = minimizer->task;
    Conflict oldest = {CONFLICT_NONE, 0};
    for (uint32_t streak = 0;; streak++) {
        if (!conflicts_include(&task->conflicts, oldest)) {
            streak = 0;
            if (task->conflicts.count > 0)
                oldest = task->conflicts.items[0];
        } else if (streak >= MOST_ROUNDS_OF_CONFLICT && minimizer->count > FEW_LINES) {
            halve_count(minimizer, oldest);
            minimizer->is_cut_short = true;
            streak = 0;
        }
        keep_if_best(minimizer);
        minimizer->is_cut_short |= task->effort_left == 0;
        if (minimizer->has_outcome && task->effort_left == 0)
            return;
        if (!learn_cores(minimizer) || !drop_cheapest(minimizer))
            return;
        search_task(engine);
    }
}

/* One that asks for the value that its symbol has may hold all the same, and so may a member's. */
static bool is_surely_lost(const Engine *engine, const Request *line)
{
    return is_dropped(line) && line->value != engine_value_before(engine, line->symbol) &&
           rulebase_choice_of(engine_rulebase(engine), line->symbol) == NONE;
}

static void try_all_sets(Minimizer *minimizer)
{
    Engine *engine = minimizer->engine;
    for (uint32_t set = 1; set < 1U << minimizer->count && minimizer->task->effort_left > 0;
         set++) {
        Loss loss = {0};
        for (uint32_t at = 0; at < minimizer->count; at++) {
            const Request *line = minimizer->lines[at];
            drop(minimizer, at, set >> at & 1 ? minimizer->cores.items[0].conflict : NO_CONFLICT);
            if (is_surely_lost(engine, line))
                loss = loss_add(loss, minimizer->losses[at]);
        }
        if (!could_improve(minimizer, loss))
            continue;
        search_task(engine);
        keep_if_best(minimizer);
    }
    minimizer->is_cut_short |= minimizer->task->effort_left == 0;
}

static void drop_none(const Minimizer *minimizer)
{
    for (uint32_t line = 0; line < minimizer->count; line++)
        drop(minimizer, line, NO_CONFLICT);
}

/* The values that the present attempt has changed. */
static Requests list_values(const Minimizer *minimizer)
{
    const Engine *engine = minimizer->engine;
    Requests values = {0};
    for (uint32_t at = minimizer->task->first_change; at < engine_changes(engine)->count; at++) {
        const Change *change = &engine_changes(engine)->items[at];
        const Value value = engine_value(engine, change->symbol);
        if (value != change->before)
            array_push(minimizer->arena, &values, (Request){change->symbol, .value = value});
    }
    return values;
}

/*
 * Dropped lines are bound too if deduction covers them all, and nothing else comes of it. They then
 * have its reasons, and hold once a later answer has made room for them.
 */
static void bind_dropped_lines(const Minimizer *minimizer)
{
    Engine *engine = minimizer->engine;
    const Requests values = list_values(minimizer);
    minimizer->task->binds_dropped = true;
    attempt_task(engine);
    minimizer->task->binds_dropped = false;
    bool is_same =
        minimizer->task->conflicts.count == 0 && list_values(minimizer).count == values.count;
    array_each (const Request, each, &values)
        is_same &= engine_value(engine, each->symbol) == each->value;
    if (is_same)
        drop_none(minimizer);
    else
        attempt_task(engine);
}

static void return_to_best(const Minimizer *minimizer)
{
    Engine *engine = minimizer->engine;
    uint32_t dropped = 0;
    uint32_t enforced = 0;
    for (uint32_t at = 0; at < minimizer->count; at++) {
        const Request *line = minimizer->lines[at];
        drop(minimizer, at, minimizer->best.drops[at]);
        dropped += is_dropped(line);
        enforced += is_dropped(line) && engine_enforces_answer(engine, line->symbol);
    }
    search_repeat(engine, &minimizer->best.assumptions, minimizer->best.may_keep_released);
    if (dropped > 0 && enforced == dropped)
        bind_dropped_lines(minimizer);
}

/* Starts from the attempt that the engine holds, and leaves it with the best. */
static void minimize(Minimizer *minimizer)
{
    list_lines(minimizer);
    if (minimizer->count == 0)
        return;
    run_rounds(minimizer);
    const Loss least = minimizer->best.loss;
    const bool may_lose_less =
        least.lines + least.choice_lines > 1 || minimizer->best.loses_old_value;
    if (minimizer->count <= FEW_LINES && may_lose_less && minimizer->cores.count > 0)
        try_all_sets(minimizer);
    if (minimizer->has_outcome) {
        return_to_best(minimizer);
    } else {
        drop_none(minimizer);
        search_task(minimizer->engine);
    }
}

/* Of two members of one choice, the later line wins, and the earlier counts for nothing. */
static const bool *find_replaced(const Engine *engine, Arena *arena)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const Requests *requests = engine_requests(engine);
    bool *is_replaced = arena_new(arena, bool, requests->count);
    bool *is_decided = arena_new(arena, bool, rulebase->entries.count);
    for (uint32_t at = requests->count; at-- > 0;) {
        const EntryId choice = rulebase_choice_of(rulebase, requests->items[at].symbol);
        if (choice == NONE || requests->items[at].value == VALUE_N)
            continue;
        is_replaced[at] = is_decided[choice];
        is_decided[choice] = true;
    }
    return is_replaced;
}

static bool is_in_trouble(const Minimizer *minimizer)
{
    array_each (const uint32_t, at, &minimizer->task->requests)
        if (is_lost(minimizer->engine, &minimizer->requests[*at]) && !minimizer->is_replaced[*at])
            return true;
    return minimizer->task->conflicts.count > 0;
}

static bool loses_any(const Engine *engine)
{
    array_each (const Request, request, engine_requests(engine))
        if (is_lost(engine, request))
            return true;
    return false;
}

Checked losses_check(Engine *engine, Arena *arena)
{
    if (task_try_whole(engine) && (engine_is_as_is(engine) || !loses_any(engine)))
        return (Checked){.is_accepted = task_finish(engine)};
    Arena *scratch = arena_child(arena);
    const Requests *requests = engine_requests(engine);
    const Minimizer blank = {
        engine,
        .requests = requests->items,
        .is_replaced = find_replaced(engine, scratch),
        .line_of = arena_new(scratch, uint32_t, requests->count),
        .excluded_in = arena_new(scratch, uint32_t, engine_rulebase(engine)->choices.count),
        .round = &(uint32_t){0}};
    bool is_cut_short = false;
    task_split(engine);
    for (Minimizer minimizer = blank; (minimizer.task = task_next(engine)); minimizer = blank) {
        if (!is_in_trouble(&minimizer))
            continue;
        minimizer.arena = arena_child(scratch);
        minimize(&minimizer);
        is_cut_short |= minimizer.is_cut_short;
        arena_free(minimizer.arena);
    }
    arena_free(scratch);
    return (Checked){task_finish(engine), is_cut_short};
}
