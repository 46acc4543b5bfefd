#include "compiler/kconfig/kconfig.h"

#include "compiler/kconfig/check.h"
#include "compiler/kconfig/lower.h"
#include "compiler/kconfig/parser.h"
#include "compiler/kconfig/recognize.h"
#include "compiler/kconfig/simplify.h"
#include "compiler/kconfig/structure.h"

Rulebase *kconfig_compile(Job *job)
{
    Tree *tree = arena_new(job->arena, Tree, 1);
    const bool is_whole = kconfig_parse(job, tree);
    if (is_whole)
        kconfig_find_structure(tree, job->diagnostics);
    if (!job->dialect && tree->has_older_forms)
        tree->dialect = kconfig_recognize_older(tree->dialect);
    if (!job->dialect)
        kconfig_announce(tree->dialect, tree->has_python_forms, job->diagnostics);
    if (!is_whole)
        return NULL;
    kconfig_check(tree, job->diagnostics);
    kconfig_simplify(tree);
    return kconfig_lower(tree, job->inputs, job->diagnostics);
}
