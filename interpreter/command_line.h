/* What cmlconfigure is asked to do: by the rulebase, by CML2OPTIONS, and by its arguments. */
#ifndef INTERPRETER_COMMAND_LINE_H
#define INTERPRETER_COMMAND_LINE_H

#include "interpreter/engine/fill.h"
#include "interpreter/session.h"

typedef enum { MODE_UNSAID, MODE_TTY, MODE_SCREEN, MODE_WINDOW, MODE_BATCH } Mode;

typedef enum { STEP_LOAD, STEP_LOAD_FROZEN, STEP_SET, STEP_SET_FROZEN, STEP_FILL } StepKind;

/* One of the settings, which apply left to right. */
typedef struct {
    StepKind kind;
    const char *text; /* a file, or NAME[=VALUE] */
    Fill fill;
} Step;

typedef struct {
    Mode mode;
    ARRAY(Step) steps;
    Destinations destinations;
    const char *preset_defconfig; /* what the rulebase or the environment named, or NULL */
    Strings why;
    const char *banner; /* or NULL */
    uint64_t seed;
    bool has_seed;
    unsigned debug;
    bool list;
    bool show_suppressed;
    bool only_new;
    bool fix;
    bool as_is;
} CommandLine;

extern const Usage command_line_usage;

/* The rulebase that the arguments name. Reports a second one, and returns NULL. */
const char *command_line_rulebase(const Arguments *arguments, Diagnostics *diagnostics);

/* Reads all three sources of options. Reports a mistake and returns false. */
bool command_line_read(CommandLine *command, const Rulebase *rulebase, const Arguments *arguments,
                       Diagnostics *diagnostics);

#endif
