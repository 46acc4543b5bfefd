/*
 * Uses libcml: gives answers, shows the menus as they then stand, and saves.
 *
 *     cc configure.c $(pkg-config --cflags --libs cml) -o configure
 *     ./configure rules.out .config TLS y PORT 8443
 */
#include <cml.h>
#include <stdio.h>

static void show_menus(cml_session *session)
{
    for (size_t entry = 1; cml_entry_kind(session, entry); entry++) {
        const char *name = cml_entry_symbol(session, entry);
        const char *value = cml_symbol_value(session, name);
        int indent = 0;
        for (size_t at = cml_entry_parent(session, entry); at != 0; indent += 2)
            at = cml_entry_parent(session, at);
        if (cml_entry_is_visible(session, entry))
            printf("%*s%s%s%s\n", indent, "", cml_entry_prompt(session, entry), value ? ": " : "",
                   value ? value : "");
    }
}

/* The library prints nothing. Side effects, refusals and failures all come as its message. */
static cml_status tell(cml_session *session, cml_status status)
{
    fputs(cml_message(session), stderr);
    return status;
}

int main(int argc, char **argv)
{
    if (argc < 3 || argc % 2 == 0) {
        fputs("usage: configure RULEBASE OUTPUT [NAME VALUE]...\n", stderr);
        return 2;
    }
    cml_session *session;
    cml_status status = cml_open(argv[1], 0, &session);
    tell(session, status);
    for (int at = 3; at < argc && status == CML_DONE; at += 2)
        status = tell(session, cml_answer(session, argv[at], argv[at + 1]));
    if (status == CML_DONE) {
        show_menus(session);
        status = tell(session, cml_save(session, CML_CONFIGURATION, argv[2]));
    }
    cml_close(session);
    return (int)status;
}
