#include "interpreter/command_line.h"

#include "common/output.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEFCONFIG = 1,
    OUTPUT,
    MACROFILE,
    JSON,
    MINIMAL,
    WRITE,
    QUOTING,
    KEEP_OLD,
    LOAD,
    LOAD_FROZEN,
    LOAD_BASE,
    SET_FROZEN,
    SET,
    RESET,
    ALL,
    SEED,
    FIX,
    PLANS,
    AVOID,
    AS_IS,
    BATCH,
    TTY,
    SCREEN,
    WINDOW,
    SERVE,
    ONLY_NEW,
    SHOW_SUPPRESSED,
    BANNER,
    LIST,
    WHY,
    STRICT,
    IGNORE,
    DEBUG,
};

static const Option options[] = {
    {DEFCONFIG, "s", NULL, "FILE", "write the configuration"},
    {OUTPUT, "o", NULL, "FILE", "the same; with -s too, both files are written"},
    {MACROFILE, "h", NULL, "FILE", "write it as C macros (for CDL, a folder of headers)"},
    {JSON, "", "json", "FILE", "write the whole state as JSON"},
    {MINIMAL, "", "minimal", "FILE", "write only the answers needed to get it back"},
    {WRITE, "", "write", "KIND=FILE", "write it for other programs: cmake, values or menus"},
    {QUOTING, "", "quoting", "sh|make", "who includes a CML2 configuration (sh)"},
    {KEEP_OLD, "", "keep-old", NULL, "keep a configuration that is replaced, as FILE.old"},
    {LOAD, "i", NULL, "FILE", "load answers"},
    {LOAD_FROZEN, "I", NULL, "FILE", "load answers and freeze them"},
    {LOAD_BASE, "", "base", "FILE", "load answers that --minimal need not repeat"},
    {SET_FROZEN, "D", NULL, "NAME[=VALUE]", "set a symbol and freeze it"},
    {SET, "", "set", "NAME[=VALUE]", "set a symbol, as if answered"},
    {RESET, "", "reset", "NAME", "forget an answer, so that the default applies"},
    {ALL, "", "all", "HOW", "answer all that is still open: no, yes, mod or random"},
    {SEED, "", "seed", "N", "the seed for --all=random"},
    {FIX, "", "fix", NULL, "let a setting hold, disturbing as little as will do"},
    {PLANS, "", "plans", "N", "list up to N ways to let a setting hold, and apply none"},
    {AVOID, "", "avoid", "NAME", "let a plan change this symbol only as a last resort"},
    {AS_IS, "", "as-is", NULL, "deduce nothing, report conflicts, write anyway"},
    {BATCH, "b", NULL, NULL, "ask nothing (the default without a terminal)"},
    {TTY, "t", NULL, NULL, "ask line by line (the default on a terminal)"},
    {SCREEN, "c", NULL, NULL, "use the full screen"},
    {WINDOW, "xq", NULL, NULL, "open a window"},
    {SERVE, "", "serve", NULL, "answer JSON requests on standard input, one a line"},
    {ONLY_NEW, "", "new", NULL, "ask, or with -l list, only what the loaded files lack"},
    {SHOW_SUPPRESSED, "S", NULL, NULL, "show suppressed symbols too"},
    {BANNER, "B", NULL, "TEXT", "show this banner"},
    {LIST, "l", NULL, NULL, "print the menu map"},
    {WHY, "", "why", "NAME", "explain a symbol's value and visibility"},
    {STRICT, "", "strict", NULL, "treat warnings as errors"},
    {IGNORE, "", "ignore", "KIND,...", "give no warnings of these kinds"},
    {DEBUG, "dv", NULL, NULL, "say more, and cut no list short"},
};

const Usage command_line_usage = {
    "[options] [RULEBASE]",
    "Makes a configuration that obeys a rulebase (rules.out). Settings apply left to right.",
    options, COUNT_OF(options)};

const char *command_line_rulebase(const Arguments *arguments, Diagnostics *diagnostics)
{
    const char *path = NULL;
    array_each (const Argument, argument, arguments) {
        if (argument->id == OPTION_OPERAND && path) {
            diagnostics_error(diagnostics, NOWHERE,
                              "there can be only one rulebase, not both %s and %s", path,
                              argument->value);
            return NULL;
        }
        path = argument->id == OPTION_OPERAND ? argument->value : path;
    }
    return path ? path : "rules.out";
}

static bool take_fill(CommandLine *command, const char *how, Diagnostics *diagnostics)
{
    static const char *const names[] = {
        [FILL_NO] = "no", [FILL_YES] = "yes", [FILL_MOD] = "mod", [FILL_RANDOM] = "random"};
    for (Fill fill = 0; fill < COUNT_OF(names); fill++) {
        if (strcmp(how, names[fill]) == 0) {
            array_push(diagnostics->arena, &command->settings,
                       (Setting){SETTING_FILL, how, .fill = fill});
            return true;
        }
    }
    diagnostics_error(diagnostics, NOWHERE, "--all takes no, yes, mod or random, not '%s'", how);
    return false;
}

