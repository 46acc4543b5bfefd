#include "compiler/cf2/regex.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <string.h>

enum {
    MOST_MOVES = 20000000,
    MORE_MOVES_PER_BYTE = 20,
    MOVES_FOR_A_STEP = 32, /* of the compilation's budget */
    MOST_HEAP_KIB = 256 << 10,
};

struct Regex {
    pcre2_code *code;
    uint32_t group_count;
};

/* The work of one match. */
typedef struct {
    uint64_t moves;
    uint64_t most_moves;
    size_t position;
} MatchCost;

static void free_code(void *code)
{
    pcre2_code_free(code);
}

static const char *error_text(Arena *arena, int error)
{
    enum { SIZE = 256 };
    PCRE2_UCHAR *text = arena_new(arena, PCRE2_UCHAR, SIZE);
    pcre2_get_error_message(error, text, SIZE);
    return (const char *)text;
}

static pcre2_code *compile(const char *pattern, uint32_t options, int *error)
{
    PCRE2_SIZE offset;
    return pcre2_compile((PCRE2_SPTR)pattern, PCRE2_ZERO_TERMINATED,
                         options | PCRE2_UTF | PCRE2_UCP | PCRE2_NEVER_BACKSLASH_C, error, &offset,
                         NULL);
}

Regex *cf2_regex(Compilation *cf2, const char *pattern, Position at)
{
    Regex *regex = cf2_recall(&cf2->regexes, pattern);
    if (regex)
        return regex;
    regex = arena_new(cf2->arena, Regex, 1);
    int error;
    regex->code = compile(pattern, PCRE2_AUTO_CALLOUT, &error);
    if (!regex->code && error == PCRE2_ERROR_PATTERN_TOO_LARGE)
        regex->code = compile(pattern, 0, &error); /* PCRE2's own limit must do for this one */
    if (!regex->code)
        return cf2_error(cf2, at, "bad regular expression: %s", error_text(cf2->arena, error));
    arena_defer(cf2->arena, free_code, regex->code);
    pcre2_pattern_info(regex->code, PCRE2_INFO_CAPTURECOUNT, &regex->group_count);
    cf2_remember(cf2, &cf2->regexes, pattern, regex);
    return regex;
}

bool cf2_regex_check(Compilation *cf2, const char *pattern, Position at)
{
    return cf2_regex(cf2, pattern, at) != NULL;
}

uint32_t cf2_regex_group_count(const Regex *regex)
{
    return regex->group_count;
}

/*
 * PCRE2's own limit starts afresh at each place in the subject and does not see scanning, so a
 * long subject could take hours within it. This is called before each item of the pattern.
 */
static int count_moves(pcre2_callout_block *block, void *data)
{
    MatchCost *cost = data;
    const size_t here = block->current_position;
    const size_t scanned = here > cost->position ? here - cost->position : 0;
    cost->position = here;
    cost->moves += 1 + scanned / 4;
    return cost->moves > cost->most_moves ? PCRE2_ERROR_MATCHLIMIT : 0;
}

/* Returns what pcre2_match() does, and fills in a start and an end for each group. */
static int run(const Regex *regex, const char *subject, PCRE2_SIZE *bounds, MatchCost *cost)
{
    const size_t length = strlen(subject);
    *cost = (MatchCost){.most_moves = MOST_MOVES + MORE_MOVES_PER_BYTE * (uint64_t)length};
    pcre2_match_context *context = pcre2_match_context_create(NULL);
    pcre2_match_data *data = pcre2_match_data_create_from_pattern(regex->code, NULL);
    int result = PCRE2_ERROR_NOMEMORY;
    if (context && data) {
        pcre2_set_callout(context, count_moves, cost);
        pcre2_set_heap_limit(context, MOST_HEAP_KIB);
        result = pcre2_match(regex->code, (PCRE2_SPTR)subject, length, 0, 0, data, context);
    }
    if (result > 0 && bounds)
        memcpy(bounds, pcre2_get_ovector_pointer(data), 2 * sizeof *bounds * (size_t)result);
    pcre2_match_data_free(data);
    pcre2_match_context_free(context);
    return result;
}

MatchResult cf2_regex_match(Compilation *cf2, const Regex *regex, const char *subject, Position at,
                            Captures *captures)
{
    const size_t count = (size_t)regex->group_count + 1;
    PCRE2_SIZE *bounds = captures ? arena_new(cf2->arena, PCRE2_SIZE, 2 * count) : NULL;
    MatchCost cost;
    const int result = run(regex, subject, bounds, &cost);
    if (!cf2_spend(cf2, BUDGET_STEPS, cost.moves / MOVES_FOR_A_STEP, at))
        return MATCH_FAILED;
    if (result < 0 && result != PCRE2_ERROR_NOMATCH) {
        diagnostics_error(cf2->diagnostics, at, "this regular expression was given up: %s",
                          result == PCRE2_ERROR_MATCHLIMIT ? "it backtracks too much"
                                                           : error_text(cf2->arena, result));
        cf2->halted = true;
        return MATCH_FAILED;
    }
    if (result < 0 || !captures)
        return result < 0 ? MATCH_NO_MATCH : MATCH_MATCH;
    captures->groups = arena_new(cf2->arena, const char *, count);
    for (size_t group = 0; group < (size_t)result; group++) {
        const PCRE2_SIZE start = bounds[2 * group];
        const PCRE2_SIZE end = bounds[2 * group + 1];
        if (start == PCRE2_UNSET || end < start)
            continue;
        if (!cf2_spend(cf2, BUDGET_TEXT, end - start, at))
            return MATCH_FAILED;
        captures->groups[group] = arena_copy(cf2->arena, subject + start, end - start);
    }
    return MATCH_MATCH;
}
