#include "compiler/cf2/complete.h"

#include "compiler/cf2/block.h"
#include "compiler/cf2/evaluate.h"

#include <string.h>

/* One step of the way from the whole to a part. */
typedef struct PathStep {
    const struct PathStep *outer;
    const char *name; /* NULL for an item of a list */
    uint32_t index;
    uint32_t depth;
    Position at;
} PathStep;

typedef struct {
    Compilation *cf2;
    const Completion *completion;
    uint32_t errors_explained;
} Traversal;

static void add_path(Buffer *out, const PathStep *step)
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

static const char *path_of(const Traversal *traversal, const PathStep *step)
{
    Buffer path = {.arena = traversal->cf2->arena};
    add_path(&path, step);
    return path.count > 0 ? string_format(path.arena, "'%s'", buffer_text(&path)) : "the value";
}

static bool refuse(Traversal *traversal, const PathStep *step, Position at, const char *complaint)
{
    diagnostics_error(traversal->cf2->diagnostics, at, "%s %s", path_of(traversal, step),
                      complaint);
    traversal->errors_explained = traversal->cf2->diagnostics->errors;
    return false;
}

/* An error in a shared file does not say which machine ran into it, so this does. */
static bool explain(Traversal *traversal, const PathStep *step)
{
    Diagnostics *diagnostics = traversal->cf2->diagnostics;
    const bool is_nested = step->depth > 1 || *traversal->completion->path;
    if (diagnostics->errors > traversal->errors_explained && is_nested)
        diagnostics_note(diagnostics, NOWHERE, "in working out %s", path_of(traversal, step));
    traversal->errors_explained = diagnostics->errors;
    return false;
}

static bool measure(Traversal *traversal, const Value *value, const PathStep *step,
                    OutputSize *whole);

static bool measure_list(Traversal *traversal, List *list, const PathStep *outer,
                         OutputSize *output_size)
{
    bool whole = true;
    for (uint32_t at = 0; at < list->count && !traversal->cf2->halted; at++) {
        const PathStep step = {outer, NULL, at, outer->depth + 1, outer->at};
        whole &=
            measure(traversal, cf2_force(traversal->cf2, &list->items[at]), &step, output_size);
    }
    return whole;
}

static bool measure_block(Traversal *traversal, Block *block, const PathStep *outer,
                          OutputSize *output_size)
{
    Compilation *cf2 = traversal->cf2;
    const Resources *resources = cf2_block_resources(cf2, block);
    if (!resources)
        return explain(traversal, outer);
    bool whole = true;
    array_each (Resource, resource, resources) {
        if (cf2->halted || (resource->is_private && !traversal->completion->with_private))
            continue;
        const Declaration *declaration = cf2_declaration_of(resource);
        const PathStep step = {outer, cf2_name(cf2, declaration->name), 0, outer->depth + 1,
                               declaration->at};
        output_size->bytes += strlen(step.name);
        whole &= measure(traversal, cf2_block_value(cf2, block, resource), &step, output_size);
    }
    return whole;
}

static bool is_within_limits(Traversal *traversal, const PathStep *step,
                             const OutputSize *output_size)
{
    _Static_assert(CF2_LIMIT_OUTPUT == 512 << 20 && LIMIT_NESTING == 1000, "the messages say so");
    const bool too_large = output_size->bytes > CF2_LIMIT_OUTPUT;
    if (!too_large && step->depth + output_size->height <= LIMIT_NESTING)
        return true;
    traversal->cf2->halted = true;
    return refuse(traversal, step, step->at,
                  too_large ? "is larger than the limit of 512 MiB"
                            : "is nested more deeply than the limit of 1000");
}

/* A list or a block keeps two sizes: without its private members, and with them. */
static const OutputSize *output_size_of(Traversal *traversal, const Value *value,
                                        const PathStep *step)
{
    Compilation *cf2 = traversal->cf2;
    OutputSize **sizes = value->type == TYPE_LIST ? &value->list->sizes : &value->block->sizes;
    if (!*sizes)
        *sizes = arena_new(cf2->arena, OutputSize, 2);
    OutputSize *output_size = &(*sizes)[traversal->completion->with_private];
    if (output_size->progress == PROGRESS_RUNNING) {
        refuse(traversal, step, step->at, "contains itself");
        return NULL;
    }
    if (output_size->progress == PROGRESS_WAITING) {
        if (!is_within_limits(traversal, step, output_size) || !cf2_enter(cf2, step->at))
            return NULL;
        output_size->progress = PROGRESS_RUNNING;
        output_size->failed = value->type == TYPE_LIST
                                  ? !measure_list(traversal, value->list, step, output_size)
                                  : !measure_block(traversal, value->block, step, output_size);
        output_size->progress = PROGRESS_DONE;
        cf2_leave(cf2);
    }
    return !output_size->failed && !cf2->halted && is_within_limits(traversal, step, output_size)
               ? output_size
               : NULL;
}

/* Completes a part, and adds it to the size of the whole. */
static bool measure(Traversal *traversal, const Value *value, const PathStep *step,
                    OutputSize *whole)
{
    enum { BYTES_OF_PUNCTUATION = 8, BYTES_OF_INDENT = 2 };
    if (!value)
        return explain(traversal, step);
    if (value->type == TYPE_UNDEFINED)
        return refuse(traversal, step, value->undefined_at, "is left undefined");
    const OutputSize scalar = {.secret = value->secret,
                               .bytes = value->text ? strlen(value->text) : 0};
    const OutputSize *part =
        value->type & TYPE_SCALAR ? &scalar : output_size_of(traversal, value, step);
    if (!part)
        return false;
    whole->secret |= part->secret;
    whole->lines += part->lines + 1;
    whole->bytes += part->bytes + BYTES_OF_PUNCTUATION + BYTES_OF_INDENT * part->lines;
    if (whole->height <= part->height)
        whole->height = part->height + 1;
    return whole->bytes <= CF2_LIMIT_OUTPUT || is_within_limits(traversal, step, whole);
}

bool cf2_complete(Compilation *cf2, const Value *value, Completion *completion)
{
    Traversal traversal = {cf2, completion, cf2->diagnostics->errors};
    const PathStep start = {.name = completion->path, .at = completion->at};
    OutputSize output_size = {0};
    const bool complete = measure(&traversal, value, &start, &output_size);
    completion->holds_secret |= output_size.secret;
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
