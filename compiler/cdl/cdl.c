#include "compiler/cdl/cdl.h"

#include "common/module.h"

Rulebase *cdl_compile(Job *job)
{
    const char *problem;
    const CdlModule *module = module_load(job->arena, "cdl", "tcl-dev", &problem);
    if (module)
        return module->compile(job);
    diagnostics_error(job->diagnostics, NOWHERE, "cannot compile CDL: %s", problem);
    return NULL;
}
