/*
 * CDL's expressions, parsed straight into the graph. A mistake is reported at its property, and
 * the result is then a harmless constant.
 */
#ifndef COMPILER_CDL_TERM_H
#define COMPILER_CDL_TERM_H

#include "common/ecos/words.h"
#include "compiler/builder.h"

typedef struct {
    NodeId node;
    bool is_truth; /* it is y or n, not loose data */
    bool can_fail; /* it may be a fault */
} Term;

/* All that an expression can ask about a node. */
typedef enum {
    FACET_VALUE,
    FACET_DATA,
    FACET_ACTIVE,
    FACET_ENABLED,
    FACET_LOADED,
    FACET_COUNT
} Facet;

typedef struct {
    Term of[FACET_COUNT];
} Facets;

typedef struct {
    Builder *builder;
    Diagnostics *diagnostics;
    const Dictionary *names;
    const Facets *facets; /* by the number of the name */
} Scope;

/* One item of a list expression. A single value is both its ends. */
typedef struct {
    NodeId from;
    NodeId to;
    bool is_range;
    const char *text;
} Interval;

typedef ARRAY(Interval) Intervals;

Term term_parse(const Scope *scope, Word property);

typedef struct {
    Term term;
    const char *unloaded; /* the first name in it that is not loaded, or NULL */
} Goal;

/* One or more expressions, all of which must be true. */
Goal term_parse_goal(const Scope *scope, Word property);

Intervals term_parse_list(const Scope *scope, Word property);

NodeId term_truth(Builder *builder, Term term);

/* The text on one line, with single spaces outside its strings. */
const char *term_tidy(Arena *arena, const char *text, size_t length);

#endif
