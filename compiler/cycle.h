/* Reports a cycle among symbols, citing the rule behind each of its links. */
#ifndef COMPILER_CYCLE_H
#define COMPILER_CYCLE_H

#include "compiler/builder.h"

/* Each symbol of `ring` reads the next, and the last reads the first. */
void cycle_report(const Builder *builder, const Indices *ring, Severity severity,
                  Diagnostics *diagnostics);

#endif
