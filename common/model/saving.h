/*
 * How the files of a Kconfig dialect differ from those of Linux: what the compiler tells the
 * readers and writers through the rulebase. The numbers are stored, so add new ones at the end.
 */
#ifndef COMMON_MODEL_SAVING_H
#define COMMON_MODEL_SAVING_H

/* The bits of Heading.saving. With none, files are read and written as by Linux 6.12. */
enum {
    SAVING_NO_MENU_ENDS = 1 << 0,       /* no `# end of` lines */
    SAVING_NO_EMPTY_MENU_ENDS = 1 << 1, /* none for a menu without entries */
    SAVING_VERBATIM_STRINGS = 1 << 2,   /* backslashes are neither added nor removed */
    SAVING_HIDDEN_SYMBOLS = 1 << 3,     /* every definition is written, hidden or not */
    SAVING_ENABLE_MACROS = 1 << 4,      /* the header has ENABLE_, IF_ and IF_NOT_ macros */
    SAVING_NEGATIVES = 1 << 5,          /* $KCONFIG_NEGATIVES puts what is off in the header */
    SAVING_DEFAULT_MARKS = 1 << 6,      /* `# default:` stands before what nobody answered */
    SAVING_OLD_NAMES = 1 << 7,          /* renamed symbols are written under both names */
    SAVING_PLAIN_N = 1 << 8,            /* minimal files say `=n`, and `=` alone means that */
    SAVING_FIRST_LINE_WINS = 1 << 9,    /* of two lines for one symbol or choice */
    SAVING_NOT_SET_TAILS = 1 << 10,     /* any text may follow "is not set" */
    SAVING_LEADING_ZEROS = 1 << 11,     /* an int may have them, and keeps them */
    SAVING_NO_HEX_FOR_INT = 1 << 12,    /* a file may not give an int as 0x10 */
    SAVING_EMPTY_NUMBERS = 1 << 13,     /* a number may be saved without a value */
    SAVING_MEMBERS_STAY_ON = 1 << 14,   /* a line with n does not take back a member's y */
    SAVING_EVERY_MACRO = 1 << 15,       /* the header has every symbol, and 0 for what is off */
    SAVING_ZERO_MACROS = 1 << 16,       /* there a number without a value is 0, even a hex one */
    SAVING_SPACED_NOT_SET = 1 << 17,    /* "#NAME is not set" is only a comment */
};

/* The kinds of Annotation. */
typedef enum {
    /* `text` is what such a file begins with. Without one, it begins as Linux's does. */
    SAVING_CONFIG_HEADING,
    SAVING_MINIMAL_HEADING,
    SAVING_HEADER_HEADING,

    SAVING_MINIMAL_LEAD, /* while `node` holds, `symbol` is the first line of a minimal file */
    SAVING_OVERRULED,    /* while `node` holds, the rules set `symbol` over any answer */
    SAVING_NAMED_CHOICE, /* among the negatives, `text` is a macro too, with the value of `node` */
} SavingAnnotation;

#endif
