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

/* Loads a file. What is then saved must load the same. */
void exercise_saved_file(Arena *arena, const Rulebase *rulebase, const char *path, bool freeze);

/* Makes a new folder the working one, for as long as the arena lasts. */
void exercise_in_empty_folder(Arena *arena);

/* Writes every kind of output, in memory. */
void exercise_outputs(Session *session);

/* Puts each event into words and into JSON. */
void exercise_report(const Session *session, const Report *report);

#endif
