/*
 * Values. A value never changes, but the insides of lists and blocks are worked out only when
 * someone asks for them.
 *
 * What comes from a KeePass database is secret, and so is all that is computed from it. Messages
 * and traces get at values through cf2_describe() and cf2_shown() alone, which give none away.
 */
#ifndef COMPILER_CF2_VALUE_H
#define COMPILER_CF2_VALUE_H

#include "common/source.h"
#include "compiler/cf2/number.h"

typedef struct Block Block;
typedef struct Node Node;
typedef struct Scope Scope;
typedef struct Value Value;

/* Each type is a bit, so that a set of types is their sum. */
typedef enum {
    TYPE_UNDEFINED = 1 << 0,
    TYPE_BLOCK = 1 << 1,
    TYPE_LIST = 1 << 2,
    TYPE_BOOL = 1 << 3,
    TYPE_NUMBER = 1 << 4,
    TYPE_LITERAL = 1 << 5,
    TYPE_STRING = 1 << 6,
    TYPE_REGEX = 1 << 7,

    TYPE_TEXT = TYPE_LITERAL | TYPE_STRING,
    TYPE_SCALAR = TYPE_BOOL | TYPE_NUMBER | TYPE_TEXT | TYPE_REGEX,
    TYPE_ANY = TYPE_UNDEFINED | TYPE_BLOCK | TYPE_LIST | TYPE_SCALAR,
} Type;

/* How far a piece of lazy work has got. To meet work that is running is to have found a cycle. */
typedef enum { PROGRESS_WAITING, PROGRESS_RUNNING, PROGRESS_DONE } Progress;

/* An expression that is evaluated when it is first needed, and then never again. */
typedef struct {
    const Node *node;
    const Scope *scope;
    const Value *value; /* once done; NULL if it failed */
    Progress progress;
} Thunk;

/* What a value comes to when it is written out. */
typedef struct {
    Progress progress;
    bool failed;
    bool secret;
    uint32_t height;
    uint64_t lines;
    uint64_t bytes;
} OutputSize;

typedef struct {
    Thunk *items;
    uint32_t count;
    OutputSize *sizes; /* see complete.c */
} List;

struct Value {
    Type type;
    bool secret;
    const char *text; /* text; a regex as written; the spelling of a number that match() found */
    union {
        bool truth;
        Number number;
        List *list;
        Block *block;
        Position undefined_at;
    };
};

typedef ARRAY(const Value *) Values;

const Value *cf2_value(Arena *arena, Value value);
const Value *cf2_bool(Arena *arena, bool truth, bool secret);
const Value *cf2_number(Arena *arena, Number number, bool secret);
const Value *cf2_text(Arena *arena, Type type, const char *text, bool secret);
const Value *cf2_undefined(Arena *arena, Position at);

/* A list whose items are yet to be filled in. */
const Value *cf2_list(Arena *arena, uint32_t count);

/* A thunk whose value is known already. */
Thunk cf2_known(const Value *value);

/* Whether the value is of one of the types. A number that match() found is also text. */
bool cf2_is(const Value *value, Type types);

/* A scalar as the text that `++` makes of it. */
const char *cf2_scalar_text(Arena *arena, const Value *scalar);

/* Orders two numbers by size, and any other two scalars by their text. */
int cf2_scalar_compare(Arena *arena, const Value *a, const Value *b);

/* What typeof() calls a type; and the types that such a name stands for, or 0. */
const char *cf2_type_name(Type type);
Type cf2_type_named(const char *name, size_t length);

/* For messages: "a number or text". */
const char *cf2_describe_types(Arena *arena, Type types);

/* For messages: a scalar as it would be written, cut short if it is long, or "a list". */
const char *cf2_describe(Arena *arena, const Value *value);

/* For messages: the whole text of a scalar. */
const char *cf2_shown(Arena *arena, const Value *scalar);

#endif
