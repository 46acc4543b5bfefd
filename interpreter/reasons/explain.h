/* Explanations: a symbol's value and visibility, each traced back to the answers behind it. */
#ifndef INTERPRETER_REASONS_EXPLAIN_H
#define INTERPRETER_REASONS_EXPLAIN_H

#include "interpreter/reasons/citation.h"

/* A REASON_EXPLANATION. Beneath each reason in it is one for each of its grounds. */
Reason explain_symbol(const Explainer *explainer, SymbolId symbol);

#endif
