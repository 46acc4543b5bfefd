/* Reasons for what goes wrong: broken rules, refused requests, and values that did not take. */
#ifndef INTERPRETER_REASONS_REFUSAL_H
#define INTERPRETER_REASONS_REFUSAL_H

#include "interpreter/reasons/citation.h"

/* A rule that does not hold. Beneath it is what froze or forced the values that break it. */
Reason refusal_of_conflict(const Explainer *explainer, Conflict conflict);

/* Why engine_check() failed, as a REASON_REFUSAL. Call it before rolling back. */
Reason refusal_of_transaction(const Explainer *explainer);

/* Why a request does not hold although it was not refused, as a REASON_SHORTFALL. */
Reason refusal_of_offer(const Explainer *explainer, const Request *request);

#endif
