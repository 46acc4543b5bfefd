#include "interpreter/conf/project.h"

#include "common/kconfig/dialect.h"
#include "interpreter/conf/request.h"

const Project *project_of(const Rulebase *rulebase)
{
    return dialect_project(rulebase_name(rulebase, rulebase->heading.dialect));
}

const char *project_configuration(const Project *project)
{
    static const char usual[] = ".config";
    if (project->is_early)
        return usual;
    return conf_variable(project->config_variable ? project->config_variable : "KCONFIG_CONFIG",
                         usual);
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
