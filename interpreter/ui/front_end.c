#include "interpreter/ui/front_end.h"

#include "common/module.h"
#include "interpreter/ui/tty/dialogue.h"

typedef struct {
    const char *title;
    const char *module;
    const char *packages;
    Mode fallback;
} FrontEndEntry;

static const FrontEndEntry front_ends[] = {
    [MODE_WINDOW] = {"the window", "window", "tk-dev", MODE_SCREEN},
    [MODE_SCREEN] = {"the full screen", "screen", "libncurses-dev", MODE_TTY},
    [MODE_TTY] = {.title = "the line-by-line dialogue"},
};

Status front_end_run(Session *session, Mode mode, Messages *messages, Diagnostics *diagnostics)
{
    Arena *arena = diagnostics->arena;
    for (const FrontEndEntry *wanted = &front_ends[mode]; wanted->module;
         wanted = &front_ends[wanted->fallback]) {
        Status status = STATUS_DONE;
        const char *problem = NULL;
        const FrontEnd *front_end = module_load(arena, wanted->module, wanted->packages, &problem);
        if (front_end)
            problem = front_end->run(presenter_create(session, messages), &status);
        if (!problem)
            return status;
        const char *notice =
            string_format(arena, "cannot open %s: %s; using %s instead", wanted->title, problem,
                          front_ends[wanted->fallback].title);
        diagnostics_note(diagnostics, NOWHERE, "%s", notice);
        array_push(arena, messages, (Message){SEVERITY_WARNING, NOWHERE, notice});
    }
    return dialogue_run(session, diagnostics);
}
