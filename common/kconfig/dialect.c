#include "common/kconfig/dialect.h"

#include "common/model/saving.h"

#include <fnmatch.h>
#include <string.h>

/* Traits that come together, from the tool that a project copied. */
#define STRICT_SYNTAX .strays_fail = true, .dotted_names = true, .help_needs_indent = true
#define GUESSED STRICT_SYNTAX, .bools_spell_values = true
#define GUESSED_OLDER                                                                              \
    GUESSED, .prompt_hides_members = true, .n_keeps_default = true, .empty_hidden_numbers = true,  \
             .range_restores_default = true
#define OLD_CHOICES                                                                                \
    .prompt_hides_members = true, .n_keeps_default = true, .last_y_only = true,                    \
    .shared_choices = true
#define CONF_6_8                                                                                   \
    OLD_CHOICES, .conf_members = true, .not_n_keeps_m = true, .trits_order_as_text = true,         \
                 .unclamped_minimal = true
#define CONF_6_6 CONF_6_8, .empty_numbers = true, .range_restores_default = true
#define CONF_5_13 CONF_6_6, .respelt_bounds = true
#define CONF_4_20 CONF_5_13, .old_imply = true, .dotted_names = true
#define CONF_4_17 CONF_4_20, .make_references = true
#define CONF_4_9 CONF_4_17, .saves_default_n = true, .saves_defconfig_list = true
#define KCONFIGLIB                                                                                 \
    OLD_CHOICES, STRICT_SYNTAX,                                                                    \
        .titles_keep_blanks = true, .environment_in_strings = true, .joined_lines = true,          \
        .sources_from_srctree = true, .last_type_wins = true, .modules_by_name = true,             \
        .idle_cycles_fail = true, .old_imply = true, .bare_definitions_count = true,               \
        .imply_lifts_selects = true, .menus_need_modules = true, .saves_environment_bools = true,  \
        .empty_numbers = true, .range_restores_default = true, .respelt_bounds = true,             \
        .unclamped_minimal = true, .python_numbers = true, .last_answer_is_mode = true,            \
        .bools_spell_values = true

enum {
    FILES_6_12 = SAVING_NO_HEX_FOR_INT | SAVING_SPACED_NOT_SET,
    FILES_6_8 = FILES_6_12 | SAVING_MEMBERS_STAY_ON,
    FILES_6_6 = FILES_6_8 | SAVING_NOT_SET_TAILS | SAVING_EMPTY_NUMBERS,
    FILES_5_13 = FILES_6_6 | SAVING_NO_EMPTY_MENU_ENDS,
    FILES_4_20 = FILES_6_6 | SAVING_NO_MENU_ENDS,
    FILES_KCONFIGLIB = FILES_5_13 | SAVING_LEADING_ZEROS,
    FILES_ESP_IDF = FILES_KCONFIGLIB | SAVING_OLD_NAMES | SAVING_PLAIN_N,
};

#define OLD_HEADINGS                                                                               \
    .header = "/*\n *\n * Automatically generated file; DO NOT EDIT.\n * ${title}\n *\n */\n"
#define KCONFIGLIB_HEADINGS                                                                        \
    "${KCONFIG_CONFIG_HEADER}", "${KCONFIG_CONFIG_HEADER}", .header = "${KCONFIG_AUTOHEADER_HEADER}"
#define BUSYBOX_HEADINGS                                                                           \
    "#\n# Automatically generated make config: don't edit\n"                                       \
    "# Busybox version: ${KERNELVERSION}\n#\n",                                                    \
        .header = "/*\n * Automatically generated C config: don't edit\n"                          \
                  " * Busybox version: ${KERNELVERSION}\n */\n#define AUTOCONF_TIMESTAMP \"\"\n\n"
