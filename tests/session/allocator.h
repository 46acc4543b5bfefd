/* Stands between our code and malloc(), to count what is held and to fail on request. */
#ifndef TESTS_SESSION_ALLOCATOR_H
#define TESTS_SESSION_ALLOCATOR_H

#include "common/base.h"

/* Bytes that this thread has allocated and not freed. */
long allocator_held(void);

/* Lets so many more allocations of this thread succeed, and fails the rest. Negative: no limit. */
void allocator_allow(long count);

/* Whether one has failed since. */
bool allocator_has_failed(void);

#endif
