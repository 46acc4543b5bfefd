#include "compiler/cf2/mutate.h"

#include "compiler/cf2/complete.h"
#include "compiler/cf2/evaluate.h"
#include "compiler/cf2/functions.h"
#include "compiler/cf2/merge.h"

typedef struct {
    Compilation *cf2;
    const Layout *layout;
    const char *name;
    Operands assignments;
    Operands mutations; /* merges and functions */
    const Value *undefined;
} Resolution;

/* What the assignments met so far, going down, have overridden. */
typedef struct {
    Levels levels;
    const Contribution *latest; /* which may override earlier parts of its own statement */
} Overrides;

static const Declaration *declared(const Contribution *contribution)
{
    return contribution->definition->declaration;
}

static void override_below(Arena *arena, const Layout *layout, Overrides *overrides,
                           const Contribution *contribution)
{
    cf2_levels_add_all(arena, &overrides->levels, &layout->beneath.items[contribution->level]);
    overrides->latest = contribution;
}

static bool is_overridden(const Layout *layout, const Overrides *overrides,
                          const Contribution *contribution)
{
    return overrides->latest && (cf2_levels_have(&overrides->levels, contribution->level) ||
                                 cf2_outranks(layout, overrides->latest, contribution));
}

static void prepend(Operands *operands, Operand operand)
{
    *--operands->items = operand;
    operands->count++;
}

/* Fills `room`, which has a place for each contribution. */
static bool collect(Resolution *resolution, const Resource *resource, Operand *room)
{
    Compilation *cf2 = resolution->cf2;
    const uint32_t count = resource->contribution_count;
    uint32_t assignments = 0;
    for (uint32_t at = 0; at < count; at++)
        assignments += declared(&resource->contributions[at])->mutation == MUTATION_ASSIGN;

    resolution->assignments.items = room + assignments;
    resolution->mutations.items = room + count;

    Overrides overrides = {0};
    for (uint32_t at = count; at-- > 0;) {
        const Contribution *contribution = &resource->contributions[at];
        if (is_overridden(resolution->layout, &overrides, contribution))
            continue;
        const Value *value = cf2_force(cf2, &contribution->definition->thunk);
        if (!value)
            return false;
        if (value->type == TYPE_UNDEFINED) {
            resolution->undefined = value;
        } else if (declared(contribution)->mutation != MUTATION_ASSIGN) {
            prepend(&resolution->mutations, (Operand){contribution, value});
        } else {
            prepend(&resolution->assignments, (Operand){contribution, value});
            override_below(cf2->arena, resolution->layout, &overrides, contribution);
        }
    }
    return true;
}

/* For messages: "=> 23", "~(max)> 24". */
static const char *describe(const Compilation *cf2, const Operand *operand)
{
    const Declaration *declaration = declared(operand->contribution);
    const char *value = cf2_describe(cf2->arena, operand->value);
    if (declaration->mutation == MUTATION_FUNCTION)
        return string_format(cf2->arena, "~(%s)> %s", cf2_name(cf2, declaration->function), value);
    return string_format(cf2->arena, "%s %s", declaration->mutation == MUTATION_MERGE ? "~>" : "=>",
                         value);
}

static bool conflict(const Resolution *resolution, const Operand *a, const Operand *b)
{
    Compilation *cf2 = resolution->cf2;
    const bool together = a->contribution->level == b->contribution->level;
    diagnostics_error(cf2->diagnostics, declared(a->contribution)->at, "%s: %s %s here",
                      together ? "conflicting declarations" : "cannot determine mutation order",
                      resolution->name, describe(cf2, a));
    diagnostics_note(cf2->diagnostics, declared(b->contribution)->at, "but %s %s here, %s",
                     resolution->name, describe(cf2, b),
                     together ? "in the same file" : "and neither has priority");
    return false;
}

