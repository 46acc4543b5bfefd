/* What tests, fuzz targets and benchmarks share: compiling rules from text, and dice. */
#ifndef TESTS_SUPPORT_SUPPORT_H
#define TESTS_SUPPORT_SUPPORT_H

#include "compiler/job.h"

/* A file with those contents, which lasts as long as the arena. */
const char *support_file(Arena *arena, const void *bytes, size_t size);

/* An empty folder. It goes with the arena, and so does all that is in it by then. */
const char *support_folder(Arena *arena);

/* Compiles rules, with commands forbidden, and returns the rulebase's file; empty on an error. */
Buffer support_compile_to_file(Arena *arena, FrontEnd *compile, const char *path, Buffer *messages);

/* Compiles text and loads the result, as the two programs would. NULL on an error. */
const Rulebase *support_compile(Arena *arena, FrontEnd *compile, const char *rules,
                                Buffer *messages);

/* A number below `sides`, from a generator that is the same everywhere. */
uint32_t support_roll(uint64_t *state, uint32_t sides);

#endif
