/*
 * Sends each line of the input to the server. Each must get one line of JSON, and a client that
 * gathers the replies must know all that a new one would be told.
 */
#include "interpreter/server/exchange.h"
#include "tests/fuzz/exercise.h"
#include "tests/fuzz/subjects.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static const char *const parts[] = {"values", "visible", "ranges", "defaults"};

static json_t *parse(const Buffer *reply)
{
    json_t *object = json_loadb(reply->items, reply->count,
                                JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, NULL);
    if (!json_is_object(object) || memchr(reply->items, '\n', reply->count) != &array_last(reply))
        abort();
    return object;
}

/* Returns the version of the reply. */
static double exchange(Server *server, const char *line, size_t length, json_t *known)
{
    Buffer request = {.arena = server->arena};
    Buffer reply = {.arena = server->arena};
    buffer_append(&request, line, length);
    server_respond(server, &request, &reply);
    json_t *news = parse(&reply);
    const double version = json_number_value(json_object_get(news, "version"));
    for (size_t at = 0; at < COUNT_OF(parts); at++)
        json_object_update(json_object_get(known, parts[at]), json_object_get(news, parts[at]));
    json_decref(news);
    return version;
}

static json_t *greeting_of(Server *server)
{
    Buffer greeting = {.arena = server->arena};
    mirror_forget(server->mirror);
    server_greet(server, &greeting);
    return parse(&greeting);
}

static void check_knowledge(Server *server, json_t *known)
{
    static const char nothing[] = "{\"version\": 3}";
    exchange(server, nothing, strlen(nothing), known);
    json_t *whole = greeting_of(server);
    for (size_t part = 0; part < COUNT_OF(parts); part++) {
        json_t *truth = json_object_get(whole, parts[part]);
        const json_t *belief = json_object_get(known, parts[part]);
        for (void *at = json_object_iter(truth); at; at = json_object_iter_next(truth, at))
            if (!json_equal(json_object_iter_value(at),
                            json_object_get(belief, json_object_iter_key(at))))
                abort();
    }
    json_decref(whole);
}

static void run(Arena *arena, void *context)
{
    const Input *input = context;
    const char *text = arena_copy(arena, (const char *)input->data, input->size);
    /* No file that is loaded or saved may lie outside the folder. */
    if (strchr(text, '/') || strstr(text, "002f") || strstr(text, "002F"))
        return;
    const Rulebase *rulebase = subject_rulebase(arena, input->size % SUBJECT_COUNT);
    exercise_in_empty_folder(arena);
    Diagnostics log = diagnostics_into(&(Buffer){.arena = arena});
    Server *server = server_create(arena, session_open(arena, rulebase, (SessionOptions){0}),
                                   &(Settings){0}, &log);
    json_t *known = greeting_of(server);
    bool has_gaps = false; /* version 1 does not tell of visibility */
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, "\n");
        has_gaps |= exchange(server, text, length, known) == 1;
    }
    if (!has_gaps)
        check_knowledge(server, known);
    json_decref(known);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena_guard(run, &(Input){data, size});
    return 0;
}
