/* Joins the server to standard input and output. */
#include "interpreter/server/server.h"

#include <errno.h>
#include <string.h>

/* Of a line that is too long, only enough is kept to show that. Returns false at the end. */
static bool read_line(Buffer *line)
{
    int byte;
    while ((byte = getchar()) != EOF && byte != '\n')
        if (line->count <= LIMIT_REQUEST_SIZE)
            buffer_put(line, (char)byte);
    return byte != EOF || (line->count > 0 && !ferror(stdin));
}

static bool send_line(const Buffer *line)
{
    return fwrite(line->items, 1, line->count, stdout) == line->count && fflush(stdout) == 0;
}

static Status run(Session *session, const Settings *settings, Diagnostics *diagnostics)
{
    Arena *arena = diagnostics->arena;
    diagnostics->unlimited = true;
    Server *server = server_create(arena, session, settings, diagnostics);
    Buffer reply = {.arena = arena_child(arena)};
    server_greet(server, &reply);
    while (send_line(&reply)) {
        arena_free(reply.arena);
        reply = (Buffer){.arena = arena_child(arena)};
        Buffer request = {.arena = reply.arena};
        if (!read_line(&request))
            break;
        server_respond(server, &request, &reply);
    }
    if (!ferror(stdin) && !ferror(stdout))
        return STATUS_DONE;
    diagnostics_error(diagnostics, NOWHERE, "cannot %s: %s",
                      ferror(stdin) ? "read standard input" : "write to standard output",
                      strerror(errno));
    return STATUS_FAILED;
}

const ServerModule server_module = {run};
