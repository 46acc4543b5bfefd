/* How a project's `conf` deals with the project's build: the part of a dialect that cmlconf reads.
 */
#ifndef COMMON_KCONFIG_PROJECT_H
#define COMMON_KCONFIG_PROJECT_H

#include <stdbool.h>

/* The stamp of CONFIG_A_B is A_B, or a/b.h, or there is none. */
typedef enum { STAMPS_NONE, STAMPS_FLAT, STAMPS_NESTED } Stamps;

typedef struct {
    Stamps stamps;
    bool quotes_strings; /* in auto.conf */
    bool has_rust;
    bool watches_header; /* make goes by the time of the header, and not by that of auto.conf */
} BuildForm;

/* When the build's files are written. */
typedef enum {
    SYNCS_UNKNOWN,    /* nobody knows their form, so --syncconfig is an error */
    SYNCS_NEVER,      /* the build reads only the configuration */
    SYNCS_WHEN_ASKED, /* by --syncconfig */
    SYNCS_IF_MISSING, /* and by any save, if they are missing */
    SYNCS_ALWAYS,
} Syncing;

typedef struct {
    const char *config_variable; /* that names the configuration; NULL for KCONFIG_CONFIG */
    const char *stamps_variable; /* that names the folder of the stamps, or NULL */
    Syncing syncing;
    BuildForm form;
    bool fills_saved;    /* --allyesconfig and its like start from the configuration */
    bool allows_repeats; /* KCONFIG_WERROR lets a file set a symbol twice */

    /*
     * Its conf is that of early Linux 2.6: -s alone means --syncconfig, seed files such as
     * all.config are read unasked, and there is no auto.conf. The configuration and the header
     * have fixed names.
     */
    bool is_early;
} Project;

#endif
