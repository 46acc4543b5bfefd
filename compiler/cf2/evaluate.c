#include "compiler/cf2/evaluate.h"

#include "compiler/cf2/block.h"
#include "compiler/cf2/functions.h"
#include "compiler/cf2/import.h"

#include <assert.h>
#include <string.h>

struct ThunkStack {
    const ThunkStack *outer;
    const Thunk *thunk;
};

const Value *cf2_expect(Compilation *cf2, const Value *value, Type types, const char *user,
                        Position at)
{
    if (!value || cf2_is(value, types))
        return value;
    diagnostics_error(cf2->diagnostics, at, "'%s' needs %s, not %s", user,
                      cf2_describe_types(cf2->arena, types), cf2_describe(cf2->arena, value));
    if (value->type == TYPE_UNDEFINED)
        diagnostics_note(cf2->diagnostics, value->undefined_at, "it is left undefined here");
    return NULL;
}

static const Value *select_item(Compilation *cf2, List *list, const Value *key, Position at,
                                bool must_exist)
{
    if (key->type != TYPE_NUMBER || !key->number.is_whole)
        return cf2_error(cf2, at, "an item of a list is selected by a whole number, not by %s%s",
                         cf2_describe(cf2->arena, key),
                         key->type == TYPE_NUMBER ? "; write two selectors as .(0).1" : "");
    if (key->number.whole >= 0 && key->number.whole < list->count)
        return cf2_force(cf2, &list->items[key->number.whole]);
    if (!must_exist)
        return cf2_undefined(cf2->arena, at);
    return cf2_error(cf2, at, "there is no item %s in a list of %u, which counts from 0",
                     cf2_describe(cf2->arena, key), list->count);
}

static const Value *select_from(Compilation *cf2, const Value *whole, const Value *key, Position at,
                                bool must_exist)
{
    if (!whole || !key)
        return NULL;
    if (whole->type == TYPE_LIST)
        return select_item(cf2, whole->list, key, at, must_exist);
    if (whole->type == TYPE_UNDEFINED && !must_exist)
        return whole;
    if (!cf2_expect(cf2, whole, TYPE_BLOCK | TYPE_LIST, ".", at))
        return NULL;
    if (!cf2_is(key, TYPE_TEXT))
        return cf2_error(cf2, at, "a member of a block is selected by its name, not by %s",
                         cf2_describe(cf2->arena, key));
    const Lookup lookup = {
        .name = dictionary_add(cf2->arena, &cf2->names, key->text, strlen(key->text)),
        .at = at,
        .must_exist = must_exist,
        .secret = key->secret};
    return cf2_block_lookup(cf2, whole->block, &lookup);
}

const Value *cf2_select(Compilation *cf2, const Value *whole, const Value *key, Position at)
{
    return select_from(cf2, whole, key, at, true);
}

static const Value *evaluate_selection(Compilation *cf2, const Node *node, const Scope *scope,
                                       bool must_exist)
{
    const Node *first = node->operands.items[0];
    const Value *value =
        must_exist ? cf2_evaluate(cf2, first, scope) : cf2_evaluate_if_there(cf2, first, scope);
    for (uint32_t at = 1; value && at < node->operands.count; at++) {
        const Node *selector = node->operands.items[at];
        value =
            select_from(cf2, value, cf2_evaluate(cf2, selector, scope), selector->at, must_exist);
    }
    return value;
}

static const Value *evaluate_reference(Compilation *cf2, const Node *node, bool must_exist)
{
    const Lookup lookup = {.name = node->name, .at = node->at, .must_exist = must_exist};
    return cf2_block_lookup(cf2, cf2->top, &lookup);
}

/* The innermost call of the macro; NULL stands for the scope of the file. */
static const Scope *scope_of(const Macro *macro, const Scope *scope)
{
    while (scope && (!macro || scope->macro != macro))
        scope = scope->outer;
    return scope;
}

static Thunk *argument_for(const Node *parameter, const Scope *scope)
{
    const Scope *call = scope_of(parameter->macro, scope);
    assert(call); /* the parser finds parameters only in the text of their macro */
    return &call->arguments[parameter->name];
}

static void delay_operands(const Node *node, const Scope *scope, Thunk *thunks)
{
    for (uint32_t at = 0; at < node->operands.count; at++)
        thunks[at] = (Thunk){.node = node->operands.items[at], .scope = scope};
}

static const Scope *new_scope(Compilation *cf2, Scope contents)
{
    Scope *scope = arena_new(cf2->arena, Scope, 1);
    *scope = contents;
    scope->in_macro = scope->macro || (scope->outer && scope->outer->in_macro);
    return scope;
}

static const Value *evaluate(Compilation *cf2, const Node *node, const Scope *scope,
                             const Node **last);

static const Value *call_macro(Compilation *cf2, const Node *call, const Scope *scope,
                               const Node **last)
{
    const Macro *macro = call->macro;
    Thunk *arguments = arena_new(cf2->arena, Thunk, call->operands.count);
    delay_operands(call, scope, arguments);
    const Scope inside = {
        .outer = scope_of(macro->enclosing, scope), .macro = macro, .arguments = arguments};
    return evaluate(cf2, macro->body, new_scope(cf2, inside), last);
}

static const Value *choose_branch(Compilation *cf2, const Node *node, const Scope *scope,
                                  const Node **last)
{
    const Node *condition = node->operands.items[0];
    Captures *captures = cf2_is_operator(condition) ? arena_new(cf2->arena, Captures, 1) : NULL;
    const Value *verdict = cf2_operate(cf2, condition, scope, captures);
    if (!cf2_expect(cf2, verdict, TYPE_BOOL, "if", condition->at))
        return NULL;
    cf2_trace(cf2, condition->at, "the condition", verdict);
    const uint32_t branch = verdict->truth ? 1 : 2;
    if (branch == node->operands.count)
        return cf2_undefined(cf2->arena, node->at);
    if (captures && captures->test)
        scope = new_scope(cf2, (Scope){.outer = scope, .captures = captures});
    return evaluate(cf2, node->operands.items[branch], scope, last);
}

