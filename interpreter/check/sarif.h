/* Findings in SARIF 2.1.0, which code review tools show beside the lines of a patch. */
#ifndef INTERPRETER_CHECK_SARIF_H
#define INTERPRETER_CHECK_SARIF_H

#include "interpreter/check/findings.h"

void sarif_write(const Findings *findings, bool was_interrupted, Buffer *out);

#endif
