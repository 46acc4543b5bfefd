/* Says how it was configured. */
#include "config.h"
#include "crypto.h"

#include <stdio.h>

int main(void)
{
#if defined(CONFIG_TLS)
    printf("listening on port %d, with %s\n", CONFIG_PORT, crypto_protocol());
#elif defined(CONFIG_NETWORK)
    printf("listening on port %d\n", CONFIG_PORT);
#else
    puts("not listening");
#endif
    return 0;
}
