/* The inside of a cml_session, and the two ways in which the library's functions enter it. */
#ifndef INTERPRETER_LIBRARY_HANDLE_H
#define INTERPRETER_LIBRARY_HANDLE_H

#include "interpreter/library/cml.h"
#include "interpreter/session/session.h"

#include <locale.h>

struct cml_session {
    Arena *arena; /* the root of a tree */
    locale_t c_locale;
    Session *session; /* NULL if it failed to open */
    Indices symbols;  /* those that have names */

    Arena *turn; /* for the latest request and its report; NULL if there was no memory for that */
    Report report;
    Event complaint;     /* the report's only event, if the session was not even asked */
    const char *message; /* this and the next are made of the report when first wanted */
    const cml_reason *reasons;
};

typedef void HandleWork(cml_session *handle, void *context);

/* Runs work that leaves the report alone. Returns false if memory runs out. */
bool handle_read(cml_session *handle, HandleWork *work, void *context);

/* Runs work that sets the report, and returns its outcome. */
cml_status handle_request(cml_session *handle, HandleWork *work, void *context);

/* Makes the report one of failure. The text must last as long as the turn. */
void handle_complain(cml_session *handle, const char *text);

#endif
