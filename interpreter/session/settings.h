/* The settings that a session starts from: files, single answers, and --all, in their order. */
#ifndef INTERPRETER_SESSION_SETTINGS_H
#define INTERPRETER_SESSION_SETTINGS_H

#include "interpreter/session/fill.h"
#include "interpreter/session/session.h"

typedef enum {
    SETTING_LOAD,
    SETTING_LOAD_FROZEN,
    SETTING_LOAD_BASE,
    SETTING_ANSWER,
    SETTING_FREEZE,
    SETTING_RESET,
    SETTING_FILL,
    SETTING_FILL_REGARDLESS, /* see fill_regardless() */
    SETTING_REPLACE,         /* each answer `from` to a trit becomes `to`, while m is legal */
} SettingKind;

typedef struct {
    SettingKind kind;
    const char *text; /* a file, or NAME[=VALUE] */
    bool is_optional; /* the file need not exist */
    Fill fill;
    bool has_seed;
    uint64_t seed;
    const Odds *odds;
    Value from;
    Value to;
} Setting;

typedef ARRAY(Setting) Settings;

static inline bool setting_is_file(const Setting *setting)
{
    return setting->kind == SETTING_LOAD || setting->kind == SETTING_LOAD_FROZEN ||
           setting->kind == SETTING_LOAD_BASE;
}

/*
 * Applies them left to right. An answer that is refused is tried again after each later setting,
 * and one that a later setting undoes is a warning. Undo goes no further back than this.
 */
const Report *settings_apply(Session *session, const Settings *settings);

#endif
