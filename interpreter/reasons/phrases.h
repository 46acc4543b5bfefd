/*
 * The words for each kind of reason and citation, as templates. A `%` and a letter stand for:
 *
 *     s  the reason's NAME=value    o  its other's NAME=value    t  its text
 *     v  the reason's value         w  its other's value         r  the rule that it cites
 *     n  the rule's symbol          a  the rule's ancestor       q  the rule as it was written
 *     f  the rule's NAME=value      c  the rule, as a choice     e  the rule's own explanation
 *     g  the grounds                p  what a plan is for        k  how many settings are beneath
 *     u  the clause, as a cause     l  the settings beneath      i  the trigger's NAME=value
 *     x  how many side effects there are
 *
 * A part in braces is left out if anything in it is missing.
 */
#ifndef INTERPRETER_REASONS_PHRASES_H
#define INTERPRETER_REASONS_PHRASES_H

#include "interpreter/reasons/reason.h"

typedef struct {
    const char *name; /* for programs */
    const char *words;
} Phrase;

typedef struct {
    const char *name;     /* for programs */
    const char *in_list;  /* goes before the clause in a list of a symbol's rules */
    const char *as_cause; /* a template, as is the next */
    const char *as_rule;
} ClausePhrases;

extern const Phrase reason_phrases[REASON_KIND_COUNT];
extern const char *const citation_phrases[CITATION_KIND_COUNT];
extern const ClausePhrases clause_phrases[CLAUSE_KIND_COUNT];

#endif
