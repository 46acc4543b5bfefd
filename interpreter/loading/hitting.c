/* Branch and bound, on each cluster of cores that share lines. */
#include "interpreter/loading/hitting.h"

#include "common/sets.h"

Loss loss_add(Loss a, Loss b)
{
    return (Loss){a.choice_lines + b.choice_lines, a.lines + b.lines,
                  a.foundation > b.foundation ? a.foundation : b.foundation, a.order + b.order};
}

bool loss_is_less(Loss a, Loss b)
{
    if (a.choice_lines != b.choice_lines)
        return a.choice_lines < b.choice_lines;
    if (a.lines != b.lines)
        return a.lines < b.lines;
    return a.foundation != b.foundation ? a.foundation < b.foundation : a.order < b.order;
}

/* A core that was not hit, and the line that is dropped for it. */
typedef struct {
    uint32_t place; /* of the core in its cluster */
    uint32_t line;  /* or NONE */
    Loss before;
    uint32_t barred; /* how many lines were */
} Branch;

typedef ARRAY(Branch) Branches;

typedef struct {
    Arena *arena;
    const Cores *cores;
    const Loss *losses;
    uint32_t *core_of;
    uint32_t *degree; /* by line: how many cores have it */
    bool *is_barred;  /* by line: an earlier branch has tried all sets with it */
    Indices barred;
    bool spares_choices; /* every core has a line that is not a choice's */
    uint32_t *leaders;   /* by line: of its cluster */
    const uint32_t *cluster;
    uint32_t size;
    Branches branches;
    uint64_t steps;
} Hitter;

static bool is_candidate(const Hitter *hitter, uint32_t line)
{
    return !hitter->spares_choices || hitter->losses[line].choice_lines == 0;
}

static bool is_hit(Hitter *hitter, const Core *core)
{
    hitter->steps += 1 + core->lines.count / 8;
    array_each (const uint32_t, line, &core->lines)
        if (hitter->core_of[*line] != NONE)
            return true;
    array_each (const uint32_t, line, &core->absent)
        if (hitter->core_of[*line] == NONE)
            return true;
    return false;
}

/* The place of a core that is not hit, or NONE. A drop can make an earlier core count again. */
static uint32_t find_open_core(Hitter *hitter)
{
    const uint32_t first = hitter->branches.count > 0 ? array_last(&hitter->branches).place : 0;
    for (uint32_t step = 0; step < hitter->size; step++) {
        const uint32_t place = (first + step) % hitter->size;
        if (!is_hit(hitter, &hitter->cores->items[hitter->cluster[place]]))
            return place;
    }
    return NONE;
}

/* Trying the line that hits most cores first makes the first set that is found a good one. */
static bool is_tried_before(const Hitter *hitter, uint32_t a, uint32_t b)
{
    if (hitter->losses[a].choice_lines == hitter->losses[b].choice_lines &&
        hitter->degree[a] != hitter->degree[b])
        return hitter->degree[a] > hitter->degree[b];
    return loss_is_less(hitter->losses[a], hitter->losses[b]);
}

/* Moves the innermost branch on to its next line that could beat `best`. Returns whether it has
 * one. */
static bool advance(Hitter *hitter, Loss best)
{
    Branch *branch = &array_last(&hitter->branches);
    const uint32_t core = hitter->cluster[branch->place];
    if (branch->line != NONE) {
        hitter->core_of[branch->line] = NONE;
        hitter->is_barred[branch->line] = true;
        array_push(hitter->arena, &hitter->barred, branch->line);
    }
    branch->line = NONE;
    array_each (const uint32_t, line, &hitter->cores->items[core].lines) {
        if (hitter->is_barred[*line] || !is_candidate(hitter, *line) ||
            !loss_is_less(loss_add(branch->before, hitter->losses[*line]), best))
            continue;
        if (branch->line == NONE || is_tried_before(hitter, *line, branch->line))
            branch->line = *line;
    }
    if (branch->line != NONE)
        hitter->core_of[branch->line] = core;
    return branch->line != NONE;
}

