/* Small fixed rule sets, for the targets whose input is not rules: CML2, and some Kconfig. */
#ifndef TESTS_FUZZ_SUBJECTS_H
#define TESTS_FUZZ_SUBJECTS_H

#include "common/model/rulebase.h"

enum { SUBJECT_COUNT = 5 };

Rulebase *subject_rulebase(Arena *arena, size_t which);

#endif
