/*
 * Makes a loaded file lose as little as it can. Deduction and offers.h settle each conflict as it
 * comes, which can cost several lines to save one. Any better outcome must keep some line that this
 * one loses, so the search insists on each such line in turn.
 */
#ifndef INTERPRETER_ENGINE_LOSSES_H
#define INTERPRETER_ENGINE_LOSSES_H

#include "interpreter/engine/state.h"

/* The engine holds an attempt without conflicts, and is left with one that is no worse. */
void losses_minimize(Engine *engine);

#endif
