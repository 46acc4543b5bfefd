#include "interpreter/ui/screen/screen.h"

#include "interpreter/ui/front_end.h"

static void take_turns(Screen *screen, Arena *arena)
{
    while (!screen->is_finished) {
        screen->turn = arena_child(arena);
        const bool is_usable = draw_screen(screen);
        refresh();
        search_prepare(screen->presenter->session);
        const KeyPress event = terminal_read();
        if (event.key == PRESS_HANG_UP) {
            screen->is_finished = true;
            screen->status = STATUS_FAILED;
        } else if (event.key != PRESS_NOTHING && is_usable) {
            keys_handle(screen, event);
        }
        arena_free(screen->turn);
    }
}

static const char *run(Presenter *presenter, Status *status)
{
    const Session *session = presenter->session;
    Arena *arena = arena_child(session->arena);
    const char *problem = terminal_open(arena);
    if (problem) {
        problem = arena_string(session->arena, problem);
    } else {
        Screen screen = {.presenter = presenter,
                         .list = &screen.menu,
                         .tops = arena_new(arena, uint32_t, outline_size(session->rulebase)),
                         .query = field_create(arena, ""),
                         .shows_report = true};
        canvas_prepare();
        list_fill(&screen.menu, presenter, NULL, NONE);
        if (session->options.only_new)
            action_list_new(&screen);
        take_turns(&screen, arena);
        *status = screen.status;
    }
    arena_free(arena);
    return problem;
}

const FrontEnd screen_module = {run};
