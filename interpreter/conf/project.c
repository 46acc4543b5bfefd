#include "interpreter/conf/project.h"

#include "interpreter/conf/request.h"

#include <string.h>

#define LIKE_LINUX                                                                                 \
    SYNCS_IF_MISSING, {STAMPS_FLAT, .has_rust = true}, .config_variable = "KCONFIG_CONFIG"

static const Project projects[] = {
    {"linux", LIKE_LINUX},
    {"linux-6.1", LIKE_LINUX},
    {"unknown", LIKE_LINUX},
    {"barebox",
     SYNCS_IF_MISSING,
     {STAMPS_FLAT, .quotes_strings = true},
     .config_variable = "KCONFIG_CONFIG"},
    {"buildroot",
     SYNCS_WHEN_ASKED,
     {STAMPS_NONE, .quotes_strings = true},
     .config_variable = "BR2_CONFIG"},
    {"busybox", SYNCS_ALWAYS, {STAMPS_NONE, .watches_header = true}, .is_early = true},
    {"coreboot",
     SYNCS_IF_MISSING,
     {STAMPS_FLAT, .has_rust = true, .watches_header = true},
     .config_variable = "KCONFIG_CONFIG",
     .stamps_variable = "KCONFIG_SPLITCONFIG",
     .allows_repeats = true},
    {"openwrt", SYNCS_NEVER, .config_variable = "KCONFIG_CONFIG", .fills_saved = true},
    {"u-boot",
     SYNCS_WHEN_ASKED,
     {STAMPS_NESTED, .quotes_strings = true},
     .config_variable = "KCONFIG_CONFIG"},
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
