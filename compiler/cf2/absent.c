/* Stands in for each feature whose library was missing, and says which package it needs. */
#include "compiler/cf2/functions.h"
#include "compiler/cf2/gpg.h"
#include "compiler/cf2/keepass.h"
#include "compiler/cf2/regex.h"

#define NEEDS(feature, packages)                                                                   \
    "this cf2compile was built without " feature "; install " packages " and build it again"

#ifndef CML_HAVE_PCRE2
Regex *cf2_regex(Compilation *cf2, const char *pattern, Position at)
{
    (void)pattern;
    return cf2_error(cf2, at, NEEDS("regular expressions", "libpcre2-dev"));
}

bool cf2_regex_check(Compilation *cf2, const char *pattern, Position at)
{
    (void)cf2, (void)pattern, (void)at;
    return true;
}

uint32_t cf2_regex_group_count(const Regex *regex)
{
    (void)regex;
    return 0;
}

MatchResult cf2_regex_match(Compilation *cf2, const Regex *regex, const char *subject, Position at,
                            Captures *captures)
{
    (void)cf2, (void)regex, (void)subject, (void)at, (void)captures;
    return MATCH_FAILED;
}
#endif

#ifndef CML_HAVE_JANSSON
const Function *cf2_custom_function(Compilation *cf2, const char *name, const char *program,
                                    Position at)
{
    (void)name, (void)program;
    return cf2_error(cf2, at, NEEDS("custom functions", "libjansson-dev"));
}
#endif

#ifndef CML_HAVE_KEEPASS
const Value *cf2_keepass_import(Compilation *cf2, const char *path, const Buffer *bytes,
                                Position at)
{
    (void)path, (void)bytes;
    return cf2_error(cf2, at, NEEDS("KeePass imports", "libgcrypt20-dev and libexpat1-dev"));
}
#endif

#ifndef CML_HAVE_GPGME
void cf2_gpg_verify(Arena *arena, const GpgSettings *settings, const Clearsigned *clearsigned,
                    Signers *signers)
{
    (void)arena, (void)settings, (void)clearsigned;
    signers->problem = NEEDS("signatures", "libgpgme-dev");
}

const char *cf2_gpg_sign(const GpgSettings *settings, Buffer *text)
{
    (void)settings, (void)text;
    return NEEDS("signatures", "libgpgme-dev");
}
#endif
