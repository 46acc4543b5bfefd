#include "interpreter/ui/front_end.h"

#include "common/module.h"
#include "interpreter/ui/dialogue.h"

typedef struct {
    const char *title;
    const char *module;
    const char *packages;
    Mode fallback;
} Face;

static const Face faces[] = {
    [MODE_WINDOW] = {"the window", "window", "tk-dev", MODE_SCREEN},
    [MODE_SCREEN] = {"the full screen", "screen", "libncurses-dev", MODE_TTY},
    [MODE_TTY] = {.title = "the line-by-line dialogue"},
};

Status front_end_run(Session *session, Mode mode, const char *messages, Diagnostics *diagnostics)
{
    Buffer notices = {.arena = session->arena};
    buffer_add(&notices, messages);
    for (const Face *face = &faces[mode]; face->module; face = &faces[face->fallback]) {
        Status status = STATUS_DONE;
        const char *problem = NULL;
        const FrontEnd *front_end =
            module_load(session->arena, face->module, face->packages, &problem);
        if (front_end)
            problem = front_end->run(
                desk_create(session, buffer_text(&notices), diagnostics->strict), &status);
        if (!problem)
            return status;
        const char *notice = string_format(session->arena, "cannot open %s: %s; using %s instead",
                                           face->title, problem, faces[face->fallback].title);
        diagnostics_note(diagnostics, NOWHERE, "%s", notice);
        buffer_format(&notices, "warning: %s\n", notice);
    }
    return dialogue_run(session, diagnostics);
}
