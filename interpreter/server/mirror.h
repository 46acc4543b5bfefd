/*
 * What the client has been told, so that a reply holds only what has changed. The present state is
 * compared as a whole, so nothing that a request does can be missed.
 */
#ifndef INTERPRETER_SERVER_MIRROR_H
#define INTERPRETER_SERVER_MIRROR_H

#include "common/json_writer.h"
#include "interpreter/session/session.h"

typedef struct Mirror Mirror;

/* One in which nothing has been told yet. */
Mirror *mirror_create(Arena *arena, const Rulebase *rulebase);

/* Makes the next update tell everything again. It needs no memory. */
void mirror_forget(Mirror *mirror);

/* Adds the members that the version of the protocol has. */
void mirror_update(Mirror *mirror, const Session *session, int version, JsonWriter *reply);

#endif
