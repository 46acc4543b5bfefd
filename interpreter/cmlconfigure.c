/* cmlconfigure: loads a rulebase, applies the settings, asks if it should, and saves. */
#include "common/model/rulebase_file.h"
#include "common/module.h"
#include "interpreter/command_line.h"
#include "interpreter/server/server.h"
#include "interpreter/ui/batch.h"

#include <unistd.h>

static bool only_inquires(const CommandLine *command)
{
    return command->list || command->why.count > 0;
}

static Mode choose_mode(const CommandLine *command)
{
    if (command->list)
        return MODE_BATCH;
    if (command->mode != MODE_UNSAID)
        return command->mode;
    return isatty(STDIN_FILENO) && !only_inquires(command) ? MODE_TTY : MODE_BATCH;
}

static Status serve(Session *session, const Settings *settings, Diagnostics *diagnostics)
{
    const char *problem;
    const ServerModule *server =
        module_load(diagnostics->arena, "server", "libjansson-dev", &problem);
    if (server)
        return server->run(session, settings, diagnostics);
    diagnostics_error(diagnostics, NOWHERE, "cannot start the server: %s", problem);
    return STATUS_FAILED;
}

static Status run(Arena *arena, const Arguments *arguments, Diagnostics *diagnostics)
{
    const char *path = command_line_rulebase(arguments, diagnostics);
    if (!path)
        return STATUS_USAGE;
    const Rulebase *rulebase = rulebase_load(arena, path, diagnostics);
    if (!rulebase)
        return STATUS_FAILED;
    CommandLine command = {0};
    if (!command_line_read(&command, rulebase, arguments, diagnostics))
        return STATUS_USAGE;
    diagnostics->unlimited = command.options.verbose;

    const Mode mode = choose_mode(&command);
    command.options.rulebase_path = path;
    command.options.durable = mode != MODE_BATCH || command.serves;
    Session *session = session_open(arena, rulebase, command.options);
    const Report *report = settings_apply(session, &command.settings);
    Status status = batch_print(session, report, diagnostics);
    /* A screen or a window would cover what was just printed, so it is given a copy. */
    Messages messages = {0};
    Diagnostics copying = diagnostics_recording(arena, &messages);
    if (mode == MODE_SCREEN || mode == MODE_WINDOW)
        batch_print(session, report, &copying);

    if (status == STATUS_DONE && only_inquires(&command))
        status = batch_inquire(session, command.list, &command.why, diagnostics);
    if (status != STATUS_DONE)
        return status;
    if (command.serves)
        return serve(session, &command.settings, diagnostics);
    if (mode != MODE_BATCH)
        return front_end_run(session, mode, &messages, diagnostics);
    if (only_inquires(&command) && destinations_are_empty(&command.options.destinations))
        return STATUS_DONE;
    return batch_save(session, diagnostics);
}

int main(int argc, char **argv)
{
    static const Program program = {"cmlconfigure", &command_line_usage, run};
    return program_main(&program, argc, argv);
}
