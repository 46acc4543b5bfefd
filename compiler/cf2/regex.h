/*
 * Regular expressions, through PCRE2. Each pattern is compiled once, and a match that backtracks
 * without end is stopped. No message quotes a pattern or a subject, as either may be secret.
 */
#ifndef COMPILER_CF2_REGEX_H
#define COMPILER_CF2_REGEX_H

#include "compiler/cf2/evaluate.h"

typedef struct Regex Regex;

typedef enum { MATCH_FAILED, MATCH_NO_MATCH, MATCH_MATCH } MatchResult;

Regex *cf2_regex(Compilation *cf2, const char *pattern, Position at);

/* Whether the pattern can be a value. Without PCRE2 any can, though none can be matched. */
bool cf2_regex_check(Compilation *cf2, const char *pattern, Position at);

uint32_t cf2_regex_group_count(const Regex *regex);

/* If there is a match, fills in the groups of `captures`, unless that is NULL. */
MatchResult cf2_regex_match(Compilation *cf2, const Regex *regex, const char *subject, Position at,
                            Captures *captures);

#endif
