/* The findings that need no solver: what the compiler noted of the rules as it read them. */
#ifndef INTERPRETER_CHECK_REMARKS_H
#define INTERPRETER_CHECK_REMARKS_H

#include "interpreter/check/ledger.h"

/* One finding for each name that none of the rulebases defines, at its first use in the paths. */
void remarks_check_names(Ledger *ledger);

void remarks_check_ignored(Ledger *ledger);

#endif
