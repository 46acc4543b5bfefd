/* cf2compile: evaluates a CF2 configuration and writes out all or parts of it. */
#include "common/output.h"
#include "common/program.h"
#include "compiler/cf2/gpg.h"
#include "compiler/cf2/import.h"
#include "compiler/cf2/output_spec.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum {
    OPTION_OUTPUT = 1,
    OPTION_PRIVATE,
    OPTION_WARN,
    OPTION_DEBUG,
    OPTION_STRICT,
    OPTION_FUNCTION_PATH,
    OPTION_TOP,
    OPTION_PROJECT,
    OPTION_ASK_PASSWORD,
    OPTION_PASSWORD_COMMAND,
    OPTION_KEY_FILE,
    OPTION_SIGN,
    OPTION_GPG_HOME,
    OPTION_GPG_USER,
    OPTION_GPG_PASSPHRASE,
};

static const Option options[] = {
    {OPTION_OUTPUT, "o", "output", "FILE[:PATH]",
     "write .cf2, .json, .pl or .config; -.json is stdout"},
    {OPTION_PRIVATE, "p", "private", NULL, "write private resources too"},
    {OPTION_WARN, "W", NULL, "dup", "warn of duplicate assignments"},
    {OPTION_DEBUG, "D", NULL, "eval", "trace the evaluation"},
    {OPTION_STRICT, "", "strict", NULL, "treat warnings as errors"},
    {OPTION_FUNCTION_PATH, "F", "function-path", "FOLDERS", "where custom functions are"},
    {OPTION_TOP, "", "top", "FOLDER", "the current project (default: FILE's folder)"},
    {OPTION_PROJECT, "", "project", "NAME=FOLDER", "where import('NAME:...') looks"},
    {OPTION_ASK_PASSWORD, "P", "ask-password", NULL, "ask for the passwords of KeePass databases"},
    {OPTION_PASSWORD_COMMAND, "", "password-command", "COMMAND",
     "a command that prints the password of database $1"},
    {OPTION_KEY_FILE, "k", "key-file", "FILE", "a key file to try on KeePass databases"},
    {OPTION_SIGN, "S", "sign", NULL, "sign the output"},
    {OPTION_GPG_HOME, "", "gpghome", "FOLDER", "gpg's folder (default: ~/.gnupg)"},
    {OPTION_GPG_USER, "", "gpguser", "USER", "whose key signs"},
    {OPTION_GPG_PASSPHRASE, "", "gpgpass", "PHRASE", "the pass phrase of that key"},
};

static const Usage usage = {
    "[options] [FILE]", "Evaluates a CF2 configuration, from standard input if no file is given.",
    options, COUNT_OF(options)};

typedef struct {
    Settings settings;
    const char *input;
    ARRAY(OutputSpec) specs;
    bool sign;
} CommandLine;

static void add_folders(Arena *arena, Strings *folders, const char *list)
{
    for (size_t length; list && *list; list += length + (list[length] == ':'))
        if ((length = strcspn(list, ":")) > 0)
            array_push(arena, folders, arena_copy(arena, list, length));
}

static bool insist(bool holds, const char *complaint, const char *value, Diagnostics *diagnostics)
{
    if (!holds)
        diagnostics_error(diagnostics, NOWHERE, "%s, not '%s'", complaint, value);
    return holds;
}

