/*
 * The immediate reasons for a symbol's value, or for its being hidden. Each lists its grounds, so
 * that explain.h can follow a chain of them back to the answers.
 */
#ifndef INTERPRETER_REASONS_CAUSES_H
#define INTERPRETER_REASONS_CAUSES_H

#include "interpreter/reasons/citation.h"

/* Adds at least one reason. The first, with those after it that are joint, is enough. */
void causes_of_value(const Explainer *explainer, SymbolId symbol, Reasons *reasons);

/* That first reason alone. */
Reason causes_chief(const Explainer *explainer, SymbolId symbol);

/* Adds the default that applies, with the value that it would give, if that is not the symbol's. */
void causes_of_default(const Explainer *explainer, SymbolId symbol, Reasons *reasons);

/* Adds the clauses that could switch a symbol on. Returns how many more there are than it adds. */
uint32_t causes_dormant(const Explainer *explainer, SymbolId symbol, Reasons *reasons);

/* Adds the dependencies of a selected symbol whose values are below `least`. */
void causes_of_unmet_dependency(const Explainer *explainer, SymbolId symbol, Value least,
                                Reasons *reasons);

/* Adds the guards that hide a question, or the dependencies that another symbol lacks. */
void causes_of_invisibility(const Explainer *explainer, SymbolId symbol, Reasons *reasons);

/* Adds the guards of one entry whose values are below `least`. */
void causes_of_hiding_entry(const Explainer *explainer, EntryId entry, Value least,
                            Reasons *reasons);

/*
 * Adds at least one reason why a symbol does not have the value that was asked for. For one that is
 * no question, the clauses that could give it that value follow.
 */
void causes_against(const Explainer *explainer, SymbolId symbol, Value wanted, Reasons *reasons);

#endif
