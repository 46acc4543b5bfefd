/*
 * What every module needs: the standard types, the "no such index" mark and the limits.
 *
 * The limits are far above real use. They exist so that runaway input is refused quickly and
 * clearly; cml-files(5) lists them for users.
 */
#ifndef COMMON_BASE_H
#define COMMON_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Stands where an index into any array could, and means that there is none. */
#define NONE UINT32_MAX

#define COUNT_OF(table) (sizeof(table) / sizeof((table)[0]))

#ifdef __GNUC__
#define PRINTF_LIKE(format_at, rest_at) __attribute__((format(printf, format_at, rest_at)))
#else
#define PRINTF_LIKE(format_at, rest_at)
#endif

enum {
    LIMIT_FILE_SIZE = 256 << 20,     /* bytes in one input file, and in all rule files together */
    LIMIT_FILE_COUNT = 100000,       /* files read by one compilation */
    LIMIT_INCLUDE_DEPTH = 200,       /* files open inside one another */
    LIMIT_NESTING = 1000,            /* brackets, blocks and calls inside one another */
    LIMIT_INFLATED_SIZE = 512 << 20, /* bytes in one section of a rulebase */
    LIMIT_RECORDS = 20 << 20,        /* records in one table of a rulebase */
    LIMIT_MESSAGES = 200,            /* errors shown in one run; likewise warnings */
};

#endif
