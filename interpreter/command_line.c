#include "interpreter/command_line.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEFCONFIG = 1,
    MACROFILE,
    JSON,
    MINIMAL,
    LOAD,
    LOAD_FROZEN,
    SET_FROZEN,
    SET,
    ALL,
    SEED,
    FIX,
    AS_IS,
    BATCH,
    TTY,
    SCREEN,
    WINDOW,
    ONLY_NEW,
    SHOW_SUPPRESSED,
    BANNER,
    LIST,
    WHY,
    STRICT,
    DEBUG,
};

static const Option options[] = {
    {DEFCONFIG, "so", NULL, "FILE", "write the configuration"},
    {MACROFILE, "h", NULL, "FILE", "write it as C macros (for CDL, a folder of headers)"},
    {JSON, "", "json", "FILE", "write the whole state as JSON"},
    {MINIMAL, "", "minimal", "FILE", "write only the answers needed to get it back"},
    {LOAD, "i", NULL, "FILE", "load answers"},
    {LOAD_FROZEN, "I", NULL, "FILE", "load answers and freeze them"},
    {SET_FROZEN, "D", NULL, "NAME[=VALUE]", "set a symbol and freeze it"},
    {SET, "", "set", "NAME[=VALUE]", "set a symbol, as if answered"},
    {ALL, "", "all", "HOW", "answer all that is still open: no, yes, mod or random"},
    {SEED, "", "seed", "N", "the seed for --all=random"},
    {FIX, "", "fix", NULL, "make the fewest other changes that let a setting hold"},
    {AS_IS, "", "as-is", NULL, "deduce nothing, report conflicts, write anyway"},
    {BATCH, "b", NULL, NULL, "ask nothing (the default without a terminal)"},
    {TTY, "t", NULL, NULL, "ask line by line (the default on a terminal)"},
    {SCREEN, "c", NULL, NULL, "use the full screen"},
    {WINDOW, "xq", NULL, NULL, "open a window"},
    {ONLY_NEW, "", "new", NULL, "ask only what the loaded files lack"},
    {SHOW_SUPPRESSED, "S", NULL, NULL, "show suppressed symbols too"},
    {BANNER, "B", NULL, "TEXT", "show this banner"},
    {LIST, "l", NULL, NULL, "print the menu map"},
    {WHY, "", "why", "NAME", "explain a symbol's value and visibility"},
    {STRICT, "", "strict", NULL, "treat warnings as errors"},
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
            array_push(diagnostics->arena, &command->steps, (Step){STEP_FILL, how, fill});
            return true;
        }
    }
    diagnostics_error(diagnostics, NOWHERE, "--all takes no, yes, mod or random, not '%s'", how);
    return false;
}

static bool take(CommandLine *command, const Argument *argument, Diagnostics *diagnostics)
{
    const char **const texts[DEBUG + 1] = {[DEFCONFIG] = &command->destinations.defconfig,
                                           [MACROFILE] = &command->destinations.macrofile,
                                           [JSON] = &command->destinations.json,
                                           [MINIMAL] = &command->destinations.minimal,
                                           [BANNER] = &command->banner};
    bool *const switches[DEBUG + 1] = {
        [FIX] = &command->fix,           [AS_IS] = &command->as_is,
        [ONLY_NEW] = &command->only_new, [SHOW_SUPPRESSED] = &command->show_suppressed,
        [LIST] = &command->list,         [SEED] = &command->has_seed,
        [STRICT] = &diagnostics->strict};
    static const Mode modes[DEBUG + 1] = {
        [BATCH] = MODE_BATCH, [TTY] = MODE_TTY, [SCREEN] = MODE_SCREEN, [WINDOW] = MODE_WINDOW};
    static const StepKind steps[] = {[LOAD] = STEP_LOAD,
                                     [LOAD_FROZEN] = STEP_LOAD_FROZEN,
                                     [SET_FROZEN] = STEP_SET_FROZEN,
                                     [SET] = STEP_SET};
    const int id = argument->id;
    if (texts[id])
        *texts[id] = argument->value;
    if (switches[id])
        *switches[id] = true;
    if (modes[id] != MODE_UNSAID && command->mode != MODE_BATCH)
        command->mode = modes[id];
    if (id >= LOAD && id <= SET)
        array_push(diagnostics->arena, &command->steps,
                   (Step){.kind = steps[id], .text = argument->value});
    if (id == WHY)
        array_push(diagnostics->arena, &command->why, argument->value);
    command->debug += id == DEBUG;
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
    return valid;
}

static bool only_inquires(const Arguments *arguments)
{
    array_each (const Argument, argument, arguments)
        if (argument->id == LIST || argument->id == WHY)
            return true;
    return false;
}

bool command_line_read(CommandLine *command, const Rulebase *rulebase, const Arguments *arguments,
                       Diagnostics *diagnostics)
{
    if (!take_preset(command, rulebase_name(rulebase, rulebase->heading.options),
                     "the 'options' of the rules", diagnostics) ||
        !take_preset(command, getenv("CML2OPTIONS"), "CML2OPTIONS", diagnostics))
        return false;
    command->preset_defconfig = command->destinations.defconfig;
    /* A mere question must not start a dialogue, or overwrite files that it did not name. */
    if (only_inquires(arguments)) {
        command->destinations = (Destinations){0};
        command->mode = MODE_UNSAID;
    }
    array_each (const Argument, argument, arguments)
        if (argument->id > OPTION_OPERAND && !take(command, argument, diagnostics))
            return false;
    if (command->fix && command->as_is)
        diagnostics_error(diagnostics, NOWHERE, "--fix and --as-is contradict each other");
    return !(command->fix && command->as_is);
}
