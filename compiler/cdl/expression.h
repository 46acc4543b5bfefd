/*
 * CDL's expressions, parsed straight into the graph. A mistake is reported at its property, and
 * the result is then a harmless constant.
 */
#ifndef COMPILER_CDL_EXPRESSION_H
#define COMPILER_CDL_EXPRESSION_H

#include "common/ecos/words.h"
#include "compiler/builder.h"

typedef struct {
    NodeId node;
    bool is_truth; /* it is y or n, not untyped data */
    bool can_fail; /* it may be a fault */
} Expression;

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
    Expression of[FACET_COUNT];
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

Expression cdl_parse_expression(const Scope *scope, Word property);

typedef struct {
    Expression expression;
    const char *unloaded; /* the first name in it that is not loaded, or NULL */
} GoalExpression;

/* One or more expressions, all of which must be true. */
GoalExpression cdl_parse_goal(const Scope *scope, Word property);

Intervals cdl_parse_list(const Scope *scope, Word property);

NodeId expression_truth(Builder *builder, Expression expression);

/* The text on one line, with single spaces outside its strings. */
const char *expression_tidy(Arena *arena, const char *text, size_t length);

#endif
