/*
 * Keeps the lines of loaded files until it is known whether they took effect. A later file or
 * setting may supply just what an earlier line lacked, so they are judged only when all are in.
 */
#ifndef INTERPRETER_SESSION_LOADED_H
#define INTERPRETER_SESSION_LOADED_H

#include "interpreter/session/state.h"

/* Keeps the latest commit's requests that come from a file. */
void loaded_add_offers(Session *session);

/* Notes which symbols a file had, once all its offers since `first_offer` are in. */
void loaded_remember(Session *session, const Items *items, uint32_t first_offer, bool is_frozen);

/* Takes the symbols that the latest commit set or changed out of the judgement. */
void loaded_excuse(Session *session);

/* Warns of each line that did not take effect, and forgets them all. */
void loaded_judge(Session *session);

#endif