/* The later of -s and -o names the configuration, and the other a second copy of it. */
static void take_configuration(CommandLine *command, const Argument *argument)
{
    const char **paths = command->options.destinations.paths;
    if (command->last_output_option != argument->id)
        paths[DESTINATION_SECOND_CONFIGURATION] =
            command->last_output_option ? paths[DESTINATION_CONFIGURATION] : NULL;
    paths[DESTINATION_CONFIGURATION] = argument->value;
    command->last_output_option = argument->id;
}

static bool take_quoting(SessionOptions *session, const char *who, Diagnostics *diagnostics)
{
    session->for_make = strcmp(who, "make") == 0;
    if (session->for_make || strcmp(who, "sh") == 0)
        return true;
    diagnostics_error(diagnostics, NOWHERE, "--quoting takes sh or make, not '%s'", who);
    return false;
}

static bool take_output(Destinations *destinations, const char *wanted, Diagnostics *diagnostics)
{
    static const char *const kinds[DESTINATION_COUNT] = {[DESTINATION_CMAKE] = "cmake",
                                                         [DESTINATION_VALUES] = "values",
                                                         [DESTINATION_MENUS] = "menus"};
    const size_t length = strcspn(wanted, "=");
    for (Destination which = 0; which < DESTINATION_COUNT; which++) {
        if (kinds[which] && text_is(wanted, length, kinds[which]) && wanted[length] &&
            wanted[length + 1]) {
            destinations->paths[which] = wanted + length + 1;
            return true;
        }
    }
    diagnostics_error(diagnostics, NOWHERE,
                      "--write takes cmake=FILE, values=FILE or menus=FILE, not '%s'", wanted);
    return false;
}

static bool take_plan_count(SessionOptions *session, const char *text, Diagnostics *diagnostics)
{
    uint64_t count = 0;
    const bool valid = options_number("--plans", text, 1, LIMIT_PLANS, &count, diagnostics);
    session->plans_to_list = (uint32_t)count;
    return valid;
}

static bool take_ignored(SessionOptions *session, const char *list, Diagnostics *diagnostics)
{
    for (size_t length;; list += length + 1) {
        length = strcspn(list, ",");
        const WarningKind kind = warning_kind_find(list, length);
        if (kind == WARNING_NONE)
            break;
        session->ignored |= 1U << kind;
        if (!list[length])
            return true;
    }
    Buffer names = {.arena = diagnostics->arena};
    for (WarningKind kind = WARNING_NONE + 1; kind < WARNING_KIND_COUNT; kind++)
        buffer_format(&names, "%s%s", names.count > 0 ? ", " : "", warning_kind_names[kind]);
    diagnostics_error(diagnostics, NOWHERE, "there is no kind of warning '%.*s'; --ignore takes %s",
                      (int)strcspn(list, ","), list, buffer_text(&names));
    return false;
}

static bool take(CommandLine *command, const Argument *argument, Diagnostics *diagnostics)
{
    SessionOptions *session = &command->options;
    const char **paths = session->destinations.paths;
    const char **const texts[DEBUG + 1] = {[MACROFILE] = &paths[DESTINATION_MACROS],
                                           [JSON] = &paths[DESTINATION_JSON],
                                           [MINIMAL] = &paths[DESTINATION_MINIMAL],
                                           [BANNER] = &session->banner};
    bool *const switches[DEBUG + 1] = {[KEEP_OLD] = &session->keeps_old,
                                       [FIX] = &session->fixes,
                                       [AS_IS] = &session->as_is,
                                       [ONLY_NEW] = &session->only_new,
                                       [SHOW_SUPPRESSED] = &session->show_suppressed,
                                       [LIST] = &command->list,
                                       [SERVE] = &command->serves,
                                       [SEED] = &command->has_seed,
                                       [STRICT] = &session->strict,
                                       [DEBUG] = &session->verbose};
    static const Mode modes[DEBUG + 1] = {
        [BATCH] = MODE_BATCH, [TTY] = MODE_TTY, [SCREEN] = MODE_SCREEN, [WINDOW] = MODE_WINDOW};
    static const SettingKind settings[] = {
        [LOAD] = SETTING_LOAD,  [LOAD_FROZEN] = SETTING_LOAD_FROZEN, [SET_FROZEN] = SETTING_FREEZE,
        [SET] = SETTING_ANSWER, [LOAD_BASE] = SETTING_LOAD_BASE,     [RESET] = SETTING_RESET};
    const int id = argument->id;
    if (texts[id])
        *texts[id] = argument->value;
    if (switches[id])
        *switches[id] = true;
    if (modes[id] != MODE_UNSAID && command->mode != MODE_BATCH)
        command->mode = modes[id];
    if (id >= LOAD && id <= RESET)
        array_push(diagnostics->arena, &command->settings,
                   (Setting){.kind = settings[id], .text = argument->value});
    if (id == WHY)
        array_push(diagnostics->arena, &command->why, argument->value);
    if (id == AVOID)
        array_push(diagnostics->arena, &session->avoided, argument->value);
    if (id == IGNORE)
        return take_ignored(session, argument->value, diagnostics);
    if (id == PLANS)
        return take_plan_count(session, argument->value, diagnostics);
    if (id == DEFCONFIG || id == OUTPUT)
        take_configuration(command, argument);
    if (id == WRITE)
        return take_output(&session->destinations, argument->value, diagnostics);
    if (id == QUOTING)
        return take_quoting(session, argument->value, diagnostics);
    if (id == SEED)
        return options_number("--seed", argument->value, 0, UINT64_MAX, &command->seed,
                              diagnostics);
    return id != ALL || take_fill(command, argument->value, diagnostics);
}

