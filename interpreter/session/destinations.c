#include "interpreter/session/destinations.h"

#include <string.h>

bool destinations_are_empty(const Destinations *destinations)
{
    for (Destination which = 0; which < DESTINATION_COUNT; which++)
        if (destinations->paths[which])
            return false;
    return true;
}

bool destinations_include_stdout(const Destinations *destinations)
{
    for (Destination which = 0; which < DESTINATION_COUNT; which++)
        if (destinations->paths[which] && strcmp(destinations->paths[which], "-") == 0)
            return true;
    return false;
}