static void close_branch(Hitter *hitter)
{
    const Branch branch = array_pop(&hitter->branches);
    if (branch.line != NONE)
        hitter->core_of[branch.line] = NONE;
    while (hitter->barred.count > branch.barred)
        hitter->is_barred[array_pop(&hitter->barred)] = false;
}

static Loss present_loss(const Hitter *hitter)
{
    if (hitter->branches.count == 0)
        return (Loss){0};
    const Branch *branch = &array_last(&hitter->branches);
    return loss_add(branch->before, hitter->losses[branch->line]);
}

/* Returns whether the search was complete. */
static bool hit_cluster(Hitter *hitter, uint64_t most_steps)
{
    Loss least = {.choice_lines = UINT32_MAX};
    Branches best = {0};
    do {
        const uint32_t place = find_open_core(hitter);
        if (place != NONE) {
            const Branch branch = {place, NONE, present_loss(hitter), hitter->barred.count};
            array_push(hitter->arena, &hitter->branches, branch);
        } else {
            least = present_loss(hitter);
            best.count = 0;
            array_each (const Branch, branch, &hitter->branches)
                array_push(hitter->arena, &best, *branch);
        }
        while (hitter->branches.count > 0 && !advance(hitter, least))
            close_branch(hitter);
    } while (hitter->branches.count > 0 && (best.count == 0 || hitter->steps < most_steps));
    const bool is_complete = hitter->branches.count == 0;
    while (hitter->branches.count > 0)
        close_branch(hitter);
    array_each (const Branch, branch, &best)
        hitter->core_of[branch->line] = hitter->cluster[branch->place];
    return is_complete;
}

static uint32_t first_candidate(const Hitter *hitter, const Core *core)
{
    array_each (const uint32_t, line, &core->lines)
        if (is_candidate(hitter, *line))
            return *line;
    return NONE;
}

static void join_clusters(const Hitter *hitter)
{
    array_each (const Core, core, hitter->cores) {
        const uint32_t first = first_candidate(hitter, core);
        array_each (const uint32_t, line, &core->lines) {
            hitter->degree[*line]++;
            if (is_candidate(hitter, *line))
                sets_join(hitter->leaders, first, *line);
        }
        array_each (const uint32_t, line, &core->absent)
            sets_join(hitter->leaders, first, *line);
    }
}

static void list_clusters(Index *clusters, const void *context)
{
    const Hitter *hitter = context;
    for (uint32_t at = 0; at < hitter->cores->count; at++)
        index_add(clusters,
                  sets_find(hitter->leaders, first_candidate(hitter, &hitter->cores->items[at])),
                  at);
}

bool hitting_set(Arena *arena, const Cores *cores, const Loss *losses, uint32_t count,
                 uint32_t *core_of, uint64_t *effort_left)
{
    Arena *scratch = arena_child(arena);
    Hitter hitter = {scratch,
                     cores,
                     losses,
                     core_of,
                     .degree = arena_new(scratch, uint32_t, count),
                     .is_barred = arena_new(scratch, bool, count),
                     .spares_choices = true,
                     .leaders = arena_new(scratch, uint32_t, count)};
    for (uint32_t line = 0; line < count; line++) {
        core_of[line] = NONE;
        hitter.leaders[line] = line;
    }
    array_each (const Core, core, cores)
        if (first_candidate(&hitter, core) == NONE)
            hitter.spares_choices = false;
    join_clusters(&hitter);
    Index clusters;
    index_build(scratch, &clusters, count, list_clusters, &hitter);

    /* A step is far cheaper than a binding. Half of the effort is left for what comes next. */
    enum { STEPS_PER_EFFORT = 16 };
    bool is_complete = true;
    for (uint32_t leader = 0; leader < count; leader++) {
        hitter.cluster = clusters.items + clusters.starts[leader];
        hitter.size = clusters.starts[leader + 1] - clusters.starts[leader];
        if (hitter.size > 0)
            is_complete &= hit_cluster(&hitter, *effort_left / 2 * STEPS_PER_EFFORT);
    }
    const uint64_t effort = hitter.steps / STEPS_PER_EFFORT;
    *effort_left -= effort < *effort_left ? effort : *effort_left;
    arena_free(scratch);
    return is_complete;
}
