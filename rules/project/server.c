/* Says how it was configured. */
#include "config.h"

#include <stdio.h>

int main(void)
{
#if defined(CONFIG_TLS)
    printf("listening on port %d, with TLS\n", CONFIG_PORT);
#elif defined(CONFIG_NETWORK)
    printf("listening on port %d\n", CONFIG_PORT);
#else
    puts("not listening");
#endif
    return 0;
}
