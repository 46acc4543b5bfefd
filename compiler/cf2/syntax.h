/*
 * The syntax tree. The parser has already tied calls to macros and references to parameters, and
 * has turned `A.b => 1` into `A ~> { b => 1 }`. A run of operators of one precedence is one node,
 * so the tree is no deeper than the brackets of its source.
 */
#ifndef COMPILER_CF2_SYNTAX_H
#define COMPILER_CF2_SYNTAX_H

#include "compiler/cf2/value.h"

/* The number of a word in the compilation's dictionary. */
typedef uint32_t Name;

typedef ARRAY(Node *) Nodes;

typedef enum {
    NODE_CONSTANT,
    NODE_FLAWED,    /* imported data with a fault, which is reported only if it is used */
    NODE_STRING,    /* operands: the pieces, plain and interpolated */
    NODE_REGEX,     /* likewise */
    NODE_LIST,      /* operands: the items */
    NODE_BLOCK,     /* operands: the inline statements */
    NODE_REFERENCE, /* to a resource at the top level */
    NODE_PARAMETER,
    NODE_SELECTION,   /* operands: a value, then its selectors */
    NODE_CONDITIONAL, /* operands: the condition, then one or two branches */
    NODE_IMPORT,      /* operands: the file, then perhaps its signers */
    NODE_CALL,        /* operands: the arguments */
    NODE_MACRO_CALL,  /* likewise */

    /* The operators, loosest first. Each operand but the first has an infix. */
    NODE_OR,
    NODE_AND,
    NODE_COMPARISON,
    NODE_MATCH,
    NODE_CONCATENATION,
    NODE_SUM,
    NODE_PRODUCT,
    NODE_MINUS,
    NODE_NOT,
} NodeKind;

typedef enum { ORDER_LESS = 1, ORDER_EQUAL = 2, ORDER_GREATER = 4 } Order;

/* A binary operator. A regular expression that matches counts as equal. */
typedef struct {
    const char *spelling;
    NodeKind kind;
    Order holds_when;
    Number (*arithmetic)(Number, Number);
} Operator;

typedef struct Macro {
    Name name;
    Position at;
    Indices parameters;
    const Node *body;
    const struct Macro *enclosing; /* the macro in whose text this one is defined */
} Macro;

typedef enum { MUTATION_ASSIGN, MUTATION_MERGE, MUTATION_FUNCTION } Mutation;

/* One mutation of one resource. `X => 1 ~(sum)> 2` is two declarations at one position. */
typedef struct {
    Name name;
    Position at;
    Mutation mutation;
    Name function; /* in lower case; NONE for the other mutations */
    uint32_t step; /* how often the operator has changed since the start of the statement */
    bool is_private;
    bool is_implicit; /* made for a leading part of a dotted name */
    const Node *value;
} Declaration;

typedef struct {
    const char *message;
    const Value *value; /* that is used with a warning; NULL makes the message an error */
} Flaw;

struct Node {
    NodeKind kind;
    Name name; /* of a reference; of a function, in lower case; the index of a parameter */
    Position at;
    const Operator *infix; /* what joins this operand to the ones before it */
    Nodes operands;
    union {
        const Value *constant;
        Flaw flaw;
        const Macro *macro; /* that is called, or that has the parameter */
        ARRAY(Declaration) declarations;
    };
};

static inline bool cf2_is_operator(const Node *node)
{
    return node->kind >= NODE_OR;
}

#endif
