/*
 * Small random CML2 rule sets. Each comes with a description of its own, from which a
 * configuration can be judged without any code of the compiler or the engine.
 */
#ifndef TESTS_PROPERTY_RANDOM_RULES_H
#define TESTS_PROPERTY_RANDOM_RULES_H

#include "common/buffer.h"

enum { MOST_SYMBOLS = 20, MOST_RULES = 8 };

typedef enum { KIND_BOOL, KIND_TRIT, KIND_NUMBER, KIND_MEMBER, KIND_DERIVED } Kind;

typedef struct Test {
    char op; /* & | > ! for logic; = # < ] for ==, !=, < and >=; % for being even */
    const struct Test *left;
    const struct Test *right;
    int symbol;
    int other;    /* the symbol that it is compared with, or -1 */
    int constant; /* that it is compared with, or that is added to a number which is */
} Test;

typedef struct {
    Kind kind;
    int group;           /* the first member of its choice or choice group, or -1 */
    uint32_t ancestors;  /* a bit for each */
    const Test *formula; /* of a derived symbol */
} Described;

/*
 * The symbols are named S0, S1 and so on. Trits count as 0, 1 and 2, and numbers run from 0 to 3.
 */
typedef struct {
    Buffer text;
    int symbol_count;
    Described symbols[MOST_SYMBOLS];
    int rule_count;
    const Test *rules[MOST_RULES];
    bool has_modules; /* S0 says whether trits are on; otherwise they always are */
} RandomRules;

typedef struct {
    bool has_arithmetic; /* computed defaults of numbers, and equations */
    const char *padding; /* NULL, or a bool that is joined to each rule and derivation by `or` */
} RandomStyle;

RandomRules *random_rules(Arena *arena, uint64_t *dice, RandomStyle style);

/* What is wrong with a configuration, or NULL. */
const char *random_rules_judge(const RandomRules *rules, const int *values, const bool *visible);

/* Whether a symbol is a member that is on and hidden, although another of its choice is visible. */
bool random_rules_is_stranded(const RandomRules *rules, int at, const int *values,
                              const bool *visible);

#endif
