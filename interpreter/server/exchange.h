/* The inside of the server: its state, and one request with the reply that it is gathering. */
#ifndef INTERPRETER_SERVER_EXCHANGE_H
#define INTERPRETER_SERVER_EXCHANGE_H

#include "interpreter/server/mirror.h"
#include "interpreter/server/server.h"

struct Server {
    Arena *arena;
    Session *session;
    SessionOptions options; /* as the command line gave them, like the next */
    const Settings *settings;
    Diagnostics *log;
    Mirror *mirror;
    Buffer last_path; /* that was loaded or saved; empty if none has been */
};

typedef struct {
    Server *server;
    Arena *arena;
    int version;
    JsonWriter errors; /* this and the next are fragments: the items of lists */
    JsonWriter events;
    JsonWriter fields; /* a fragment too: further members of the reply */
    bool has_planned;
} Exchange;

void exchange_error(Exchange *exchange, const char *format, ...) PRINTF_LIKE(2, 3);

/* Passes a report on, with a sentence for each error. Returns whether the call was done. */
bool exchange_relay(Exchange *exchange, const Report *report);

/* The same, but the reasons of one kind become the list `key` of the reply. */
bool exchange_relay_list(Exchange *exchange, const Report *report, ReasonKind kind,
                         const char *key);

#endif
