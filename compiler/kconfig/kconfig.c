#include "compiler/kconfig/kconfig.h"

#include "compiler/kconfig/lower.h"
#include "compiler/kconfig/parser.h"
#include "compiler/kconfig/structure.h"

Rulebase *kconfig_compile(Job *job)
{
    Tree *tree = kconfig_parse(job);
    if (!tree)
        return NULL;
    kconfig_find_structure(tree, job->diagnostics);
    return kconfig_lower(tree, job->diagnostics);
}
