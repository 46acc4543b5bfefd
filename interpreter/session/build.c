#include "interpreter/session/build.h"

#include "interpreter/files/build_files.h"
#include "interpreter/session/call.h"

typedef struct {
    const BuildPaths *paths;
    bool writes;
} BuildArguments;

static Outcome change_files(Session *session, const void *arguments)
{
    const BuildArguments *given = arguments;
    Messages messages = {0};
    Diagnostics diagnostics = diagnostics_recording(session->state->scratch, &messages);
    const bool done =
        build_files_outdate(given->paths, &diagnostics) &&
        (!given->writes || build_files_write(session->engine, given->paths, &diagnostics));
    array_each (const Message, message, &messages)
        call_message(session, message->severity, message->position, "%s", message->text);
    return done ? OUTCOME_DONE : OUTCOME_FAILED;
}

const Report *build_outdate(Session *session, const BuildPaths *paths)
{
    return call_run(session, change_files, &(BuildArguments){paths, false});
}

const Report *build_update(Session *session, const BuildPaths *paths)
{
    return call_run(session, change_files, &(BuildArguments){paths, true});
}

bool build_loaded_exactly(const Session *session)
{
    return session->state->record.is_exact;
}

const Indices *build_unmet_lines(const Session *session)
{
    return &session->state->record.unmet;
}
