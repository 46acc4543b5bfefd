/* A tour through every request of the library, for the tests that repeat it under some strain. */
#ifndef TESTS_LIBRARY_TOUR_H
#define TESTS_LIBRARY_TOUR_H

#include "interpreter/library/cml.h"

#include <stdint.h>

#define TOUR_RULEBASE "rules.out"

extern const int tour_length;

/* Makes one request. Those that save write to `output`. */
cml_status tour_step(cml_session *session, int step, const char *output);

/* Digests: of all that can be read of the symbols; and of that with the report. */
uint64_t tour_state(cml_session *session);
uint64_t tour_account(cml_session *session);

#endif
