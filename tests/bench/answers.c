/*
 * bench-answers RULEBASE [SAVED]: flips 2,000 visible switches, one at a time and each taken back
 * again, and prints the median and the slowest time for one answer, in milliseconds.
 */
#include "common/model/rulebase_file.h"
#include "interpreter/session/state.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <time.h>

enum { ANSWERS = 2000 };

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static Status run(Arena *arena, const Arguments *arguments, Diagnostics *diagnostics)
{
    const Rulebase *rulebase =
        arguments->count ? rulebase_load(arena, arguments->items[0].value, diagnostics) : NULL;
    if (!rulebase)
        return STATUS_FAILED;
    Session *session = session_open(arena, rulebase, (SessionOptions){0});
    if (arguments->count > 1 &&
        session_load(session, arguments->items[1].value, false, 0)->outcome != OUTCOME_DONE)
        return STATUS_FAILED;
    Engine *engine = session->state->engine;
    Indices switches = {0};
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        if (engine_is_visible(session->engine, id) &&
            type_is_logical(rulebase_symbol(rulebase, id)->type))
            array_push(arena, &switches, id);

    double times[ANSWERS];
    uint64_t dice = 1;
    for (int at = 0; at < ANSWERS && switches.count > 0; at++) {
        const SymbolId symbol = switches.items[support_roll(&dice, switches.count)];
        const Value value = value_of_truth(engine_value(session->engine, symbol) == VALUE_N);
        const double start = now();
        const bool accepted = engine_try(engine, (Request){symbol, value, .kind = REQUEST_ANSWER});
        times[at] = now() - start;
        if (accepted)
            engine_undo(engine);
    }
    if (switches.count == 0)
        return STATUS_FAILED;
    qsort(times, ANSWERS, sizeof *times, compare_times);
    printf("%.5f %.5f\n", times[ANSWERS / 2], times[ANSWERS - 1]);
    return STATUS_DONE;
}

int main(int argc, char **argv)
{
    static const Usage usage = {"RULEBASE [SAVED]", "Times single answers.", NULL, 0};
    static const Program program = {"bench-answers", &usage, run};
    return program_main(&program, argc, argv);
}
