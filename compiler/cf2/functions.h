/*
 * Functions: the standard ones, and custom ones found on the function path. Arguments are
 * checked against a function's prototype before it is called, and its result is secret if any of
 * them was.
 */
#ifndef COMPILER_CF2_FUNCTIONS_H
#define COMPILER_CF2_FUNCTIONS_H

#include "compiler/cf2/compilation.h"

typedef struct Function Function;

typedef struct {
    Compilation *cf2;
    const Function *function;
    Position at;
    const Node *node; /* NULL in a mutation */
    const Scope *scope;
    const Value **arguments;
    bool secret; /* some argument is */
} Call;

struct Function {
    const char *name;
    const Value *(*call)(const Call *call);
    const Type *parameters;
    uint32_t parameter_count;
    bool is_lazy; /* it evaluates its own arguments */

    /* For `~(name)>`. The operands come lowest priority first. */
    bool is_commutative;
    Type operand_types;
    const Value *(*mutate)(const Call *call, Values *operands);

    const char *program; /* of a custom function */
};

/* Evaluates a NODE_CALL. */
const Value *cf2_call(Compilation *cf2, const Node *node, const Scope *scope);

const Function *cf2_mutation_named(Compilation *cf2, Name name, Position at);

/* In standard.c. Returns NULL beyond the last. */
const Function *cf2_standard_function(size_t index);

/* In network.c. */
const Value *cf2_ip_addresses(const Call *call);
const Value *cf2_ip_host(const Call *call);

/* In custom.c. Asks a program for its prototype. */
const Function *cf2_custom_function(Compilation *cf2, const char *name, const char *program,
                                    Position at);

#endif
