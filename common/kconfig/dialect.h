/*
 * Whose Kconfig a tree is written for. A dialect is a row of traits, each a way in which some
 * project's tool differs from the `conf` of Linux 6.12. The code asks about traits, never about
 * projects. Syntax that only adds to the language is taken in every dialect, and has no trait.
 */
#ifndef COMMON_KCONFIG_DIALECT_H
#define COMMON_KCONFIG_DIALECT_H

#include "common/diagnostics.h"
#include "common/kconfig/project.h"

typedef struct {
    /* Reading the rules. */
    bool make_references;        /* $(NAME) in a string is text; in a guess, unless it is a macro */
    bool environment_in_strings; /* $NAME and ${NAME} in any string are from the environment */
    bool joined_lines;           /* a final backslash continues a comment or an assignment too */
    bool strays_fail;            /* a character that begins no token is an error, not a warning */
    bool dotted_names;           /* a `.` at the end of a word is part of it */
    bool help_needs_indent;      /* without one, even the line after `help` is a statement */
    bool titles_keep_blanks;     /* at the start of a menu's or a comment's */
    bool sources_from_srctree;   /* and not first from the working folder */
    bool sources_may_be_missing;
    bool sources_beside;    /* a missing file is tried beside its includer; `*` may match none */
    bool sources_backwards; /* the matches of a wildcard are read last to first */
    bool last_type_wins;
    bool modules_by_name;  /* the modules symbol is the one named MODULES */
    bool idle_cycles_fail; /* a cycle is an error even where no value depends on it */
    bool cycles_only_warn;

    /* Bools and tristates. */
    bool old_imply;               /* it lifts m to y, and does nothing while dependencies are n */
    bool imply_lifts_selects;     /* even then, an imply at y lifts a select at m */
    bool bare_definitions_count;  /* a definition without dependencies makes those of all y */
    bool select_needs_dependency; /* a select does nothing while its target's dependencies are n */
    bool not_n_keeps_m;           /* in the conditions of a bool's selects, `T != n` is T */
    bool trits_order_as_text;     /* `T < y` compares letters */
    bool bools_spell_values;      /* a bool as a string's default is not always "n" */
    bool menus_need_modules;      /* `visible if m` hides the menu itself without modules */
    bool saves_default_n;         /* a hidden symbol is saved whenever a default applies */
    bool saves_environment_bools; /* `option env` keeps only strings and numbers unsaved */
    bool saves_defconfig_list;

    /* Numbers. */
    bool empty_numbers;          /* one with no answer and no default is empty, not zero */
    bool empty_hidden_numbers;   /* the same, but only while it is hidden, and never in a file */
    bool range_restores_default; /* an answer out of range gives way to the default */
    bool respelt_bounds;         /* a value that a range moves is not spelt as the bound is */
    bool unclamped_minimal;      /* a minimal file has a default that a range has moved */
    bool python_numbers;         /* a bound is read whole, in its owner's base; 010 is not octal */
    bool numbers_equal_as_text;  /* `N = 0x10` is false where N is spelt 0X10 */

    /* Choices. */
    bool prompt_hides_members; /* a condition on the prompt is one on the members too */
    bool n_keeps_default;      /* answering n to the default member does not move it */
    bool last_y_only;          /* if the member last answered y is hidden, the default is taken */
    bool shared_choices;       /* members belong to the whole choice, not to one definition of it */
    bool conf_members;         /* a hidden member takes its defaults; it also shapes the menus */
    bool last_answer_is_mode;  /* a tristate choice is as its last member that is not n */
    bool ignores_optional;
} Traits;

/* What each kind of file begins with; NULL for Linux's. The compiler fills in the variables. */
typedef struct {
    const char *config;
    const char *minimal;
    const char *header;
    const char *lead_symbol; /* a minimal file starts with it, unless it has the next value */
    const char *lead_unless;
} Headings;

/* Both are lists, with spaces between. See compiler/kconfig/resorts.h. */
typedef struct {
    const char *names;         /* NULL for all as in Linux */
    const char *machine_files; /* how the names of the files begin in which a machine is picked */
} LastResorts;

/* A project's earlier releases have rows of the same name, with the oldest first. */
typedef struct {
    const char *until; /* the last of those releases; NULL in the row of the latest */
    const char *file;  /* NULL, or one that later releases lack, as named from the top file */
} Era;

typedef struct Dialect {
    const char *name;
    const char *marks[6]; /* patterns, one of which a line of the project's top file matches */
    const char *prefix;   /* of saved names; NULL for CONFIG_ */
    const char *title;    /* where the rules give none; NULL for "Main menu" */
    Era era;
    Headings headings;
    LastResorts last_resorts;
    Project project; /* the same in all the rows of one name */
    uint32_t saving; /* the bits of common/model/saving.h */
    Traits traits;
    bool is_guess; /* for a tree that nobody knows, which --dialect cannot name */
} Dialect;

/* The rows that recognition chooses by other means than marks. */
typedef enum {
    DIALECT_UNKNOWN,
    DIALECT_UNKNOWN_OLDER,    /* it has forms that Linux 6.12 lacks */
    DIALECT_UNKNOWN_FOR_MAKE, /* its top file is a Config.in */
    DIALECT_LINUX,
    DIALECT_LINUX_6_1,
    DIALECT_LINUX_5_13,
    DIALECT_LINUX_5_4,
    DIALECT_LINUX_4_19,
    DIALECT_LINUX_4_9,
} DialectRow;

const Dialect *dialect_row(DialectRow row);

/* The row of the latest release. Reports a name that is no dialect's, and returns NULL. */
const Dialect *dialect_named(const char *name, Diagnostics *diagnostics);

/* Never NULL. Of a name that is no dialect's, nothing is known. */
const Project *dialect_project(const char *name);

/* Such as "u-boot", or "u-boot, as it was until 2020.04". */
const char *dialect_describe(Arena *arena, const Dialect *dialect);

/* The next dialect with a mark that the line matches, or NULL. `after` is NULL for the first. */
const Dialect *dialect_marked_by(const char *line, const Dialect *after);

#endif
