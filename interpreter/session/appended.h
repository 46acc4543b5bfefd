/*
 * Tells the lines that were appended to a saved file, as merge_config.sh appends a fragment, from
 * those that were saved. The first kind are wishes; the second are only how things stood.
 */
#ifndef INTERPRETER_SESSION_APPENDED_H
#define INTERPRETER_SESSION_APPENDED_H

#include "interpreter/session/state.h"

/*
 * The first item that may have been appended: the one that would be saved last, or else the last
 * derived value that is right, since other tools list those in an order of their own.
 */
const Item *appended_first(const Session *session, const Items *items);

/*
 * The saved lines that are lost, although nobody's answer is: the member that an appended line
 * replaces in its choice, and values that the rules had forced.
 */
Items appended_supersedes(const Session *session, const Items *items);

#endif
