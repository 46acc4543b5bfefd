#include "common/model/real.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool real_parse(const char *text, double *real)
{
    char *end;
    const double read = strtod(text, &end);
    if (end == text || text[strspn(text, "0123456789+-.eE")] || *end || !isfinite(read))
        return false;
    *real = read;
    return true;
}

const char *real_format(double real, char spelling[REAL_SIZE])
{
    enum { LEAST_PLAIN_EXPONENT = -4, GREATEST_PLAIN_EXPONENT = 15 };
    int decimals = 0;
    for (;; decimals++) {
        snprintf(spelling, REAL_SIZE, "%.*e", decimals, real);
        if (decimals == DBL_DECIMAL_DIG - 1 || strtod(spelling, NULL) == real)
            break;
    }
    const int exponent = (int)strtol(strchr(spelling, 'e') + 1, NULL, 10);
    if (exponent >= LEAST_PLAIN_EXPONENT && exponent <= GREATEST_PLAIN_EXPONENT)
        snprintf(spelling, REAL_SIZE, "%.*f", decimals > exponent ? decimals - exponent : 1, real);
    return spelling;
}
