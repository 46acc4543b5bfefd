#include "compiler/kconfig/recognize.h"

#include <stdlib.h>
#include <string.h>

static const Dialect *marked_by(Job *job, const char *line, const char *path)
{
    const Dialect *dialect = dialect_marked_by(line, NULL);
    while (dialect && dialect->era.file &&
           !inputs_exists(job->inputs, source_path_beside(job->arena, path, dialect->era.file)))
        dialect = dialect_marked_by(line, dialect);
    return dialect;
}

static const Dialect *find_mark(Job *job, FoundFile top)
{
    enum { LONGEST_MARK = 200 };
    char line[LONGEST_MARK];
    for (const char *at = top.source->text; *at; at += *at == '\n') {
        at = text_skip_spaces(at);
        const size_t length = strcspn(at, "\n");
        if (length < sizeof line && *at != '#') {
            memcpy(line, at, length);
            line[length] = '\0';
            const bool may_be_mark = text_starts_with(line, "mainmenu") || strstr(line, "source");
            const Dialect *dialect = may_be_mark ? marked_by(job, line, top.path) : NULL;
            if (dialect)
                return dialect;
        }
        at += length;
    }
    return NULL;
}

/* 6.11 gives 6011, and a missing part zero. */
static unsigned long version_number(const char *major, const char *minor)
{
    return major && minor ? strtoul(major, NULL, 10) * 1000 + strtoul(minor, NULL, 10) : 0;
}

static const char *after(const char *text, const char *lead)
{
    const char *found = text ? strstr(text, lead) : NULL;
    return found ? found + strlen(lead) : NULL;
}

/* From the Makefile at the top of the tree, or else from $KERNELVERSION. Zero if neither says. */
static unsigned long linux_version(Job *job, const Source *top, const char *source_tree)
{
    const char *path = source_tree && *source_tree
                           ? string_format(job->arena, "%s/Makefile", source_tree)
                           : source_path_beside(job->arena, top->name, "Makefile");
    int error;
    const Source *makefile =
        inputs_exists(job->inputs, path) ? inputs_try(job->inputs, path, &error) : NULL;
    const char *text = makefile ? makefile->text : NULL;
    const unsigned long stated =
        version_number(after(text, "\nVERSION ="), after(text, "\nPATCHLEVEL ="));
    const char *variable = stated ? NULL : inputs_getenv(job->inputs, "KERNELVERSION");
    return stated ? stated : version_number(variable, after(variable, "."));
}

/*
 * Choices were reworked in 6.11, and a number without a default is zero from 6.1's updates on.
 * `imply` changed in 5.7, the ends of menus are written from 5.2 on, and 4.17 saves less.
 */
static DialectRow linux_row(unsigned long version)
{
    if (version == 0 || version >= 6011)
        return DIALECT_LINUX;
    if (version >= 6001)
        return DIALECT_LINUX_6_1;
    if (version >= 5007)
        return DIALECT_LINUX_5_13;
    if (version >= 5002)
        return DIALECT_LINUX_5_4;
    return version >= 4017 ? DIALECT_LINUX_4_19 : DIALECT_LINUX_4_9;
}

const Dialect *kconfig_recognize(Job *job, const FoundFile *files, uint32_t count,
                                 const char *source_tree)
{
    for (uint32_t at = 0; at < count; at++) {
        if (!files[at].source)
            continue;
        const Dialect *dialect = find_mark(job, files[at]);
        if (dialect == dialect_row(DIALECT_LINUX))
            return dialect_row(linux_row(linux_version(job, files[at].source, source_tree)));
        if (dialect)
            return dialect;
    }
    const char *slash = strrchr(job->files.items[0], '/');
    return dialect_row(text_starts_with(slash ? slash + 1 : job->files.items[0], "Config.in")
                           ? DIALECT_UNKNOWN_FOR_MAKE
                           : DIALECT_UNKNOWN);
}

const Dialect *kconfig_recognize_older(const Dialect *dialect)
{
    if (dialect == dialect_row(DIALECT_LINUX))
        return dialect_row(DIALECT_LINUX_6_1);
    return dialect == dialect_row(DIALECT_UNKNOWN) ? dialect_row(DIALECT_UNKNOWN_OLDER) : dialect;
}

void kconfig_announce(const Dialect *dialect, bool has_python_forms, Diagnostics *diagnostics)
{
    if (dialect == dialect_row(DIALECT_LINUX) || dialect == dialect_row(DIALECT_UNKNOWN))
        return;
    diagnostics->muted = false;
    if (dialect->is_guess)
        diagnostics_note(diagnostics, NOWHERE, "taking these rules as an older Linux's; %s",
                         has_python_forms ? "their forms of 'source' suggest --dialect kconfiglib"
                                          : "--dialect says whose they are");
    else
        diagnostics_note(diagnostics, NOWHERE, "taking these rules as --dialect %s",
                         dialect_describe(diagnostics->arena, dialect));
}
