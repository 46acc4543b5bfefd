#include "interpreter/conf/start.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* A file that is there but cannot be read counts as found, so that loading says what is wrong. */
static bool is_there(const char *path)
{
    return access(path, F_OK) == 0 || (errno != ENOENT && errno != ENOTDIR);
}

/* The file in the working folder, or else in the source tree; NULL if it is in neither. */
static const char *find_file(Arena *arena, const char *name)
{
    const char *tree = conf_variable("srctree", NULL);
    if (is_there(name))
        return name;
    const char *path = tree && *name != '/' ? string_format(arena, "%s/%s", tree, name) : NULL;
    return path && is_there(path) ? path : NULL;
}

static void find_saved(Arena *arena, Beginning *beginning, const char *name)
{
    beginning->loaded = find_file(arena, name);
    const Strings list = options_split(arena, conf_variable("KCONFIG_DEFCONFIG_LIST", ""));
    for (uint32_t at = 0; at < list.count && !beginning->loaded; at++) {
        const char *path = find_file(arena, list.items[at]);
        beginning->is_fallback = path && access(path, R_OK) == 0;
        beginning->loaded = beginning->is_fallback ? path : NULL;
    }
}

static bool find_named(Beginning *beginning, const char *name, const char *why,
                       Diagnostics *diagnostics)
{
    beginning->loaded = find_file(diagnostics->arena, name);
    if (!beginning->loaded)
        diagnostics_error(diagnostics, NOWHERE, "cannot find %s%s", name, why);
    return beginning->loaded != NULL;
}

static bool find_seed(Beginning *beginning, const ConfMode *mode, const Project *project,
                      Diagnostics *diagnostics)
{
    static const char why[] = ", which KCONFIG_ALLCONFIG asks for";
    const char *name = getenv("KCONFIG_ALLCONFIG");
    if (project->is_early ? !mode->has_setting : !name)
        return true;
    if (name && *name && strcmp(name, "1") != 0)
        return find_named(beginning, name, why, diagnostics);
    beginning->loaded = find_file(diagnostics->arena, mode->seed_file);
    if (!beginning->loaded)
        beginning->loaded = find_file(diagnostics->arena, "all.config");
    if (beginning->loaded || project->is_early)
        return true;
    diagnostics_error(diagnostics, NOWHERE, "cannot find %s or all.config%s", mode->seed_file, why);
    return false;
}

bool start_find(Beginning *beginning, const ConfRequest *request, const Project *project,
                Diagnostics *diagnostics)
{
    const ConfMode *mode = request->mode;
    const char *usual = project_configuration(project);
    *beginning = (Beginning){.configuration = request->output ? request->output : usual};
    if (mode->start == START_NAMED)
        return find_named(beginning, request->mode_file, "", diagnostics);
    if (request->input)
        return find_named(beginning, request->input, "", diagnostics);
    if (mode->start == START_SEED && !project->fills_saved)
        return find_seed(beginning, mode, project, diagnostics);
    /* Such a project's makefile leaves it to conf to stop a build that is not configured. */
    if (mode->ending == END_SYNC && project->is_early)
        return find_named(beginning, usual, "; make one first, as with 'make defconfig'",
                          diagnostics);
    find_saved(diagnostics->arena, beginning, usual);
    return true;
}

/* KCONFIG_PROBABILITY is ON, TRIT_Y:TRIT_M or BOOL_Y:TRIT_Y:TRIT_M. */
static bool read_odds(const char *text, Odds *odds)
{
    enum { MOST_PARTS = 3, WHOLE = 100 };
    uint32_t parts[MOST_PARTS] = {0};
    uint32_t count = 0;
    for (char *end;; text = end + 1) {
        const unsigned long part = strtoul(text, &end, 10);
        if (!text_is_digit(*text) || part > WHOLE || count == MOST_PARTS || (*end && *end != ':'))
            return false;
        parts[count++] = (uint32_t)part;
        if (!*end)
            break;
    }
    if (count == 1)
        *odds = (Odds){parts[0], parts[0] - parts[0] / 2, parts[0] / 2};
    else if (count == 2)
        *odds = (Odds){parts[0] + parts[1], parts[0], parts[1]};
    else
        *odds = (Odds){parts[0], parts[1], parts[2]};
    return odds->trit_yes + odds->trit_mod <= WHOLE;
}

static bool prepare_chance(Setting *setting, const CommandLine *flags, Diagnostics *diagnostics)
{
    const char *seed = conf_variable("KCONFIG_SEED", NULL);
    const char *odds = conf_variable("KCONFIG_PROBABILITY", NULL);
    char *end = NULL;
    setting->has_seed = true;
    setting->seed = seed ? strtoull(seed, &end, 0) : 0;
    if (seed && *end)
        diagnostics_warning(diagnostics, NOWHERE, "KCONFIG_SEED is not a number: '%s'", seed);
    if (!seed || *end)
        setting->seed = (uint32_t)time(NULL) ^ (uint32_t)getpid() << 16;
    if (flags->has_seed)
        setting->seed = flags->seed;
    if (!odds)
        return true;
    Odds *read = arena_new(diagnostics->arena, Odds, 1);
    setting->odds = read;
    if (read_odds(odds, read))
        return true;
    diagnostics_error(
        diagnostics, NOWHERE,
        "KCONFIG_PROBABILITY takes up to three percentages, such as 10:25:25, with no "
        "more than 100 for y and m together; not '%s'",
        odds);
    return false;
}

bool start_plan(Beginning *beginning, const ConfRequest *request, const CommandLine *flags,
                Diagnostics *diagnostics)
{
    Arena *arena = diagnostics->arena;
    if (beginning->loaded)
        array_push(arena, &beginning->settings, (Setting){SETTING_LOAD, .text = beginning->loaded});
    Setting setting = request->mode->setting;
    beginning->is_random = setting.fill == FILL_RANDOM;
    if (beginning->is_random && !prepare_chance(&setting, flags, diagnostics))
        return false;
    beginning->seed = setting.seed;
    if (request->mode->has_setting)
        array_push(arena, &beginning->settings, setting);
    /* A front end applies the flags itself. */
    if (request->mode->ending != END_HAND_OVER)
        array_each (const Setting, flag, &flags->settings)
            array_push(arena, &beginning->settings, *flag);
    return true;
}