static bool take_preset(CommandLine *command, const char *text, const char *origin,
                        Diagnostics *diagnostics)
{
    const Strings words = options_split(diagnostics->arena, text ? text : "");
    Arguments arguments = {0};
    bool valid = options_parse(&command_line_usage, &words, &arguments, diagnostics);
    for (uint32_t at = 0; valid && at < arguments.count; at++) {
        const Argument *argument = &arguments.items[at];
        if (argument->id <= OPTION_OPERAND)
            diagnostics_error(diagnostics, NOWHERE, "'%s' can stand only on the command line",
                              argument->value ? argument->value : "--help or --version");
        valid = argument->id > OPTION_OPERAND && take(command, argument, diagnostics);
    }
    if (!valid)
        diagnostics_note(diagnostics, NOWHERE, "that comes from %s", origin);
    command->last_output_option = 0; /* so that a later source of options replaces both files */
    return valid;
}

static bool only_inquires(const Arguments *arguments)
{
    array_each (const Argument, argument, arguments)
        if (argument->id == LIST || argument->id == WHY)
            return true;
    return false;
}

/* On the first run of `-i .config -o .config`, there is nothing to load yet. */
static bool is_also_saved(Arena *arena, const Setting *setting, const Destinations *destinations)
{
    static const Destination loadable[] = {DESTINATION_CONFIGURATION,
                                           DESTINATION_SECOND_CONFIGURATION, DESTINATION_MINIMAL};
    const bool is_file = setting->kind == SETTING_LOAD || setting->kind == SETTING_LOAD_FROZEN;
    for (size_t at = 0; at < COUNT_OF(loadable) && is_file && strcmp(setting->text, "-") != 0;
         at++) {
        const char *path = destinations->paths[loadable[at]];
        if (path && output_same_file(arena, setting->text, path))
            return true;
    }
    return false;
}

static bool loads(const Settings *settings, const char *path)
{
    array_each (const Setting, setting, settings)
        if (setting_is_file(setting) && (!path || strcmp(setting->text, path) == 0))
            return true;
    return false;
}

/* What keeps the options from going together, or NULL. */
static const char *find_contradiction(const CommandLine *command)
{
    const SessionOptions *session = &command->options;
    if (session->fixes && session->as_is)
        return "--fix and --as-is contradict each other";
    if (session->plans_to_list > 0 && session->as_is)
        return "--plans and --as-is contradict each other";
    if (command->list && session->only_new && !loads(&command->settings, NULL))
        return "-l --new lists what a file lacks; name one with -i";
    if (command->serves && (command->list || command->why.count > 0 || session->plans_to_list > 0))
        return "--serve prints only replies, so it cannot go with -l, --why or --plans";
    if (command->serves &&
        (loads(&command->settings, "-") || destinations_include_stdout(&session->destinations)))
        return "--serve needs standard input and output for itself, so no file can be '-'";
    return NULL;
}

bool command_line_read(CommandLine *command, const Rulebase *rulebase, const Arguments *arguments,
                       Diagnostics *diagnostics)
{
    if (!take_preset(command, rulebase_name(rulebase, rulebase->heading.options),
                     "the 'options' of the rules", diagnostics) ||
        !take_preset(command, getenv("CML2OPTIONS"), "CML2OPTIONS", diagnostics))
        return false;
    SessionOptions *session = &command->options;
    const Destinations presets = session->destinations;
    /* A mere question must not start a dialogue, or overwrite files that it did not name. */
    if (only_inquires(arguments)) {
        session->destinations = (Destinations){0};
        session->only_new = false;
        command->mode = MODE_UNSAID;
    }
    array_each (const Argument, argument, arguments)
        if (argument->id > OPTION_OPERAND && !take(command, argument, diagnostics))
            return false;
    array_each (Setting, setting, &command->settings) {
        setting->has_seed = command->has_seed;
        setting->seed = command->seed;
        setting->is_optional = is_also_saved(diagnostics->arena, setting, &session->destinations) ||
                               is_also_saved(diagnostics->arena, setting, &presets);
    }
    session->fixes &= session->plans_to_list == 0;
    const char *contradiction = find_contradiction(command);
    if (contradiction)
        diagnostics_error(diagnostics, NOWHERE, "%s", contradiction);
    return !contradiction;
}