#define ESP_IDF_TITLE "Espressif IoT Development Framework (ESP-IDF) ${IDF_VERSION}"
#define ESP_IDF_HEADINGS                                                                           \
    "#\n# Automatically generated file. DO NOT EDIT.\n# " ESP_IDF_TITLE                            \
    " Project Configuration\n#\n",                                                                 \
        "# This file was generated using idf.py save-defconfig or menuconfig [D] key. "            \
        "It can be edited manually.\n# " ESP_IDF_TITLE " Project Minimal Configuration\n#\n",      \
        "/*\n * Automatically generated file. DO NOT EDIT.\n * " ESP_IDF_TITLE                     \
        " Configuration Header\n */\n#pragma once\n",                                              \
        "IDF_TARGET", "esp32"

#define LINUX_BUILD                                                                                \
    .project = {.syncing = SYNCS_IF_MISSING, .form = {STAMPS_FLAT, .has_rust = true}}

/* What all the releases of a project share. */
#define BAREBOX                                                                                    \
    .name = "barebox", .headings = {OLD_HEADINGS},                                                 \
    .project = {.syncing = SYNCS_IF_MISSING, .form = {STAMPS_FLAT, .quotes_strings = true}}
#define COREBOOT                                                                                   \
    .name = "coreboot", .marks = {"mainmenu \"coreboot configuration\"*"},                         \
    .last_resorts = {"", "mainboard/"},                                                            \
    .project = {.stamps_variable = "KCONFIG_SPLITCONFIG",                                          \
                .syncing = SYNCS_IF_MISSING,                                                       \
                .form = {STAMPS_FLAT, .has_rust = true, .watches_header = true},                   \
                .allows_repeats = true}
#define U_BOOT                                                                                     \
    .name = "u-boot", .last_resorts = {"COMPILE_TEST EXPERT BROKEN", "arch/ board/"},              \
    .saving = FILES_4_20 | SAVING_VERBATIM_STRINGS, .headings = {OLD_HEADINGS},                    \
    .project = {.syncing = SYNCS_WHEN_ASKED, .form = {STAMPS_NESTED, .quotes_strings = true}}
#define ESP_IDF                                                                                    \
    .name = "esp-idf", .marks = {"mainmenu \"Espressif IoT Development Framework*"},               \
    .last_resorts = {"IDF_EXPERIMENTAL_FEATURES", ""}, .headings = {ESP_IDF_HEADINGS},             \
    .traits = {KCONFIGLIB, .ignores_optional = true}

