/* One run of the checks over all the rulebases, with the gravest kinds first. */
#ifndef INTERPRETER_CHECK_RUN_H
#define INTERPRETER_CHECK_RUN_H

#include "interpreter/check/ledger.h"

#include <stdatomic.h>

typedef struct {
    bool wanted[FINDING_KIND_COUNT];
    unsigned seconds; /* for each search */
    uint32_t threads; /* zero for as many as pay */
    bool shows_progress;
    atomic_bool *stop_flag; /* once it is set, only what is certain by then is reported */
} RunOptions;

/* Reports a solver that is missing, and returns false. */
bool run_checks(const RunOptions *options, Ledger *ledger);

#endif
