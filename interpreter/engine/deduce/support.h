/*
 * Making a deduction: first its support is gathered, and then its value is bound.
 *
 * A premise is a node with its value, and with its basis: the latest binding that the value needs.
 * It holds while both stay as they are. A basis is older than the deduction, so deductions cannot
 * keep one another alive in a circle, however large the formulas between them are.
 */
#ifndef INTERPRETER_ENGINE_DEDUCE_SUPPORT_H
#define INTERPRETER_ENGINE_DEDUCE_SUPPORT_H

#include "interpreter/engine/state.h"

void support_begin(Engine *engine);

/* Adds a premise; or a node whose changes only call for a review. Constants are left out. */
void support_add(Engine *engine, NodeId node);
void support_watch(Engine *engine, NodeId node);

/* Adds a constant of forcing. Of several reasons for its value, only a firm one made it that. */
void support_add_firm(Engine *engine, NodeId root);

/* Binds a symbol, value, rule, firmness and cause, with what has been gathered. */
void support_bind(Engine *engine, Binding deduction);

/* Replaces a binding by a revision with what has been gathered. What rests on it is undisturbed. */
void support_revise(Engine *engine, const Binding *old, Binding revision);

/*
 * Of several ways to mend a rule, to leave things as they were is no guess at what the user wants.
 * Binds the questions behind a formula to their old values, and returns whether any could be.
 */
bool support_keep_values(Engine *engine, RuleId rule, NodeId formula);

bool support_holds(const Engine *engine, const Binding *deduction);

/* Whether `a` has the better claim to keep its value: it is firmer, or else bound later. */
bool support_outranks(const Engine *engine, SymbolId a, SymbolId b);

#endif
