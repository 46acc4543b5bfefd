/*
 * The JSON server: a request is one line, and so is its reply. cmlconfigure-serve(7) gives the
 * protocol, which is that of ESP-IDF's configuration server with some requests added.
 *
 * Every line gets exactly one reply, whatever it holds. This folder is the module "server", so that
 * only --serve loads a JSON library.
 */
#ifndef INTERPRETER_SERVER_SERVER_H
#define INTERPRETER_SERVER_SERVER_H

#include "interpreter/session/settings.h"

enum { LIMIT_REQUEST_SIZE = 16 << 20 };

typedef struct Server Server;

/*
 * Takes over a session that has applied `settings`, and closes it when a load replaces it. Warnings
 * go to `log` as well as into the replies.
 */
Server *server_create(Arena *arena, Session *session, const Settings *settings, Diagnostics *log);

/* Each appends one line. */
void server_greet(Server *server, Buffer *out);
void server_respond(Server *server, const Buffer *request, Buffer *out);

/* What the module exports. */
typedef struct {
    /* Serves standard input to its end. */
    Status (*run)(Session *session, const Settings *settings, Diagnostics *diagnostics);
} ServerModule;

#endif
