#include "compiler/cdl/cdl.h"
#include "compiler/cdl/model.h"

static Rulebase *compile(Job *job)
{
    Model model = {.job = job, .selection = selection_make(job)};
    if (job->diagnostics->errors > 0)
        return NULL;
    model_read(&model);
    model_check(&model);
    return model_lower(&model);
}

const CdlModule cdl_module = {compile};
