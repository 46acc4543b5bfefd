/*
 * Evaluation of expressions. It is lazy: the items of a list, the members of a block and the
 * arguments of a macro become thunks. The operators are in operators.c.
 */
#ifndef COMPILER_CF2_EVALUATE_H
#define COMPILER_CF2_EVALUATE_H

#include "compiler/cf2/compilation.h"

/* What the regular expressions in one condition leave for match(). */
typedef struct {
    const Node *test; /* the test whose expression has groups; failing that, any test */
    uint32_t group_count;
    const char **groups; /* from the whole match on, with NULL for idle ones; NULL if no match */
    bool secret;
} Captures;

/* The macro calls and the conditionals that an expression is written in, innermost first. */
struct Scope {
    const Scope *outer;
    const Macro *macro;
    Thunk *arguments;
    const Captures *captures;
    bool in_macro; /* at this level or further out */
};

const Value *cf2_evaluate(Compilation *cf2, const Node *node, const Scope *scope);
const Value *cf2_force(Compilation *cf2, Thunk *thunk);

/* Like cf2_evaluate(), but a name or selector that finds nothing is undefined, not an error. */
const Value *cf2_evaluate_if_there(Compilation *cf2, const Node *node, const Scope *scope);

/* Like cf2_evaluate(), and tells whether the node's branches and macros lead to a `{...}`. */
const Value *cf2_evaluate_inline(Compilation *cf2, const Node *node, const Scope *scope,
                                 bool *is_written_here);

/* The member or item of `whole` that `key` names. */
const Value *cf2_select(Compilation *cf2, const Value *whole, const Value *key, Position at);

/* Passes on a value of one of the types. Of any other, says that `user` cannot take it. */
const Value *cf2_expect(Compilation *cf2, const Value *value, Type types, const char *user,
                        Position at);

/* Evaluates any node, and lets the operators at its top fill in `captures`, unless NULL. */
const Value *cf2_operate(Compilation *cf2, const Node *node, const Scope *scope,
                         Captures *captures);

/* Joins the operands of a string, a regular expression or `++`. */
const Value *cf2_splice(Compilation *cf2, const Node *node, const Scope *scope);

/* The result of arithmetic, if it is a number at all. */
const Value *cf2_checked_number(Compilation *cf2, Number number, bool secret, Position at);

#endif
