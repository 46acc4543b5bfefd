#include "compiler/cf2/complete.h"

#include "compiler/cf2/block.h"
#include "compiler/cf2/evaluate.h"

#include <string.h>

/* One step of the way from the whole to a part. */
typedef struct Step {
    const struct Step *outer;
    const char *name; /* NULL for an item of a list */
    uint32_t index;
    uint32_t depth;
    Position at;
} Step;

typedef struct {
    Compilation *cf2;
    const Completion *completion;
    uint32_t errors_explained;
} Walk;

static void add_path(Buffer *out, const Step *step)
{
    enum { MOST_STEPS_SHOWN = 20 };
    if (step->outer)
        add_path(out, step->outer);
    if (step->depth > MOST_STEPS_SHOWN) {
        buffer_add(out, step->depth == MOST_STEPS_SHOWN + 1 ? "..." : "");
        return;
    }
    buffer_add(out, out->count > 0 ? "." : "");
    if (step->name)
        buffer_add(out, step->name);
    else
        buffer_format(out, "%u", step->index);
}

static const char *path_of(const Walk *walk, const Step *step)
{
    Buffer path = {.arena = walk->cf2->arena};
    add_path(&path, step);
    return path.count > 0 ? string_format(path.arena, "'%s'", buffer_text(&path)) : "the value";
}

static bool refuse(Walk *walk, const Step *step, Position at, const char *complaint)
{
    diagnostics_error(walk->cf2->diagnostics, at, "%s %s", path_of(walk, step), complaint);
    walk->errors_explained = walk->cf2->diagnostics->errors;
    return false;
}

/* An error in a shared file does not say which machine ran into it, so this does. */
static bool explain(Walk *walk, const Step *step)
{
    Diagnostics *diagnostics = walk->cf2->diagnostics;
    const bool is_nested = step->depth > 1 || *walk->completion->path;
    if (diagnostics->errors > walk->errors_explained && is_nested)
        diagnostics_note(diagnostics, NOWHERE, "in working out %s", path_of(walk, step));
    walk->errors_explained = diagnostics->errors;
    return false;
}

static bool measure(Walk *walk, const Value *value, const Step *step, Extent *whole);

static bool measure_list(Walk *walk, List *list, const Step *outer, Extent *extent)
{
    bool whole = true;
    for (uint32_t at = 0; at < list->count && !walk->cf2->halted; at++) {
        const Step step = {outer, NULL, at, outer->depth + 1, outer->at};
        whole &= measure(walk, cf2_force(walk->cf2, &list->items[at]), &step, extent);
    }
    return whole;
}

static bool measure_block(Walk *walk, Block *block, const Step *outer, Extent *extent)
{
    Compilation *cf2 = walk->cf2;
    const Resources *resources = cf2_block_resources(cf2, block);
    if (!resources)
        return explain(walk, outer);
    bool whole = true;
    array_each (Resource, resource, resources) {
        if (cf2->halted || (resource->is_private && !walk->completion->with_private))
            continue;
        const Declaration *declaration = cf2_declaration_of(resource);
        const Step step = {outer, cf2_name(cf2, declaration->name), 0, outer->depth + 1,
                           declaration->at};
        extent->bytes += strlen(step.name);
        whole &= measure(walk, cf2_block_value(cf2, block, resource), &step, extent);
    }
    return whole;
}

static bool is_within_limits(Walk *walk, const Step *step, const Extent *extent)
{
    _Static_assert(CF2_LIMIT_OUTPUT == 512 << 20 && LIMIT_NESTING == 1000, "the messages say so");
    const bool too_large = extent->bytes > CF2_LIMIT_OUTPUT;
    if (!too_large && step->depth + extent->height <= LIMIT_NESTING)
        return true;
    walk->cf2->halted = true;
    return refuse(walk, step, step->at,
                  too_large ? "is larger than the limit of 512 MiB"
                            : "is nested more deeply than the limit of 1000");
}

