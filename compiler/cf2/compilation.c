#include "compiler/cf2/compilation.h"

#include <string.h>
#include <sys/resource.h>

static const struct {
    uint64_t most;
    const char *complaint;
} budgets[BUDGET_COUNT] = {
    [BUDGET_STEPS] =
        {10000000, "macros, matches and comparisons take more than the limit of 10 million steps"},
    [BUDGET_DECLARATIONS] = {30000000, "the blocks hold more than the limit of 30 million "
                                       "declarations"},
    [BUDGET_TEXT] = {128 << 20, "more text is computed than the limit of 128 MiB"},
};

static uintptr_t stack_position(void)
{
    return (uintptr_t)__builtin_frame_address(0);
}

/* A quarter of the stack is kept for the parser and the libraries. */
static uintptr_t find_stack_end(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur > stack_position())
        return 0;
    return stack_position() - (uintptr_t)limit.rlim_cur / 4 * 3;
}

Compilation cf2_compilation(Diagnostics *diagnostics, Settings settings)
{
    Arena *arena = diagnostics->arena;
    Compilation cf2 = {.arena = arena,
                       .diagnostics = diagnostics,
                       .settings = settings,
                       .stack_end = find_stack_end(),
                       .key = {.arena = arena}};
    for (int budget = 0; budget < BUDGET_COUNT; budget++)
        cf2.left[budget] = budgets[budget].most;
    return cf2;
}

const char *cf2_name(const Compilation *cf2, Name name)
{
    return cf2->names.words.items[name];
}

void *cf2_recall(const Memo *memo, const char *key)
{
    const uint32_t at = dictionary_find(&memo->keys, key, strlen(key));
    return at == NONE ? NULL : memo->items.items[at];
}

void cf2_remember(Compilation *cf2, Memo *memo, const char *key, void *item)
{
    if (dictionary_add(cf2->arena, &memo->keys, key, strlen(key)) == memo->items.count)
        array_push(cf2->arena, &memo->items, item);
}

bool cf2_enter(Compilation *cf2, Position at)
{
    if ((cf2->depth == CF2_LIMIT_DEPTH || stack_position() < cf2->stack_end) && !cf2->halted) {
        diagnostics_error(cf2->diagnostics, at,
                          "references and macro calls go deeper than the limit of %u", cf2->depth);
        cf2->halted = true;
    }
    cf2->depth += !cf2->halted;
    return !cf2->halted;
}

void cf2_leave(Compilation *cf2)
{
    cf2->depth--;
}

bool cf2_spend(Compilation *cf2, Budget budget, uint64_t amount, Position at)
{
    if (amount <= cf2->left[budget]) {
        cf2->left[budget] -= amount;
    } else if (!cf2->halted) {
        diagnostics_error(cf2->diagnostics, at, "%s", budgets[budget].complaint);
        cf2->halted = true;
    }
    return !cf2->halted;
}

void *cf2_borrow(Compilation *cf2, size_t size)
{
    if (cf2->loan_count == cf2->loans.count)
        array_push(cf2->arena, &cf2->loans, (Buffer){0});
    Buffer *loan = &cf2->loans.items[cf2->loan_count++];
    array_reserve(cf2->arena, loan, size);
    return loan->items;
}

void cf2_give_back(Compilation *cf2)
{
    cf2->loan_count--;
}

void cf2_trace(Compilation *cf2, Position at, const char *what, const Value *value)
{
    if (!cf2->settings.trace || !value)
        return;
    const Source name_only = {.name = at.source->name}; /* so that the line is not quoted */
    diagnostics_note(cf2->diagnostics, (Position){.source = &name_only, .line = at.line},
                     "%s is %s", what, cf2_describe(cf2->arena, value));
}
