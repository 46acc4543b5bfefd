#include "interpreter/server/server.h"

#include "interpreter/server/answers.h"
#include "interpreter/server/requests.h"

#include <string.h>

enum { LATEST_VERSION = 3 };

Server *server_create(Arena *arena, Session *session, const Settings *settings, Diagnostics *log)
{
    session->options.keeps_idle_steps = true;
    Server *server = arena_new(arena, Server, 1);
    *server = (Server){arena,           session, session->options,
                       settings,        log,     mirror_create(arena, session->rulebase),
                       {.arena = arena}};
    return server;
}

static void add_warnings(const Rulebase *rulebase, JsonWriter *reply)
{
    json_begin_object(json_key(reply, "warnings"));
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Symbol *symbol = rulebase_symbol(rulebase, id);
        if (symbol->entry == NONE || symbol->flags & SYMBOL_ANONYMOUS)
            continue;
        const Caption *caption = rulebase_caption(rulebase, symbol->entry);
        if (caption->warning)
            json_put_string(json_key(reply, rulebase_name(rulebase, symbol->name)),
                            rulebase_prose(rulebase, caption->warning));
    }
    json_end(reply);
}

static JsonWriter begin_reply(Buffer *out, int64_t version)
{
    JsonWriter reply = {.out = out};
    json_begin_object(&reply);
    json_put_integer(json_key(&reply, "version"), version);
    return reply;
}

void server_greet(Server *server, Buffer *out)
{
    JsonWriter reply = begin_reply(out, LATEST_VERSION);
    mirror_update(server->mirror, server->session, LATEST_VERSION, &reply);
    add_warnings(server->session->rulebase, &reply);
    json_finish(&reply);
}

static void release_json(void *value)
{
    json_decref(value);
}

/* What is wrong with a line, where the JSON library would put it less clearly; or NULL. */
static const char *find_obvious_fault(const Buffer *line)
{
    _Static_assert(LIMIT_REQUEST_SIZE == 16 << 20, "the message states the limit");
    if (line->count > LIMIT_REQUEST_SIZE)
        return "this line passes the limit of 16 MiB";
    if (line->count == 0 || (line->count == 1 && line->items[0] == '\r'))
        return "this line is empty";
    return memchr(line->items, '\0', line->count) ? "this line has zero bytes in it; send UTF-8"
                                                  : NULL;
}

/* The object on a line, if it has a version. Otherwise makes an error, and returns NULL. */
static json_t *parse(Exchange *exchange, const Buffer *line, json_int_t *version)
{
    const char *fault = find_obvious_fault(line);
    if (fault) {
        exchange_error(exchange, "%s", fault);
        return NULL;
    }
    const size_t mark = line->count >= 3 && text_is(line->items, 3, "\ufeff") ? 3 : 0;
    json_error_t error;
    json_t *request = json_loadb(line->items + mark, line->count - mark,
                                 JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, &error);
    if (!request) {
        exchange_error(exchange, "this line cannot be read as JSON: column %d: %s%s", error.column,
                       *error.text ? error.text : "out of memory",
                       json_error_code(&error) == json_error_numeric_overflow
                           ? "; send so large a number as a string"
                           : "");
        return NULL;
    }
    arena_defer(exchange->arena, release_json, request);
    if (answers_read_integer(json_object_get(request, "version"), version))
        return request;
    exchange_error(exchange, "a request is an object with a number as its 'version'");
    return NULL;
}

static void add_list(JsonWriter *reply, const char *key, const JsonWriter *items)
{
    if (json_is_blank(items))
        return;
    json_begin_array(json_key(reply, key));
    json_put_fragment(reply, items);
    json_end(reply);
}

typedef struct {
    Server *server;
    const Buffer *line;
    Buffer *out;
} Turn;

static void take_turn(Arena *arena, void *context)
{
    const Turn *turn = context;
    Server *server = turn->server;
    Exchange exchange = {.server = server,
                         .arena = arena,
                         .version = LATEST_VERSION,
                         .errors = json_fragment(arena),
                         .events = json_fragment(arena),
                         .fields = json_fragment(arena)};
    json_int_t version;
    json_t *request = parse(&exchange, turn->line, &version);
    version = request ? version : LATEST_VERSION;
    if (version < 1 || version > LATEST_VERSION) {
        exchange_error(&exchange, "there is no version %" JSON_INTEGER_FORMAT "; use 1 to %d",
                       version, LATEST_VERSION);
    } else if (request) {
        exchange.version = (int)version;
        requests_serve(&exchange, request);
    }
    JsonWriter reply = begin_reply(turn->out, version);
    if (request)
        mirror_update(server->mirror, server->session, exchange.version, &reply);
    add_list(&reply, "error", &exchange.errors);
    add_list(&reply, "events", &exchange.events);
    json_put_fragment(&reply, &exchange.fields);
    json_finish(&reply);
}

/* A turn that is abandoned may have changed much and told nothing, so the next tells everything. */
void server_respond(Server *server, const Buffer *request, Buffer *out)
{
    const uint32_t start = out->count;
    Arena *arena = arena_child(out->arena);
    const char *failure = arena_try(arena, take_turn, &(Turn){server, request, out});
    arena_free(arena);
    if (!failure)
        return;
    mirror_forget(server->mirror);
    out->count = start;
    JsonWriter reply = begin_reply(out, LATEST_VERSION);
    json_begin_array(json_key(&reply, "error"));
    json_put_string(&reply, failure);
    json_finish(&reply);
}