static const Dialect dialects[] = {
    [DIALECT_UNKNOWN] = {"unknown", .traits = {GUESSED}, LINUX_BUILD, .is_guess = true},
    [DIALECT_UNKNOWN_OLDER] = {"unknown-older", .traits = {GUESSED_OLDER}, .is_guess = true},
    [DIALECT_UNKNOWN_FOR_MAKE] = {"unknown-older",
                                  .traits = {GUESSED_OLDER, .make_references = true},
                                  .is_guess = true},
    [DIALECT_LINUX] = {"linux",
                       {"mainmenu \"Linux/*Kernel Configuration\"*"},
                       .traits = {.idle_cycles_fail = true},
                       .saving = FILES_6_12,
                       LINUX_BUILD},
    [DIALECT_LINUX_6_1] = {"linux-6.1",
                           .traits = {OLD_CHOICES, .conf_members = true,
                                      .range_restores_default = true, .idle_cycles_fail = true},
                           .saving = FILES_6_8 | SAVING_NOT_SET_TAILS, LINUX_BUILD},
    [DIALECT_LINUX_5_13] = {"linux-5.13",
                            {"mainmenu \"crosstool-NG *"},
                            .traits = {CONF_5_13, .idle_cycles_fail = true},
                            .saving = FILES_5_13,
                            .headings = {OLD_HEADINGS}},
    [DIALECT_LINUX_5_4] = {"linux-5.4",
                           {"mainmenu \"Xen/*", "mainmenu \"Unikraft/*"},
                           .traits = {CONF_4_20, .idle_cycles_fail = true},
                           .saving = FILES_5_13,
                           .headings = {OLD_HEADINGS}},
    [DIALECT_LINUX_4_19] = {"linux-4.19", .traits = {CONF_4_20, .idle_cycles_fail = true},
                            .saving = FILES_4_20, .headings = {OLD_HEADINGS}},
    [DIALECT_LINUX_4_9] = {"linux-4.9", .traits = {CONF_4_9, .idle_cycles_fail = true},
                           .saving = FILES_4_20, .headings = {OLD_HEADINGS}},
    {BAREBOX, .marks = {"mainmenu \"Barebox/$ARCH *"}, .era.until = "2018.12",
     .traits = {CONF_4_9, .idle_cycles_fail = true}, .saving = FILES_4_20},
    {BAREBOX, .marks = {"mainmenu \"Barebox/*"}, .era = {"2019.06", "scripts/kconfig/zconf.y"},
     .traits = {CONF_4_20, .idle_cycles_fail = true}, .saving = FILES_4_20},
    {BAREBOX, .marks = {"mainmenu \"Barebox/*", "mainmenu \"Barebox Security Configuration\"*"},
     .traits = {CONF_5_13, .idle_cycles_fail = true}, .saving = FILES_5_13},
    {"buildroot",
     {"mainmenu \"Buildroot *"},
     .prefix = "",
     .title = "Buildroot Configuration",
     .last_resorts = {"BR2_BROKEN", "arch/"},
     .traits = {CONF_4_17, .cycles_only_warn = true},
     .project = {.config_variable = "BR2_CONFIG",
                 .syncing = SYNCS_WHEN_ASKED,
                 .form = {STAMPS_NONE, .quotes_strings = true}},
     .saving = FILES_4_20,
     .headings = {OLD_HEADINGS}},
    {"busybox",
     {"mainmenu \"Busy[Bb]ox Configuration\"*", "source libbb/Config.in*"},
     .traits = {CONF_4_17, .titles_keep_blanks = true, .modules_by_name = true,
                .cycles_only_warn = true, .numbers_equal_as_text = true},
     .saving = FILES_4_20 | SAVING_HIDDEN_SYMBOLS | SAVING_ENABLE_MACROS | SAVING_FIRST_LINE_WINS,
     .headings = {BUSYBOX_HEADINGS},
     .project = {.syncing = SYNCS_ALWAYS,
                 .form = {STAMPS_NONE, .watches_header = true},
                 .is_early = true}},
    {COREBOOT, .era = {"4.14", "../util/kconfig/zconf.y"},
     .traits = {CONF_4_9, .sources_may_be_missing = true, .idle_cycles_fail = true},
     .saving = FILES_4_20 | SAVING_NEGATIVES | SAVING_ZERO_MACROS, .headings = {OLD_HEADINGS}},
    {COREBOOT, .era = {"4.22", "../util/kconfig/Makefile.inc"},
     .traits = {CONF_6_6, .sources_may_be_missing = true, .idle_cycles_fail = true},
     .saving = FILES_6_6 | SAVING_NEGATIVES | SAVING_ZERO_MACROS},
    {COREBOOT, .traits = {CONF_6_8, .sources_may_be_missing = true, .idle_cycles_fail = true},
     .saving = FILES_6_8 | SAVING_NEGATIVES},
    {"openwrt",
     {"mainmenu \"OpenWrt Configuration\"*", "source \"tmp/.config-package.in\"*"},
     .last_resorts = {"BROKEN DEVEL", "tmp/.config-target.in"},
     .traits = {CONF_6_6, .dotted_names = true, .sources_beside = true, .sources_backwards = true,
                .cycles_only_warn = true, .select_needs_dependency = true, .saves_default_n = true},
     .saving = FILES_6_6,
     .project = {.syncing = SYNCS_NEVER, .fills_saved = true}},
    {"seabios",
     {"mainmenu \"SeaBIOS Configuration\"*"},
     .traits = {CONF_4_9, .idle_cycles_fail = true},
     .saving = FILES_4_20 | SAVING_EVERY_MACRO | SAVING_ZERO_MACROS,
     .headings = {OLD_HEADINGS}},
    {U_BOOT, .marks = {"mainmenu \"U-Boot $UBOOTVERSION *"},
     .era = {"2018.05", "scripts/kconfig/zconf.gperf"},
     .traits = {CONF_4_9, .idle_cycles_fail = true}},
    {U_BOOT, .marks = {"mainmenu \"U-Boot $UBOOTVERSION *"}, .era.until = "2020.04",
     .traits = {CONF_4_17, .idle_cycles_fail = true}},
    {U_BOOT, .marks = {"mainmenu \"U-Boot $(*"}, .traits = {CONF_4_20, .idle_cycles_fail = true}},
    {"uclibc",
     {"mainmenu \"uClibc*"},
     .prefix = "",
     .traits = {CONF_4_9, .idle_cycles_fail = true},
     .saving = FILES_4_20,
     .headings = {OLD_HEADINGS}},
    {"kconfiglib",
     {"mainmenu \"NuttX/*", "mainmenu \"RIOT Configuration\"*",
      "mainmenu \"RT-Thread *Configuration\"*", "mainmenu \"OpenSBI *",
      "mainmenu \"SWUpdate Configuration\"*"},
     .last_resorts = {"EXPERIMENTAL BROKEN", "arch/ boards/"},
     .traits = {KCONFIGLIB},
     .saving = FILES_KCONFIGLIB,
     .headings = {KCONFIGLIB_HEADINGS}},
    {"klipper",
     {"mainmenu \"Klipper Firmware Configuration\"*"},
     .traits = {KCONFIGLIB},
     .saving = FILES_KCONFIGLIB | SAVING_EVERY_MACRO,
     .headings = {KCONFIGLIB_HEADINGS}},
    {"zephyr",
     {"mainmenu \"Zephyr Kernel Configuration\"*", "*source \"*Kconfig.zephyr\"*"},
     .last_resorts = {"EXPERIMENTAL DEPRECATED", "arch/ soc/ boards/"},
     .traits = {KCONFIGLIB},
     .saving = FILES_KCONFIGLIB,
     .headings = {KCONFIGLIB_HEADINGS}},
    {ESP_IDF, .era = {"5.5", "components/newlib/Kconfig"}, .saving = FILES_ESP_IDF},
    {ESP_IDF, .saving = FILES_ESP_IDF | SAVING_DEFAULT_MARKS},
};

