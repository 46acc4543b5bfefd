/* Fills in the templates of phrases.h. */
#ifndef INTERPRETER_REASONS_TEMPLATE_H
#define INTERPRETER_REASONS_TEMPLATE_H

#include "interpreter/reasons/reason.h"

/* The template that words a reason. */
const char *template_of(const Reason *reason);

const char *template_fill(Arena *arena, const Rulebase *rulebase, const char *template,
                          const Reason *reason);

#endif
