/*
 * Values as other programs take them, in the same form whatever the language of the rules: a switch
 * is true, false or "m", a number is a number, and data that is switched off is false.
 */
#ifndef INTERPRETER_FILES_TYPED_H
#define INTERPRETER_FILES_TYPED_H

#include "common/json_writer.h"
#include "interpreter/reasons/clauses.h"

/* The symbol's value, which is n for any that is switched off. */
Value typed_value(const Engine *engine, SymbolId symbol);

/* By symbol: whether a build is told of it. */
const bool *typed_select(Arena *arena, const Engine *engine);

/* By symbol: whether its value is nobody's answer. */
const bool *typed_find_defaults(Arena *arena, const Engine *engine);

/* Returns false if the value is no whole number. That of a Kconfig number may be mere text. */
bool typed_number(const Rulebase *rulebase, SymbolId symbol, Value value, Number *number);

/* From the least legal number to the greatest. Both are NONE if the rules set no such bounds. */
Span typed_range(Arena *arena, const Engine *engine, SymbolId symbol);

void typed_add_value(const Rulebase *rulebase, SymbolId symbol, Value value, JsonWriter *json);
void typed_add_range(const Rulebase *rulebase, SymbolId symbol, Span range, JsonWriter *json);

/* One JSON object of all that a build is told, sorted by name. */
void typed_write_values(const Engine *engine, Buffer *out);

#endif
