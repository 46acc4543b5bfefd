#include "interpreter/conf/request.h"

#include "interpreter/command_line.h"

#include <stdlib.h>
#include <string.h>

/* Above the ids of cmlconfigure's options, with which these share a table in CMLFLAGS. */
enum { FIRST_ID = 1000 };

enum {
    OLDASKCONFIG = FIRST_ID,
    OLDCONFIG,
    SYNCCONFIG,
    OLDDEFCONFIG,
    DEFCONFIG,
    SAVEDEFCONFIG,
    ALLNOCONFIG,
    ALLYESCONFIG,
    ALLMODCONFIG,
    ALLDEFCONFIG,
    RANDCONFIG,
    LISTNEWCONFIG,
    HELPNEWCONFIG,
    YES2MODCONFIG,
    MOD2YESCONFIG,
    MOD2NOCONFIG,
    MENUCONFIG,
    XCONFIG,
    TTYCONFIG,
    COMPILE,
    SILENT,
    READ,
    WRITE,
    RULEBASE,
    REPROBE, /* from here on, they may stand in CMLFLAGS too */
    JOBS,
    FOR_COMPILER,
    DIALECT = FOR_COMPILER,
    FUNCTIONS,
    RENAMES,
    FATAL_RECURSIVE,
    NO_SHELL,
};

static const Option options[] = {
    {OLDASKCONFIG, "", "oldaskconfig", NULL, "ask every question (the default)"},
    {OLDCONFIG, "o", "oldconfig", NULL, "ask the new questions"},
    {SYNCCONFIG, "", "syncconfig", NULL, "the same, and update the files that the build reads"},
    {SYNCCONFIG, "", "silentoldconfig", NULL, "its older name"},
    {OLDDEFCONFIG, "", "olddefconfig", NULL, "give new symbols their defaults"},
    {OLDDEFCONFIG, "", "oldnoconfig", NULL, "its older name"},
    {DEFCONFIG, "D", "defconfig", "FILE", "start from that file"},
    {SAVEDEFCONFIG, "", "savedefconfig", "FILE", "write the minimal configuration there"},
    {ALLNOCONFIG, "n", "allnoconfig", NULL, "answer n to all"},
    {ALLYESCONFIG, "y", "allyesconfig", NULL, "answer y to all"},
    {ALLMODCONFIG, "m", "allmodconfig", NULL, "answer m, or else y"},
    {ALLDEFCONFIG, "d", "alldefconfig", NULL, "take every default"},
    {RANDCONFIG, "", "randconfig", NULL, "answer at random"},
    {LISTNEWCONFIG, "", "listnewconfig", NULL, "list the new symbols"},
    {HELPNEWCONFIG, "", "helpnewconfig", NULL, "print their help"},
    {YES2MODCONFIG, "", "yes2modconfig", NULL, "turn y into m where it can be"},
    {MOD2YESCONFIG, "", "mod2yesconfig", NULL, "turn m into y"},
    {MOD2NOCONFIG, "", "mod2noconfig", NULL, "turn m into n"},
    {MENUCONFIG, "", "menuconfig", NULL, "open the full screen of cmlconfigure"},
    {XCONFIG, "", "xconfig", NULL, "open its window"},
    {TTYCONFIG, "", "ttyconfig", NULL, "start its line-by-line dialogue"},
    {COMPILE, "", "compile", NULL, "only bring the rulebase up to date"},
    {SILENT, "s", "silent", NULL, "do not say which files are read and written"},
    {READ, "r", NULL, "FILE", "read that configuration; -r KCONFIG alone is --randconfig"},
    {WRITE, "w", NULL, "FILE", "write the configuration there"},
    {RULEBASE, "", "rulebase", "FILE", "keep the rulebase there"},
    {REPROBE, "", "reprobe", NULL, "run all the commands of the rules afresh"},
    {JOBS, "j", NULL, "N", "run them N at a time"},
    {DIALECT, "", "dialect", "NAME", "as for cmlcompile"},
    {FUNCTIONS, "", "functions", "FILE", "likewise"},
    {RENAMES, "", "renames", "FILE", "likewise"},
    {FATAL_RECURSIVE, "", "fatalrecursive", NULL, "likewise"},
    {NO_SHELL, "", "no-shell", NULL, "likewise"},
};

const Usage conf_usage = {"[options] [MODE] KCONFIG [-- CMLCONFIGURE-OPTIONS]",
                          "Takes the place of the kernel's conf.", options, COUNT_OF(options)};

#define FILLS(how, file)                                                                           \
    START_SEED, .seed_file = (file), .has_setting = true,                                          \
                .setting = {SETTING_FILL_REGARDLESS, .fill = (how)}
#define REPLACES(old, new)                                                                         \
    .has_setting = true, .setting = {SETTING_REPLACE, .from = (old), .to = (new)}

