/* Parses CML2 declarations, in the paper's dialect and in that of version 2.3, freely mixed. */
#ifndef COMPILER_CML2_PARSER_H
#define COMPILER_CML2_PARSER_H

#include "compiler/cml2/ruleset.h"
#include "compiler/job.h"

/* After a syntax error it reports, skips to the next declaration, and goes on. */
Ruleset *cml2_parse(Job *job);

#endif
