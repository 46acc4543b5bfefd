/* What the fuzz targets do with a rulebase once they have one: everything that a user could. */
#ifndef TESTS_FUZZ_EXERCISE_H
#define TESTS_FUZZ_EXERCISE_H

#include "compiler/job.h"
#include "interpreter/session/session.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    const uint8_t *data;
    size_t size;
} Input;

/* Answers, freezes, undoes, explains, lists and writes. */
void exercise_rulebase(Arena *arena, const Rulebase *rulebase);

/* Compiles the input, and exercises the rulebase if there is one. */
void exercise_rules(Arena *arena, FrontEnd *compile, const Input *input);

/* Writes every kind of output, in memory. */
void exercise_outputs(Session *session);

/* Puts each event into words and into JSON. */
void exercise_report(const Session *session, const Report *report);

#endif
