#ifndef CRYPTO_H
#define CRYPTO_H

const char *crypto_protocol(void);

#endif
