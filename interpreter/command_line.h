/* What cmlconfigure is asked to do: by the rulebase, by CML2OPTIONS, and by its arguments. */
#ifndef INTERPRETER_COMMAND_LINE_H
#define INTERPRETER_COMMAND_LINE_H

#include "interpreter/session/settings.h"
#include "interpreter/ui/front_end.h"

typedef struct {
    Mode mode;
    SessionOptions options;
    Settings settings;
    Strings why;
    bool list;
    bool serves;
    bool has_seed;
    uint64_t seed;
    int last_output_option; /* -s or -o, in the source of options being read; or zero */
} CommandLine;

extern const Usage command_line_usage;

/* The rulebase that the arguments name. Reports a second one, and returns NULL. */
const char *command_line_rulebase(const Arguments *arguments, Diagnostics *diagnostics);

/* Reads all three sources of options. Reports a mistake and returns false. */
bool command_line_read(CommandLine *command, const Rulebase *rulebase, const Arguments *arguments,
                       Diagnostics *diagnostics);

#endif