/* The extent of a list or block. Each keeps two: without its private members, and with them. */
static const Extent *extent_of(Walk *walk, const Value *value, const Step *step)
{
    Compilation *cf2 = walk->cf2;
    Extent **extents = value->type == TYPE_LIST ? &value->list->extents : &value->block->extents;
    if (!*extents)
        *extents = arena_new(cf2->arena, Extent, 2);
    Extent *extent = &(*extents)[walk->completion->with_private];
    if (extent->work == WORK_RUNNING) {
        refuse(walk, step, step->at, "contains itself");
        return NULL;
    }
    if (extent->work == WORK_WAITING) {
        if (!is_within_limits(walk, step, extent) || !cf2_enter(cf2, step->at))
            return NULL;
        extent->work = WORK_RUNNING;
        extent->failed = value->type == TYPE_LIST
                             ? !measure_list(walk, value->list, step, extent)
                             : !measure_block(walk, value->block, step, extent);
        extent->work = WORK_DONE;
        cf2_leave(cf2);
    }
    return !extent->failed && !cf2->halted && is_within_limits(walk, step, extent) ? extent : NULL;
}

/* Completes a part, and adds it to the extent of the whole. */
static bool measure(Walk *walk, const Value *value, const Step *step, Extent *whole)
{
    enum { BYTES_OF_PUNCTUATION = 8, BYTES_OF_INDENT = 2 };
    if (!value)
        return explain(walk, step);
    if (value->type == TYPE_UNDEFINED)
        return refuse(walk, step, value->undefined_at, "is left undefined");
    const Extent scalar = {.secret = value->secret, .bytes = value->text ? strlen(value->text) : 0};
    const Extent *part = value->type & TYPE_SCALAR ? &scalar : extent_of(walk, value, step);
    if (!part)
        return false;
    whole->secret |= part->secret;
    whole->lines += part->lines + 1;
    whole->bytes += part->bytes + BYTES_OF_PUNCTUATION + BYTES_OF_INDENT * part->lines;
    if (whole->height <= part->height)
        whole->height = part->height + 1;
    return whole->bytes <= CF2_LIMIT_OUTPUT || is_within_limits(walk, step, whole);
}

bool cf2_complete(Compilation *cf2, const Value *value, Completion *completion)
{
    Walk walk = {cf2, completion, cf2->diagnostics->errors};
    const Step start = {.name = completion->path, .at = completion->at};
    Extent extent = {0};
    const bool complete = measure(&walk, value, &start, &extent);
    completion->holds_secret |= extent.secret;
    return complete;
}

static bool equal_lists(Compilation *cf2, List *a, List *b, Position at, bool *equal)
{
    *equal = a->count == b->count;
    for (uint32_t item = 0; item < a->count && *equal; item++) {
        const Value *ours = cf2_force(cf2, &a->items[item]);
        if (!cf2_equal(cf2, ours, cf2_force(cf2, &b->items[item]), at, equal))
            return false;
    }
    return true;
}

static bool equal_blocks(Compilation *cf2, Block *a, Block *b, Position at, bool *equal)
{
    const Resources *ours = cf2_block_resources(cf2, a);
    const Resources *theirs = cf2_block_resources(cf2, b);
    if (!ours || !theirs)
        return false;
    *equal = ours->count == theirs->count;
    for (uint32_t member = 0; member < ours->count && *equal; member++) {
        Resource *resource = &ours->items[member];
        Resource *other = cf2_block_find(cf2, b, cf2_declaration_of(resource)->name);
        *equal = other && other->is_private == resource->is_private;
        if (!*equal)
            break;
        const Value *value = cf2_block_value(cf2, a, resource);
        if (!cf2_equal(cf2, value, cf2_block_value(cf2, b, other), at, equal))
            return false;
    }
    return true;
}

static Type kind_of(const Value *value)
{
    return value->type & TYPE_TEXT ? TYPE_TEXT : value->type;
}

bool cf2_equal(Compilation *cf2, const Value *a, const Value *b, Position at, bool *equal)
{
    if (!a || !b)
        return false;
    *equal = kind_of(a) == kind_of(b);
    if (!*equal || a == b || a->type == TYPE_UNDEFINED)
        return true;
    if (a->type & TYPE_SCALAR) {
        *equal = cf2_scalar_compare(cf2->arena, a, b) == 0;
        return true;
    }
    if (!cf2_spend(cf2, BUDGET_STEPS, 1, at) || !cf2_enter(cf2, at))
        return false;
    const bool compared = a->type == TYPE_LIST ? equal_lists(cf2, a->list, b->list, at, equal)
                                               : equal_blocks(cf2, a->block, b->block, at, equal);
    cf2_leave(cf2);
    return compared;
}
