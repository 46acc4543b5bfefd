/* Why a symbol has just changed. That is often not why it has its value, but what has ceased. */
#ifndef INTERPRETER_REASONS_CHANGE_H
#define INTERPRETER_REASONS_CHANGE_H

#include "interpreter/reasons/citation.h"

/* For one of the changes of the latest transaction, undo or redo. */
Reason change_cause(const Explainer *explainer, const Change *change);

#endif
