#include "interpreter/ui/window/browser.h"

#include "common/options.h"
#include "common/text.h"

#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* The desktop's own choice, and then the classic sequence. */
static const char usual_browsers[] =
    "xdg-open:firefox:mozilla:netscape -remote openURL(%s):netscape:"
    "xterm -e lynx:xterm -e w3m";

static size_t count_of(char wanted, const char *text, size_t length)
{
    size_t count = 0;
    for (size_t at = 0; at < length; at++)
        count += text[at] == wanted;
    return count;
}

size_t browser_url_length(const char *text)
{
    if (!text_starts_with(text, "http://") && !text_starts_with(text, "https://") &&
        !text_starts_with(text, "ftp://"))
        return 0;
    size_t length = strcspn(text, " \n<>\"");

    /* What ends the sentence, or closes a bracket around the URL, is no part of it. */
    const size_t opened = count_of('(', text, length) + count_of('[', text, length);
    size_t closed = count_of(')', text, length) + count_of(']', text, length);
    for (;; length--) {
        if (strchr(")]", text[length - 1]) && closed > opened)
            closed--;
        else if (!strchr(".,;:!?'", text[length - 1]))
            return length;
    }
}

Strings browser_commands(Arena *arena)
{
    const char *list = getenv("BROWSER");
    Strings commands = {0};
    for (const char *at = list && *list ? list : usual_browsers; *at; at += *at == ':') {
        const size_t length = strcspn(at, ":");
        array_push(arena, &commands, arena_copy(arena, at, length));
        at += length;
    }
    return commands;
}

static char *substitute(Arena *arena, const char *word, const char *url, bool *has_url)
{
    Buffer out = {.arena = arena};
    for (const char *at = word; *at; at++) {
        const bool is_place = text_starts_with(at, "%s");
        buffer_append(&out, is_place ? url : at, is_place ? strlen(url) : 1);
        *has_url |= is_place;
        at += is_place || text_starts_with(at, "%%");
    }
    return arena_string(arena, buffer_text(&out));
}

pid_t browser_start(Arena *arena, const char *command, const char *url)
{
    const Strings words = options_split(arena, command);
    if (words.count == 0)
        return 0;
    char **arguments = arena_new(arena, char *, words.count + 2);
    bool has_url = false;
    for (uint32_t at = 0; at < words.count; at++)
        arguments[at] = substitute(arena, words.items[at], url, &has_url);
    if (!has_url)
        arguments[words.count] = arena_string(arena, url);

    /* Our standard output may be waiting for a configuration. */
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0)
        return 0;
    pid_t process;
    const bool has_started =
        posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO) == 0 &&
        posix_spawnp(&process, arguments[0], &actions, NULL, arguments, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    return has_started ? process : 0;
}

BrowserState browser_state(pid_t process)
{
    int status;
    const pid_t ended = process > 0 ? waitpid(process, &status, WNOHANG) : -1;
    if (ended == 0)
        return BROWSER_RUNNING;
    return ended > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 0 ? BROWSER_SUCCEEDED
                                                                      : BROWSER_FAILED;
}
