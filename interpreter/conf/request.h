/* What cmlconf is asked to do: by its arguments, and by CMLFLAGS. */
#ifndef INTERPRETER_CONF_REQUEST_H
#define INTERPRETER_CONF_REQUEST_H

#include "interpreter/session/settings.h"

/* Where the answers come from. */
typedef enum {
    START_SAVED, /* the configuration, or else a file of KCONFIG_DEFCONFIG_LIST */
    START_NAMED, /* the mode's argument */
    START_SEED,  /* KCONFIG_ALLCONFIG, if it is set */
} Start;

typedef enum { ASK_NOTHING, ASK_NEW, ASK_ALL } Asking;

typedef enum {
    END_SAVE,
    END_SYNC, /* save, and bring the build's files up to date */
    END_MINIMAL,
    END_LIST_NEW,
    END_EXPLAIN_NEW,
    END_HAND_OVER, /* to one of cmlconfigure's front ends */
    END_COMPILED,  /* with nothing but the rulebase */
} Ending;

typedef struct {
    Start start;
    Asking asking;
    Ending ending;
    bool has_setting;      /* which follows the load */
    const char *seed_file; /* for START_SEED, if the variable names none */
    const char *front_end; /* cmlconfigure's option, for END_HAND_OVER */
    Setting setting;
} ConfMode;

typedef struct {
    const ConfMode *mode;
    const char *mode_file; /* the mode's argument */
    bool names_mode;
    const char *rules;
    const char *input;    /* to read in place of the configuration, or NULL */
    const char *output;   /* likewise, to write */
    const char *rulebase; /* NULL for the usual place */
    bool is_silent;
    bool reprobes;
    Strings compiler_words; /* options for cmlcompile that affect the result */
    const char *jobs;       /* or NULL */
    Arguments flags;        /* options of cmlconfigure */
    Strings flag_words;     /* the same, as words */
} ConfRequest;

extern const Usage conf_usage;

/* Reports a mistake and returns false. */
bool conf_request_read(ConfRequest *request, const Arguments *arguments, Diagnostics *diagnostics);

/* Takes -s without a mode for --syncconfig, as the conf of early Linux 2.6 does. */
void conf_request_take_as_early(ConfRequest *request);

/* An environment variable, or `otherwise` if it is unset or empty, or `name` is NULL. */
const char *conf_variable(const char *name, const char *otherwise);

#endif