static const ConfMode modes[] = {
    [OLDASKCONFIG - FIRST_ID] = {.asking = ASK_ALL},
    [OLDCONFIG - FIRST_ID] = {.asking = ASK_NEW},
    [SYNCCONFIG - FIRST_ID] = {.asking = ASK_NEW, .ending = END_SYNC},
    [OLDDEFCONFIG - FIRST_ID] = {.start = START_SAVED},
    [DEFCONFIG - FIRST_ID] = {.start = START_NAMED},
    [SAVEDEFCONFIG - FIRST_ID] = {.ending = END_MINIMAL},
    [ALLNOCONFIG - FIRST_ID] = {FILLS(FILL_NO, "allno.config")},
    [ALLYESCONFIG - FIRST_ID] = {FILLS(FILL_YES, "allyes.config")},
    [ALLMODCONFIG - FIRST_ID] = {FILLS(FILL_MOD, "allmod.config")},
    [ALLDEFCONFIG - FIRST_ID] = {START_SEED, .seed_file = "alldef.config"},
    [RANDCONFIG - FIRST_ID] = {FILLS(FILL_RANDOM, "allrandom.config")},
    [LISTNEWCONFIG - FIRST_ID] = {.ending = END_LIST_NEW},
    [HELPNEWCONFIG - FIRST_ID] = {.ending = END_EXPLAIN_NEW},
    [YES2MODCONFIG - FIRST_ID] = {REPLACES(VALUE_Y, VALUE_M)},
    [MOD2YESCONFIG - FIRST_ID] = {REPLACES(VALUE_M, VALUE_Y)},
    [MOD2NOCONFIG - FIRST_ID] = {REPLACES(VALUE_M, VALUE_N)},
    [MENUCONFIG - FIRST_ID] = {.ending = END_HAND_OVER, .front_end = "-c"},
    [XCONFIG - FIRST_ID] = {.ending = END_HAND_OVER, .front_end = "-x"},
    [TTYCONFIG - FIRST_ID] = {.ending = END_HAND_OVER, .front_end = "-t"},
    [COMPILE - FIRST_ID] = {.ending = END_COMPILED},
};

const char *conf_variable(const char *name, const char *otherwise)
{
    const char *value = name ? getenv(name) : NULL;
    return value && *value ? value : otherwise;
}

/* Spells an argument as words again, for another program. */
static void add_words(Arena *arena, Strings *words, const Usage *usage, const Argument *argument)
{
    const Option *option = usage->options;
    while (option->id != argument->id)
        option++;
    array_push(arena, words,
               option->name ? string_format(arena, "--%s", option->name)
                            : string_format(arena, "-%c", *option->letters));
    if (argument->value)
        array_push(arena, words, argument->value);
}

static void take(Arena *arena, ConfRequest *request, const Argument *argument)
{
    if (argument->id < FIRST_ID) {
        array_push(arena, &request->flags, *argument);
        add_words(arena, &request->flag_words, &command_line_usage, argument);
    } else if (argument->id >= FOR_COMPILER) {
        add_words(arena, &request->compiler_words, &conf_usage, argument);
    } else if (argument->id <= COMPILE) {
        request->mode = &modes[argument->id - FIRST_ID];
        request->mode_file = argument->value;
        request->names_mode = true;
    }
    request->is_silent |= argument->id == SILENT || argument->id == SYNCCONFIG;
    request->reprobes |= argument->id == REPROBE;
    request->input = argument->id == READ ? argument->value : request->input;
    request->output = argument->id == WRITE ? argument->value : request->output;
    request->jobs = argument->id == JOBS ? argument->value : request->jobs;
    request->rulebase = argument->id == RULEBASE ? argument->value : request->rulebase;
}

static bool take_flags(ConfRequest *request, const Strings *words, const char *origin,
                       Diagnostics *diagnostics)
{
    Arena *arena = diagnostics->arena;
    ARRAY(Option) table = {0};
    for (size_t at = 0; at < command_line_usage.option_count; at++)
        array_push(arena, &table, command_line_usage.options[at]);
    for (size_t at = 0; at < COUNT_OF(options); at++)
        if (options[at].id >= REPROBE)
            array_push(arena, &table, options[at]);
    Arguments arguments = {0};
    bool valid =
        options_parse(&(Usage){"", "", table.items, table.count}, words, &arguments, diagnostics);
    for (uint32_t at = 0; valid && at < arguments.count; at++) {
        const Argument *argument = &arguments.items[at];
        valid = argument->id > OPTION_OPERAND;
        if (valid)
            take(arena, request, argument);
        else
            diagnostics_error(diagnostics, NOWHERE, "'%s' is not an option for configuring",
                              argument->value ? argument->value : "--help or --version");
    }
    if (!valid)
        diagnostics_note(diagnostics, NOWHERE, "that comes from %s", origin);
    return valid;
}

bool conf_request_read(ConfRequest *request, const Arguments *arguments, Diagnostics *diagnostics)
{
    Arena *arena = diagnostics->arena;
    *request = (ConfRequest){&modes[0], .jobs = conf_variable("CML_JOBS", NULL)};
    const Strings flags = options_split(arena, conf_variable("CMLFLAGS", ""));
    if (!take_flags(request, &flags, "CMLFLAGS", diagnostics))
        return false;
    Strings rest = {0};
    array_each (const Argument, argument, arguments) {
        if (argument->id != OPTION_OPERAND)
            take(arena, request, argument);
        else if (request->rules)
            array_push(arena, &rest, argument->value);
        else
            request->rules = argument->value;
    }
    /* OpenWrt's -r takes a file, and BusyBox's does not. */
    if (!request->rules && request->input && !request->names_mode) {
        request->rules = request->input;
        request->input = NULL;
        take(arena, request, &(Argument){RANDCONFIG, NULL});
    }
    if (!request->rules)
        diagnostics_error(diagnostics, NOWHERE, "name the top file of the rules, such as Kconfig");
    return request->rules && take_flags(request, &rest, "after the name of the rules", diagnostics);
}

void conf_request_take_as_early(ConfRequest *request)
{
    if (request->is_silent && !request->names_mode)
        request->mode = &modes[SYNCCONFIG - FIRST_ID];
}
