#include "compiler/language.h"

#include "compiler/cdl/cdl.h"
#include "compiler/cml2/cml2.h"
#include "compiler/kconfig/kconfig.h"

#include <fnmatch.h>
#include <string.h>

enum { LONGEST_NAME = 256 };

/* The first is the language of every other file. A pattern in lower case matches any case. */
static const LanguageEntry languages[] = {
    {"cml2", "CML2", cml2_compile, {"*.cml", "*.rules"}, {"symbols", "start ", "derive "}},
    {"cdl", "CDL", cdl_compile, {"*.cdl", "ecos.db"}, {"cdl_package ", "cdl_option ", "package "}},
    {"kconfig",
     "Kconfig",
     kconfig_compile,
     {"Kconfig*", "Config.in*", "kconfig", "kconfig.*", "*.kconfig"},
     {"config ", "menuconfig ", "mainmenu ", "endmenu"}},
};

const LanguageEntry *language_named(const char *name, Diagnostics *diagnostics)
{
    for (size_t at = 0; at < COUNT_OF(languages); at++)
        if (strcmp(languages[at].name, name) == 0)
            return &languages[at];
    diagnostics_error(diagnostics, NOWHERE, "--language takes cml2, kconfig or cdl, not '%s'",
                      name);
    return NULL;
}

const LanguageEntry *language_of_file(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    char lowered[LONGEST_NAME] = "";
    for (size_t at = 0; name[at] && at + 1 < sizeof lowered; at++)
        lowered[at] = (char)(text_is_letter(name[at]) ? name[at] | ('a' ^ 'A') : name[at]);
    for (size_t at = 0; at < COUNT_OF(languages); at++)
        for (const char *const *pattern = languages[at].patterns; *pattern; pattern++)
            if (fnmatch(*pattern, name, 0) == 0 || fnmatch(*pattern, lowered, 0) == 0)
                return &languages[at];
    return &languages[0];
}

static size_t count_telltales(const LanguageEntry *language, const char *text)
{
    size_t count = 0;
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line = text_skip_spaces(line + (*line == '\n'));
        for (size_t at = 0; at < COUNT_OF(language->telltales); at++)
            count += language->telltales[at] && text_starts_with(line, language->telltales[at]);
    }
    return count;
}

void language_suggest_another(const LanguageEntry *tried, const Source *file,
                              Diagnostics *diagnostics)
{
    if (!file)
        return;
    const LanguageEntry *likeliest = tried;
    for (size_t at = 0; at < COUNT_OF(languages); at++)
        if (count_telltales(&languages[at], file->text) > count_telltales(likeliest, file->text))
            likeliest = &languages[at];
    diagnostics->muted = false;
    if (likeliest != tried)
        diagnostics_note(diagnostics, NOWHERE,
                         "%s was read as %s, but looks like %s; try --language %s", file->name,
                         tried->title, likeliest->title, likeliest->name);
}