static bool all_outrank(const Resolution *resolution, Operands upper, Operands lower)
{
    uint32_t cleared = NONE; /* a level that is known to outrank them all */
    array_each (const Operand, high, &upper) {
        if (high->contribution->level == cleared || lower.count == 0)
            continue;
        array_each (const Operand, low, &lower)
            if (!cf2_outranks(resolution->layout, high->contribution, low->contribution) &&
                !cf2_extends(high, low))
                return conflict(resolution, high, low);
        if (high->contribution->level != array_last(&lower).contribution->level)
            cleared = high->contribution->level;
    }
    return true;
}

static bool all_agree(const Resolution *resolution, Operands operands)
{
    for (uint32_t at = 1; at < operands.count; at++) {
        const Operand *operand = &operands.items[at];
        bool equal;
        if (!cf2_equal(resolution->cf2, operands.items[0].value, operand->value,
                       declared(operand->contribution)->at, &equal))
            return false;
        if (!equal)
            return conflict(resolution, operand, &operands.items[0]);
    }
    return true;
}

static const Value *refuse_merge(const Resolution *resolution, const Operand *upper,
                                 const Operand *lower)
{
    Compilation *cf2 = resolution->cf2;
    diagnostics_error(cf2->diagnostics, declared(upper->contribution)->at,
                      "only blocks can be merged, and '%s' is %s here", resolution->name,
                      cf2_describe(cf2->arena, upper->value));
    diagnostics_note(cf2->diagnostics, declared(lower->contribution)->at, "and %s here",
                     cf2_describe(cf2->arena, lower->value));
    return NULL;
}

static const Value *merge(const Resolution *resolution, const Operand *base, Operands run)
{
    const Operand *lowest = base->value ? base : run.items;
    array_each (const Operand, operand, &run)
        if (operand != lowest &&
            (operand->value->type != TYPE_BLOCK || lowest->value->type != TYPE_BLOCK))
            return refuse_merge(resolution, operand, lowest);
    return lowest == &array_last(&run) ? lowest->value
                                       : cf2_merge(resolution->cf2, resolution->layout, base, run);
}

/* Within one statement, the order is that of the text. */
static bool is_chain(const Resolution *resolution, Operands run)
{
    for (uint32_t at = 1; at < run.count; at++) {
        const Contribution *upper = run.items[at].contribution;
        const Contribution *lower = run.items[at - 1].contribution;
        if (!cf2_share_a_statement(upper, lower) && !cf2_outranks(resolution->layout, upper, lower))
            return conflict(resolution, &run.items[at], &run.items[at - 1]);
    }
    return true;
}

static bool add_argument(const Call *call, const Operand *operand, Values *values)
{
    const Function *function = call->function;
    values->items[values->count++] = operand->value;
    return cf2_expect(call->cf2, operand->value, function->operand_types, function->name,
                      declared(operand->contribution)->at) != NULL;
}

static const Value *apply_function(const Resolution *resolution, const Operand *base, Operands run)
{
    Compilation *cf2 = resolution->cf2;
    const Declaration *top = declared(array_last(&run).contribution);
    const Call call = {cf2, cf2_mutation_named(cf2, top->function, top->at), .at = top->at};
    if (!call.function || (!call.function->is_commutative && !is_chain(resolution, run)))
        return NULL;

    Values values = {.items = cf2_borrow(cf2, (run.count + 1) * sizeof *values.items)};
    bool fit = !base->value || add_argument(&call, base, &values);
    array_each (const Operand, operand, &run)
        fit = fit && add_argument(&call, operand, &values);
    const Value *result = fit ? call.function->mutate(&call, &values) : NULL;
    cf2_give_back(cf2);
    return result;
}

/* The mutations from `first` on that have the same operator. */
static Operands run_from(Operands mutations, uint32_t first)
{
    const Name function = declared(mutations.items[first].contribution)->function;
    uint32_t end = first + 1;
    while (end < mutations.count &&
           declared(mutations.items[end].contribution)->function == function)
        end++;
    return (Operands){mutations.items + first, end - first};
}

