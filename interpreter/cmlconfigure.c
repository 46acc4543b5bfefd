/* cmlconfigure: loads a rulebase, applies the settings, asks if it should, and saves. */
#include "common/model/rulebase_file.h"
#include "interpreter/settings.h"
#include "interpreter/ui/front_end.h"
#include "interpreter/ui/map.h"

#include <unistd.h>

static bool only_inquires(const CommandLine *command)
{
    return command->list || command->why.count > 0;
}

static Status answer_inquiries(Session *session, const CommandLine *command,
                               Diagnostics *diagnostics)
{
    Buffer text = {.arena = session->arena};
    if (command->list)
        map_write(session->rulebase, command->debug > 0, &text);
    array_each (const char *const, name, &command->why) {
        const SymbolId symbol = session_find(session, *name, diagnostics);
        if (symbol == NONE)
            return STATUS_FAILED;
        buffer_add(&text, text.count > 0 ? "\n" : "");
        explain_why(&session->explainer, symbol, &text);
    }
    program_print(session->arena, buffer_text(&text));
    return STATUS_DONE;
}

static Status run_batch(Session *session, const CommandLine *command, Diagnostics *diagnostics)
{
    const bool has_nowhere = destinations_are_empty(&session->destinations);
    if (has_nowhere && only_inquires(command))
        return STATUS_DONE;
    const Status status = session_save(session, &session->destinations, diagnostics);
    if (has_nowhere && status == STATUS_DONE)
        diagnostics_note(diagnostics, NOWHERE,
                         "nothing was written; -s FILE saves the configuration");
    return status;
}

static Mode choose_mode(const CommandLine *command)
{
    if (command->list)
        return MODE_BATCH;
    if (command->mode != MODE_UNSAID)
        return command->mode;
    return isatty(STDIN_FILENO) && !only_inquires(command) ? MODE_TTY : MODE_BATCH;
}

/* A screen or a window would cover what the settings have to say, so it is given a copy. */
static Status apply_settings(Session *session, const CommandLine *command, Buffer *messages,
                             Diagnostics *diagnostics)
{
    const Mode mode = choose_mode(command);
    if (mode != MODE_SCREEN && mode != MODE_WINDOW)
        return settings_apply(session, command, diagnostics);
    Diagnostics copying = diagnostics_into(messages);
    copying.strict = diagnostics->strict;
    copying.unlimited = diagnostics->unlimited;
    const Status status = settings_apply(session, command, &copying);
    fputs(buffer_text(messages), diagnostics->stream);
    return status;
}

static Status run_front_end(Session *session, const CommandLine *command, const char *messages,
                            Diagnostics *diagnostics)
{
    const Mode mode = choose_mode(command);
    if (mode == MODE_BATCH)
        return run_batch(session, command, diagnostics);
    engine_forget_steps(session->engine);
    return front_end_run(session, mode, messages, diagnostics);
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

    Session *session = session_create(arena, rulebase, command.as_is);
    session->destinations = command.destinations;
    session->banner = command.banner ? command.banner : session->banner;
    session->show_suppressed = command.show_suppressed;
    session->fixes = command.fix;
    session->only_new = command.only_new;
    session->verbose = diagnostics->unlimited = command.debug > 0;

    Buffer messages = {.arena = arena};
    Status status = apply_settings(session, &command, &messages, diagnostics);
    if (status == STATUS_DONE)
        status = answer_inquiries(session, &command, diagnostics);
    if (status == STATUS_DONE)
        status = run_front_end(session, &command, buffer_text(&messages), diagnostics);
    return status;
}

int main(int argc, char **argv)
{
    static const Program program = {"cmlconfigure", &command_line_usage, run};
    return program_main(&program, argc, argv);
}
