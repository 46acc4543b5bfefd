#include "interpreter/server/storage.h"

#include <string.h>

/* A copy, since the last path may be about to change. NULL if there is none. */
static const char *path_or_last(const Exchange *exchange, const char *path)
{
    Buffer *last = &exchange->server->last_path;
    return path || last->count == 0 ? path : arena_string(exchange->arena, buffer_text(last));
}

static void remember(Server *server, const char *path)
{
    array_reserve(server->arena, &server->last_path, strlen(path) + 1);
    server->last_path.count = 0;
    buffer_add(&server->last_path, path);
}

/* The file replaces every answer on the command line, but for the bases and the frozen. */
static Settings settings_with(Arena *arena, const Settings *given, const char *path)
{
    Settings settings = {0};
    array_each (const Setting, setting, given)
        if (setting->kind == SETTING_LOAD_BASE)
            array_push(arena, &settings, *setting);
    array_push(arena, &settings, (Setting){SETTING_LOAD, .text = path});
    array_each (const Setting, setting, given)
        if (setting->kind == SETTING_FREEZE || setting->kind == SETTING_LOAD_FROZEN)
            array_push(arena, &settings, *setting);
    return settings;
}

/* Whichever session is not wanted in the end is closed, even if the request is abandoned. */
static void close_spare(void *spare)
{
    if (*(Session **)spare)
        session_close(*(Session **)spare);
}

/* Only in a new session is it sure that nothing of the old answers lingers. */
bool storage_load(Exchange *exchange, const char *path)
{
    Server *server = exchange->server;
    path = path_or_last(exchange, path);
    const Settings settings =
        path ? settings_with(exchange->arena, server->settings, path) : *server->settings;
    Session **spare = arena_new(exchange->arena, Session *, 1);
    arena_defer(exchange->arena, close_spare, spare);
    Session *fresh = *spare =
        session_open(server->arena, server->session->rulebase, server->options);
    fresh->options.replaced = server->session->engine;
    const Report *report = settings_apply(fresh, &settings);
    fresh->options.replaced = NULL;
    if (!exchange_relay(exchange, report))
        return false;
    if (path)
        remember(server, path);
    *spare = server->session;
    server->session = fresh;
    return true;
}

static const char *last_loaded_at_start(const Settings *settings)
{
    const char *path = NULL;
    array_each (const Setting, setting, settings)
        path = setting->kind == SETTING_LOAD ? setting->text : path;
    return path;
}

void storage_save(Exchange *exchange, const char *path)
{
    Server *server = exchange->server;
    Destinations to = server->options.destinations;
    path = path_or_last(exchange, path);
    if (!path)
        path = destinations_are_empty(&to) ? last_loaded_at_start(server->settings)
                                           : to.paths[DESTINATION_CONFIGURATION];
    to.paths[DESTINATION_CONFIGURATION] = path;
    if (destinations_are_empty(&to)) {
        exchange_error(exchange, "there is no file to save to yet; name one");
        return;
    }
    if (exchange_relay(exchange, session_save_to(server->session, &to)) && path)
        remember(server, path);
}
