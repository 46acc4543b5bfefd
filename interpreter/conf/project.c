#include "interpreter/conf/project.h"

#include <string.h>

#define LIKE_LINUX                                                                                 \
    "KCONFIG_CONFIG", true, true,                                                                  \
    {                                                                                              \
        STAMPS_FLAT, .has_rust = true                                                              \
    }

static const Project projects[] = {
    {"linux", LIKE_LINUX},
    {"linux-6.1", LIKE_LINUX},
    {"unknown", LIKE_LINUX},
    {"u-boot", "KCONFIG_CONFIG", true, false, {STAMPS_NESTED, .quotes_strings = true}},
    {"buildroot", "BR2_CONFIG", true, false, {STAMPS_NONE, .quotes_strings = true}},
};

const Project *project_of(const Rulebase *rulebase)
{
    static const Project other = {.config_variable = "KCONFIG_CONFIG"};
    const char *dialect = rulebase_name(rulebase, rulebase->heading.dialect);
    for (size_t at = 0; at < COUNT_OF(projects); at++)
        if (strcmp(projects[at].dialect, dialect) == 0)
            return &projects[at];
    return &other;
}