static bool take_argument(CommandLine *given, const Argument *argument, Diagnostics *diagnostics)
{
    Arena *arena = diagnostics->arena;
    Settings *settings = &given->settings;
    const char *value = argument->value;
    bool *const flags[] = {[OPTION_PRIVATE] = &settings->show_private,
                           [OPTION_STRICT] = &diagnostics->strict,
                           [OPTION_ASK_PASSWORD] = &settings->ask_password,
                           [OPTION_SIGN] = &given->sign};
    const char **const texts[] = {[OPTION_TOP] = &settings->top,
                                  [OPTION_PASSWORD_COMMAND] = &settings->password_command,
                                  [OPTION_GPG_HOME] = &settings->gpg.home,
                                  [OPTION_GPG_USER] = &settings->gpg.user,
                                  [OPTION_GPG_PASSPHRASE] = &settings->gpg.passphrase};
    switch (argument->id) {
    case OPTION_OPERAND:
        if (!insist(!given->input, "only one file is compiled", value, diagnostics))
            return false;
        given->input = value;
        return true;
    case OPTION_OUTPUT:
        array_push(arena, &given->specs, (OutputSpec){0});
        return cf2_spec_parse(value, &array_last(&given->specs), diagnostics);
    case OPTION_WARN:
        settings->warn_of_duplicates = true;
        return insist(strcmp(value, "dup") == 0, "-W takes 'dup'", value, diagnostics);
    case OPTION_DEBUG:
        settings->trace = diagnostics->unlimited = true;
        return insist(strcmp(value, "eval") == 0, "-D takes 'eval'", value, diagnostics);
    case OPTION_FUNCTION_PATH:
        add_folders(arena, &settings->function_path, value);
        return true;
    case OPTION_KEY_FILE:
        array_push(arena, &settings->key_files, value);
        return true;
    case OPTION_PROJECT:
        array_push(arena, &settings->projects, value);
        return insist(*value != '=' && strchr(value, '='), "--project takes NAME=FOLDER", value,
                      diagnostics);
    default:
        if (value)
            *texts[argument->id] = value;
        else
            *flags[argument->id] = true;
        return true;
    }
}

static bool sign(const CommandLine *given, const OutputSpec *spec, Buffer *text,
                 Diagnostics *diagnostics)
{
    const char *problem = cf2_gpg_sign(&given->settings.gpg, text);
    if (problem)
        diagnostics_error(diagnostics, NOWHERE, "cannot sign %s: %s",
                          strcmp(spec->file, "-") == 0 ? "the output" : spec->file, problem);
    return !problem;
}

static bool compile(const CommandLine *given, Diagnostics *diagnostics)
{
    Compilation cf2 = cf2_compilation(diagnostics, given->settings);
    const Value *top = cf2_load(&cf2, given->input ? given->input : "-");
    if (!top)
        return false;
    Outputs outputs = {.arena = cf2.arena};
    bool written = true;
    array_each (const OutputSpec, spec, &given->specs) {
        Buffer *text = output_add(&outputs, spec->file);
        written &= cf2_spec_write(&cf2, top, spec, text, &outputs.secret);
        if (written && given->sign && diagnostics->errors == 0)
            written = sign(given, spec, text, diagnostics);
    }
    array_each (const char *const, input, &cf2.inputs)
        output_protect(&outputs, *input);
    array_each (const char *const, key_file, &given->settings.key_files)
        output_protect(&outputs, *key_file);
    return written && diagnostics->errors == 0 && output_commit(&outputs, diagnostics);
}

static Status run(Arena *arena, const Arguments *arguments, Diagnostics *diagnostics)
{
    const char *command = getenv("CF2_PASSWORD_COMMAND");
    CommandLine given = {.settings.password_command = command && *command ? command : NULL};
    add_folders(arena, &given.settings.import_path, getenv("CF2PATH"));
    array_each (const Argument, argument, arguments)
        if (!take_argument(&given, argument, diagnostics))
            return STATUS_USAGE;
    if (given.specs.count == 0)
        array_push(arena, &given.specs, (OutputSpec){"-", cf2_format_named("cf2"), ""});
    return compile(&given, diagnostics) ? STATUS_DONE : STATUS_FAILED;
}

/* Evaluation recurses as far as CF2_LIMIT_DEPTH, which can take more than the usual stack. */
static void deepen_stack(void)
{
    const rlim_t wanted = (rlim_t)CF2_LIMIT_DEPTH * 4096;
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < wanted) {
        limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
        setrlimit(RLIMIT_STACK, &limit);
    }
}

int main(int argc, char **argv)
{
    deepen_stack();
    return program_main(&(Program){"cf2compile", &usage, run}, argc, argv);
}
