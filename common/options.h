/*
 * Command lines. One table drives both the parser and --help. Options may be bundled (-bd), may
 * touch their argument (-DSMP=y, --all=no), and may follow operands; `--` ends them. Long names
 * are never abbreviated, so a new option cannot break an old script.
 */
#ifndef COMMON_OPTIONS_H
#define COMMON_OPTIONS_H

#include "common/diagnostics.h"

typedef struct {
    int id;               /* the program's own code for it, above zero */
    const char *letters;  /* its short spellings; may be empty */
    const char *name;     /* its long spelling, or NULL */
    const char *argument; /* what --help calls its argument; NULL if it takes none */
    const char *help;
} Option;

typedef struct {
    const char *synopsis; /* what follows the program's name */
    const char *summary;
    const Option *options;
    size_t option_count;
} Usage;

/* The ids that every program has. */
enum { OPTION_OPERAND = 0, OPTION_HELP = -1, OPTION_VERSION = -2 };

typedef struct {
    int id;
    const char *value; /* the option's argument or the operand; else NULL */
} Argument;

typedef ARRAY(Argument) Arguments;

/* Appends what `words` say to `arguments`, in order. Reports a mistake and returns false. */
bool options_parse(const Usage *usage, const Strings *words, Arguments *arguments,
                   Diagnostics *diagnostics);

void options_describe(const Usage *usage, const char *program, Buffer *out);

/* Splits text into words as a shell would, with quotes and backslashes but no expansion. */
Strings options_split(Arena *arena, const char *text);

/* Reads a whole decimal argument within bounds. Reports a mistake and returns false. */
bool options_number(const char *option, const char *text, uint64_t least, uint64_t most,
                    uint64_t *number, Diagnostics *diagnostics);

#endif
