/*
 * The nodes of the expression graph, and what their operators compute.
 *
 * All formulas of a rulebase share one array of nodes, in which every operand comes before its
 * users, even across symbols. One pass from the front therefore evaluates everything.
 */
#ifndef COMMON_MODEL_NODE_H
#define COMMON_MODEL_NODE_H

#include "common/model/value.h"

typedef uint32_t NodeId;

/* The first three nodes are the trits, so these are their values' handles too. */
enum { NODE_N, NODE_M, NODE_Y };

/* The numbers are stored in rulebases: add new operators at the end. */
typedef enum {
    OP_CONSTANT, /* the value that is the subject */
    OP_SYMBOL,   /* a; this is the node that stands for the subject in other formulas */
    OP_ANSWER,   /* the subject's answer, capped by a; b if there is none or a is n */
    OP_ANSWERED, /* whether the subject has an answer */
    OP_RANK,     /* a number that is larger the later the subject was answered; 0 if never */
    OP_NOT,      /* y for n, m for m, n for y */
    OP_MIN,      /* "and"; n even if the other operand is a fault */
    OP_MAX,      /* "or"; y even if the other operand is a fault */
    OP_IMPLIES,  /* the same value as "not a, or b", but deduction prefers to change b */
    OP_SIMILAR,  /* a if it equals b, else n */
    OP_RAISE,    /* a, except that m becomes y while b is n */
    OP_IF,       /* b unless a is n, else c */
    OP_EQUAL,
    OP_UNEQUAL,
    OP_LESS,
    OP_AT_LEAST,
    OP_GREATER,
    OP_AT_MOST,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_READ_NUMBER, /* a's spelling as a number, still so spelt, else as text; see NumberReading */

    /* These work on untyped data; see untyped.h. All but OP_FAILS pass faults on. */
    OP_TRUTH,          /* y or n */
    OP_FAILS,          /* whether a is a fault */
    OP_UNTYPED_EQUAL,  /* as numbers if both are, else as text */
    OP_UNTYPED_LESS,   /* for numbers only */
    OP_WITHIN,         /* whether a lies between b and c, and is whole if both of them are */
    OP_CONTAINS,       /* whether the text b occurs in a */
    OP_CONTAINS_WORDS, /* the same, but a space in b also matches either end of a */
    OP_DATA,           /* see untyped_data() */
    OP_CONCATENATE,
    OP_COMPARE_VERSIONS,
    OP_NEGATE,
    OP_COMPLEMENT,
    OP_UNTYPED_ADD,
    OP_UNTYPED_SUBTRACT,
    OP_UNTYPED_MULTIPLY,
    OP_UNTYPED_DIVIDE,
    OP_REMAINDER,
    OP_SHIFT_LEFT,
    OP_SHIFT_RIGHT,
    OP_BIT_AND,
    OP_BIT_OR,
    OP_BIT_XOR,

    OP_SPELLING, /* a as text, even if it is a number */
    OP_COUNT,
} Operator;

/* The second operand of OP_READ_NUMBER is a base for number_parse(), plus any of these. */
typedef enum {
    READ_BASE_MASK = 31,
    READ_AMOUNT = 32,  /* the result is a number in its usual spelling; 0 if a is no number */
    READ_LEADING = 64, /* with that, what follows the digits is ignored, as by strtol() */
    READ_REAL = 128,   /* it may have a fraction, and the result is text as real_format() has it */
} NumberReading;

typedef struct {
    uint32_t op;
    NodeId operands[3]; /* those beyond the arity are zero, but for the subject in the last */
} Node;

typedef enum { SUBJECT_NONE, SUBJECT_VALUE, SUBJECT_SYMBOL } SubjectKind;

typedef struct {
    const char *name;
    uint8_t arity;
    uint8_t subject; /* a SubjectKind */
} OperatorShape;

extern const OperatorShape operator_shapes[OP_COUNT];

static inline uint32_t node_arity(const Node *node)
{
    return operator_shapes[node->op].arity;
}

/* The symbol or constant that the node is about. */
static inline uint32_t node_subject(const Node *node)
{
    return node->operands[2];
}

/* Whether the node reads an answer, and not only its operands. */
static inline bool node_is_input(const Node *node)
{
    return node->op == OP_ANSWER || node->op == OP_ANSWERED || node->op == OP_RANK;
}

static inline bool operator_is_comparison(uint32_t op)
{
    return op >= OP_EQUAL && op <= OP_AT_MOST;
}

/* Computes an operator that has no subject. Any operands are safe: misfits give a fault. */
Value operator_apply(Values *values, Operator op, Value a, Value b, Value c);

/* What OP_ANSWER gives; `answer` is NONE if there is none. */
static inline Value operator_answer(Value answer, Value gate, Value fallback)
{
    if (answer == NONE || gate == VALUE_N)
        return fallback;
    return value_is_trit(answer) && gate < answer ? gate : answer;
}

#endif