static const Value *make_list(Compilation *cf2, const Node *node, const Scope *scope)
{
    const Value *value = cf2_list(cf2->arena, node->operands.count);
    delay_operands(node, scope, value->list->items);
    return value;
}

static const Value *dispatch(Compilation *cf2, const Node *node, const Scope *scope,
                             const Node **last)
{
    switch (node->kind) {
    case NODE_CONSTANT:
        return node->constant;
    case NODE_STRING:
    case NODE_REGEX:
        return cf2_splice(cf2, node, scope);
    case NODE_LIST:
        return make_list(cf2, node, scope);
    case NODE_BLOCK:
        return cf2_block_written(cf2, node, scope);
    case NODE_REFERENCE:
        return evaluate_reference(cf2, node, true);
    case NODE_PARAMETER:
        return cf2_force(cf2, argument_for(node, scope));
    case NODE_SELECTION:
        return evaluate_selection(cf2, node, scope, true);
    case NODE_FLAWED:
        (node->flaw.value ? diagnostics_warning : diagnostics_error)(cf2->diagnostics, node->at,
                                                                     "%s", node->flaw.message);
        return node->flaw.value;
    case NODE_CONDITIONAL:
        return choose_branch(cf2, node, scope, last);
    case NODE_IMPORT:
        return cf2_import(cf2, node, scope);
    case NODE_CALL:
        return cf2_call(cf2, node, scope);
    case NODE_MACRO_CALL:
        return call_macro(cf2, node, scope, last);
    default:
        return cf2_operate(cf2, node, scope, NULL);
    }
}

/* Outside macros each node is evaluated once, so only the work inside them can run away. */
static uint64_t steps_for(const Node *node, const Value *value)
{
    enum { STEPS_FOR_A_BLOCK = 8, BYTES_FOR_A_STEP = 256 };
    uint64_t steps = 1 + (uint64_t)node->operands.count;
    if (node->kind == NODE_BLOCK)
        steps += STEPS_FOR_A_BLOCK + node->declarations.count;
    return steps + (value && value->text ? strlen(value->text) / BYTES_FOR_A_STEP : 0);
}

/* Sets `last` to the node that gave the value, at the end of any branches and macro calls. */
static const Value *evaluate(Compilation *cf2, const Node *node, const Scope *scope,
                             const Node **last)
{
    if (!cf2_enter(cf2, node->at))
        return NULL;
    if (last)
        *last = node;
    const Value *value = dispatch(cf2, node, scope, last);
    cf2_leave(cf2);
    if (scope && scope->in_macro && !cf2_spend(cf2, BUDGET_STEPS, steps_for(node, value), node->at))
        return NULL;
    return value;
}

const Value *cf2_evaluate(Compilation *cf2, const Node *node, const Scope *scope)
{
    return evaluate(cf2, node, scope, NULL);
}

const Value *cf2_evaluate_inline(Compilation *cf2, const Node *node, const Scope *scope,
                                 bool *is_written_here)
{
    const Node *last = node;
    const Value *value = evaluate(cf2, node, scope, &last);
    *is_written_here = last->kind == NODE_BLOCK;
    return value;
}

static bool is_lookup(const Node *node)
{
    return node->kind == NODE_REFERENCE || node->kind == NODE_PARAMETER ||
           node->kind == NODE_SELECTION;
}

const Value *cf2_evaluate_if_there(Compilation *cf2, const Node *node, const Scope *scope)
{
    if (!cf2_enter(cf2, node->at))
        return NULL;
    const Thunk *argument = node->kind == NODE_PARAMETER ? argument_for(node, scope) : NULL;
    const Value *value;
    if (node->kind == NODE_REFERENCE)
        value = evaluate_reference(cf2, node, false);
    else if (node->kind == NODE_SELECTION)
        value = evaluate_selection(cf2, node, scope, false);
    else if (argument && argument->progress == PROGRESS_WAITING && is_lookup(argument->node))
        value = cf2_evaluate_if_there(cf2, argument->node, argument->scope);
    else
        value = cf2_evaluate(cf2, node, scope);
    cf2_leave(cf2);
    return value;
}

static void report_cycle(Compilation *cf2, const Thunk *start)
{
    enum { MOST_LINKS_SHOWN = 20 };
    diagnostics_error(cf2->diagnostics, start->node->at, "this value depends on itself");
    uint32_t shown = 0;
    for (const ThunkStack *link = cf2->running; link->thunk != start && shown++ < MOST_LINKS_SHOWN;
         link = link->outer)
        diagnostics_note(cf2->diagnostics, link->thunk->node->at, "%s is needed for this value",
                         shown == 1 ? "it" : "which");
}

const Value *cf2_force(Compilation *cf2, Thunk *thunk)
{
    if (thunk->progress == PROGRESS_RUNNING) {
        report_cycle(cf2, thunk);
        thunk->progress = PROGRESS_DONE;
    } else if (thunk->progress == PROGRESS_WAITING) {
        const ThunkStack link = {cf2->running, thunk};
        cf2->running = &link;
        thunk->progress = PROGRESS_RUNNING;
        thunk->value = cf2_evaluate(cf2, thunk->node, thunk->scope);
        thunk->progress = PROGRESS_DONE;
        cf2->running = link.outer;
    }
    return thunk->value;
}