static const Value *apply_mutations(const Resolution *resolution)
{
    Operands lower = resolution->assignments;
    Operand result = lower.count > 0 ? lower.items[0] : (Operand){0};
    for (uint32_t first = 0; first < resolution->mutations.count; first += lower.count) {
        const Operands run = run_from(resolution->mutations, first);
        if (!all_outrank(resolution, run, lower))
            return NULL;
        const Contribution *top = array_last(&run).contribution;
        const Value *value = declared(top)->mutation == MUTATION_MERGE
                                 ? merge(resolution, &result, run)
                                 : apply_function(resolution, &result, run);
        if (!value)
            return NULL;
        result = (Operand){top, value};
        lower = run;
    }
    return result.value ? result.value : resolution->undefined;
}

static void resolve_several(Compilation *cf2, const Layout *layout, Resource *resource)
{
    Resolution resolution = {
        .cf2 = cf2, .layout = layout, .name = cf2_name(cf2, cf2_declaration_of(resource)->name)};
    Operand *room = cf2_borrow(cf2, resource->contribution_count * sizeof *room);
    resource->value = collect(&resolution, resource, room) ? apply_mutations(&resolution) : NULL;

    /* Comparing blocks evaluates their members, which may refer to this very resource. */
    resource->is_resolved = true;
    if (resource->value && !all_agree(&resolution, resolution.assignments))
        resource->value = NULL;
    cf2_give_back(cf2);
}

void cf2_resolve(Compilation *cf2, const Layout *layout, Resource *resource)
{
    const Declaration *top = cf2_declaration_of(resource);
    if (resource->contribution_count == 1 && top->mutation != MUTATION_FUNCTION) {
        resource->value = cf2_force(cf2, &resource->contributions[0].definition->thunk);
        resource->is_resolved = true;
    } else if (cf2_enter(cf2, top->at)) {
        resolve_several(cf2, layout, resource);
        cf2_leave(cf2);
    }
    cf2_trace(cf2, top->at, cf2_name(cf2, top->name), resource->value);
}

static bool is_plainly_undefined(const Declaration *declaration)
{
    const Node *node = declaration->value;
    return node && node->kind == NODE_CONSTANT && node->constant->type == TYPE_UNDEFINED;
}

/*
 * `private` goes with the value, so an assignment above it overrides both. In `private A.b` it is
 * `b` that is private, and `A` only if it is made of nothing else.
 */
bool cf2_is_private(Compilation *cf2, const Layout *layout, const Resource *resource)
{
    Overrides overrides = {0};
    bool only_private_parts = true;
    for (uint32_t at = resource->contribution_count; at-- > 0;) {
        const Contribution *contribution = &resource->contributions[at];
        const Declaration *declaration = declared(contribution);
        if (is_overridden(layout, &overrides, contribution))
            continue;
        if (declaration->is_private && !declaration->is_implicit)
            return true;
        only_private_parts &= declaration->is_private;
        if (at > 0 && declaration->mutation == MUTATION_ASSIGN &&
            !is_plainly_undefined(declaration))
            override_below(cf2->arena, layout, &overrides, contribution);
    }
    return only_private_parts;
}

void cf2_warn_of_duplicates(Compilation *cf2, const Resource *resource)
{
    const Contribution *first = NULL;
    for (uint32_t at = 0; at < resource->contribution_count; at++) {
        const Contribution *contribution = &resource->contributions[at];
        if (declared(contribution)->mutation != MUTATION_ASSIGN)
            continue;
        if (!first || first->level != contribution->level) {
            first = contribution;
        } else if (!contribution->definition->was_warned_of) {
            contribution->definition->was_warned_of = true;
            diagnostics_warning(cf2->diagnostics, declared(contribution)->at,
                                "'%s' is assigned again",
                                cf2_name(cf2, declared(contribution)->name));
            diagnostics_note(cf2->diagnostics, declared(first)->at, "this is the first time");
        }
    }
}
