/*
 * Turns the tables of a rulebase into the bytes of its sections, and back.
 *
 * Decoding trusts nothing. What it accepts has every index in range and every operand before its
 * user, so that no later code needs to check. Format 1 lacks the heading's last two fields, the
 * renames and the remarks.
 */
#ifndef COMMON_MODEL_SECTIONS_H
#define COMMON_MODEL_SECTIONS_H

#include "common/model/rulebase.h"
#include "common/model/wire.h"

void sections_put_core(Buffer *out, const Rulebase *rulebase);
void sections_get_core(Reader *reader, uint32_t format, Rulebase *rulebase);

void sections_put_details(Buffer *out, const Details *details);
void sections_get_details(Arena *arena, Reader *reader, uint32_t format, const Rulebase *rulebase,
                          Details *details);

#endif
