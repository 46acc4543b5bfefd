#include "compiler/cml2/cml2.h"

#include "compiler/cml2/check.h"
#include "compiler/cml2/lower.h"
#include "compiler/cml2/parser.h"

Rulebase *cml2_compile(Job *job)
{
    Ruleset *ruleset = cml2_parse(job);
    /* With a file missing, most other complaints would be about what it holds. */
    if (ruleset->is_incomplete)
        return NULL;
    cml2_check(ruleset, job->diagnostics);
    return cml2_lower(ruleset, job->diagnostics);
}
