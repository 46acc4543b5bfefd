#include "interpreter/ui/window/browser.h"

#include "common/options.h"
#include "common/process.h"
#include "common/text.h"

#include <stdlib.h>
#include <string.h>

/* The presentertop's own choice, and then the classic sequence. */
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

static const char *substitute(Arena *arena, const char *word, const char *url, bool *has_url)
{
    Buffer out = {.arena = arena};
    for (const char *at = word; *at; at++) {
        const bool is_place = text_starts_with(at, "%s");
        buffer_append(&out, is_place ? url : at, is_place ? strlen(url) : 1);
        *has_url |= is_place;
        at += is_place || text_starts_with(at, "%%");
    }
    return buffer_text(&out);
}

pid_t browser_start(Arena *arena, const char *command, const char *url)
{
    const Strings words = options_split(arena, command);
    if (words.count == 0)
        return 0;
    const char **arguments = arena_new(arena, const char *, words.count + 2);
    bool has_url = false;
    for (uint32_t at = 0; at < words.count; at++)
        arguments[at] = substitute(arena, words.items[at], url, &has_url);
    if (!has_url)
        arguments[words.count] = url;

    /* Our standard output may be waiting for a configuration. */
    return process_start_detached(&(ProcessSetup){arguments, .output = REDIRECT_TO_ERRORS});
}

BrowserState browser_state(pid_t process)
{
    const Process browser = process_check_detached(process);
    if (browser.state == PROCESS_RUNNING)
        return BROWSER_RUNNING;
    return process_succeeded(&browser) ? BROWSER_SUCCEEDED : BROWSER_FAILED;
}
