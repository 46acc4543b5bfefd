/* CMake compiles this only if CONFIG_CRYPTO is on. */
#include "crypto.h"

const char *crypto_protocol(void)
{
    return "TLS";
}
