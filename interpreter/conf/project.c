#include "interpreter/conf/project.h"

#include "interpreter/conf/request.h"

#include <string.h>

#define LIKE_LINUX "KCONFIG_CONFIG", NULL, SYNCS_IF_MISSING, .form = {STAMPS_FLAT, .has_rust = true}

static const Project projects[] = {
    {"linux", LIKE_LINUX},
    {"linux-6.1", LIKE_LINUX},
    {"unknown", LIKE_LINUX},
    {"barebox", "KCONFIG_CONFIG", NULL, SYNCS_IF_MISSING,
     .form = {STAMPS_FLAT, .quotes_strings = true}},
    {"buildroot", "BR2_CONFIG", NULL, SYNCS_WHEN_ASKED,
     .form = {STAMPS_NONE, .quotes_strings = true}},
    {"busybox", NULL, NULL, SYNCS_ALWAYS, .form = {STAMPS_NONE, .watches_header = true},
     .is_early = true},
    {"coreboot", "KCONFIG_CONFIG", "KCONFIG_SPLITCONFIG", SYNCS_IF_MISSING,
     .form = {STAMPS_FLAT, .has_rust = true, .watches_header = true}, .allows_repeats = true},
    {"openwrt", "KCONFIG_CONFIG", NULL, SYNCS_NEVER, .fills_saved = true},
    {"u-boot", "KCONFIG_CONFIG", NULL, SYNCS_WHEN_ASKED,
     .form = {STAMPS_NESTED, .quotes_strings = true}},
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

const char *project_auto_conf(void)
{
    return conf_variable("KCONFIG_AUTOCONFIG", "include/config/auto.conf");
}

BuildPaths project_paths(Arena *arena, const Project *project)
{
    if (project->is_early)
        return (BuildPaths){project->form, .for_c = "include/autoconf.h",
                            .dependencies = ".kconfig.d"};
    const char *for_make = project_auto_conf();
    return (BuildPaths){
        project->form,
        for_make,
        .for_c = conf_variable("KCONFIG_AUTOHEADER", "include/generated/autoconf.h"),
        .for_rust = conf_variable("KCONFIG_RUSTCCFG", "include/generated/rustc_cfg"),
        .dependencies = string_format(arena, "%s.cmd", for_make),
        .stamp_folder = project->stamps_variable
                            ? conf_variable(project->stamps_variable, "include/config")
                            : source_path_beside(arena, for_make, ".")};
}
