/* The files that a session saves. */
#ifndef INTERPRETER_SESSION_DESTINATIONS_H
#define INTERPRETER_SESSION_DESTINATIONS_H

#include "common/base.h"

typedef enum {
    DESTINATION_CONFIGURATION,
    DESTINATION_SECOND_CONFIGURATION, /* when both -s and -o are given */
    DESTINATION_MACROS,
    DESTINATION_MINIMAL,
    DESTINATION_JSON,
    DESTINATION_CMAKE,
    DESTINATION_VALUES,
    DESTINATION_MENUS,
    DESTINATION_COUNT,
} Destination;

typedef struct {
    const char *paths[DESTINATION_COUNT]; /* each may be NULL */
} Destinations;

bool destinations_are_empty(const Destinations *destinations);
bool destinations_include_stdout(const Destinations *destinations);

#endif