const Dialect *dialect_row(DialectRow row)
{
    return &dialects[row];
}

const Dialect *dialect_named(const char *name, Diagnostics *diagnostics)
{
    Buffer names = {.arena = diagnostics->arena};
    for (const Dialect *dialect = dialects; dialect < dialects + COUNT_OF(dialects); dialect++) {
        if (dialect->is_guess || dialect->era.until)
            continue;
        if (strcmp(dialect->name, name) == 0)
            return dialect;
        buffer_format(&names, "%s%s", names.count > 0 ? ", " : "", dialect->name);
    }
    diagnostics_error(diagnostics, NOWHERE, "there is no dialect '%s'; --dialect takes %s", name,
                      buffer_text(&names));
    return NULL;
}

const Project *dialect_project(const char *name)
{
    static const Project unknown = {.syncing = SYNCS_UNKNOWN};
    for (const Dialect *dialect = dialects; dialect < dialects + COUNT_OF(dialects); dialect++)
        if (strcmp(dialect->name, name) == 0)
            return &dialect->project;
    return &unknown;
}

const char *dialect_describe(Arena *arena, const Dialect *dialect)
{
    return dialect->era.until
               ? string_format(arena, "%s, as it was until %s", dialect->name, dialect->era.until)
               : dialect->name;
}

const Dialect *dialect_marked_by(const char *line, const Dialect *after)
{
    for (const Dialect *dialect = after ? after + 1 : dialects;
         dialect < dialects + COUNT_OF(dialects); dialect++)
        for (const char *const *mark = dialect->marks; *mark; mark++)
            if (fnmatch(*mark, line, 0) == 0)
                return dialect;
    return NULL;
}
