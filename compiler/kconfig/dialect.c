#include "compiler/kconfig/dialect.h"

#include "common/model/saving.h"

#include <fnmatch.h>
#include <string.h>

/* Traits that come together, from the tool that a project copied. */
#define GUESSED_OLDER                                                                              \
    .prompt_hides_members = true, .n_keeps_default = true, .empty_hidden_numbers = true,           \
    .range_restores_default = true, .bools_spell_values = true
#define OLD_CHOICES                                                                                \
    .prompt_hides_members = true, .n_keeps_default = true, .last_y_only = true,                    \
    .shared_choices = true
#define CONF_6_8                                                                                   \
    OLD_CHOICES, .conf_members = true, .not_n_keeps_m = true, .trits_order_as_text = true,         \
                 .unclamped_minimal = true
#define CONF_6_6 CONF_6_8, .empty_numbers = true, .range_restores_default = true
#define CONF_5_13 CONF_6_6, .respelt_bounds = true
#define CONF_4_20 CONF_5_13, .old_imply = true
#define KCONFIGLIB                                                                                 \
    OLD_CHOICES,                                                                                   \
        .environment_in_strings = true, .joined_lines = true, .sources_from_srctree = true,        \
        .last_type_wins = true, .modules_by_name = true, .idle_cycles_fail = true,                 \
        .old_imply = true, .bare_definitions_count = true, .imply_lifts_selects = true,            \
        .menus_need_modules = true, .saves_environment_bools = true, .empty_numbers = true,        \
        .range_restores_default = true, .respelt_bounds = true, .unclamped_minimal = true,         \
        .python_numbers = true, .last_answer_is_mode = true, .bools_spell_values = true

enum {
    FILES_6_8 = SAVING_NO_HEX_FOR_INT | SAVING_MEMBERS_STAY_ON,
    FILES_6_6 = FILES_6_8 | SAVING_NOT_SET_TAILS | SAVING_EMPTY_NUMBERS,
    FILES_5_13 = FILES_6_6 | SAVING_NO_EMPTY_MENU_ENDS,
    FILES_4_20 = FILES_6_6 | SAVING_NO_MENU_ENDS,
    FILES_KCONFIGLIB = FILES_5_13 | SAVING_LEADING_ZEROS,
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
#define ESP_IDF "Espressif IoT Development Framework (ESP-IDF) ${IDF_VERSION}"
#define ESP_IDF_HEADINGS                                                                           \
    "#\n# Automatically generated file. DO NOT EDIT.\n# " ESP_IDF " Project Configuration\n#\n",   \
        "# This file was generated using idf.py save-defconfig or menuconfig [D] key. "            \
        "It can be edited manually.\n# " ESP_IDF " Project Minimal Configuration\n#\n",            \
        "/*\n * Automatically generated file. DO NOT EDIT.\n * " ESP_IDF                           \
        " Configuration Header\n */\n#pragma once\n",                                              \
        "IDF_TARGET", "esp32"

static const Dialect dialects[] = {
    [DIALECT_UNKNOWN] = {"unknown", .traits = {.bools_spell_values = true}, .is_guess = true},
    [DIALECT_UNKNOWN_OLDER] = {"unknown-older", .traits = {GUESSED_OLDER}, .is_guess = true},
    [DIALECT_UNKNOWN_FOR_MAKE] = {"unknown-older",
                                  .traits = {GUESSED_OLDER, .make_references = true},
                                  .is_guess = true},
    [DIALECT_LINUX] = {"linux",
                       {"mainmenu \"Linux/*Kernel Configuration\"*"},
                       .traits = {.idle_cycles_fail = true},
                       .saving = SAVING_NO_HEX_FOR_INT},
    [DIALECT_LINUX_6_1] = {"linux-6.1",
                           .traits = {OLD_CHOICES, .conf_members = true,
                                      .range_restores_default = true, .idle_cycles_fail = true},
                           .saving = FILES_6_8 | SAVING_NOT_SET_TAILS},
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
    [DIALECT_LINUX_4_9] = {"linux-4.9",
                           .traits = {CONF_4_20, .make_references = true, .saves_default_n = true,
                                      .saves_defconfig_list = true, .idle_cycles_fail = true},
                           .saving = FILES_4_20, .headings = {OLD_HEADINGS}},
    {"barebox",
     {"mainmenu \"Barebox/*", "mainmenu \"Barebox Security Configuration\"*"},
     .traits = {CONF_5_13, .idle_cycles_fail = true},
     .saving = FILES_5_13,
     .headings = {OLD_HEADINGS}},
    {"buildroot",
     {"mainmenu \"Buildroot *"},
     .prefix = "",
     .title = "Buildroot Configuration",
     .last_resorts = {"BR2_BROKEN", "arch/"},
     .traits = {CONF_4_20, .make_references = true, .cycles_only_warn = true},
     .saving = FILES_4_20,
     .headings = {OLD_HEADINGS}},
    {"busybox",
     {"mainmenu \"Busy[Bb]ox Configuration\"*", "source libbb/Config.in*"},
     .traits = {CONF_4_20, .make_references = true, .modules_by_name = true,
                .cycles_only_warn = true, .numbers_equal_as_text = true},
     .saving = FILES_4_20 | SAVING_HIDDEN_SYMBOLS | SAVING_ENABLE_MACROS | SAVING_FIRST_LINE_WINS,
     .headings = {BUSYBOX_HEADINGS}},
    {"coreboot",
     {"mainmenu \"coreboot configuration\"*"},
     .last_resorts = {"", "mainboard/"},
     .traits = {CONF_6_8, .sources_may_be_missing = true, .idle_cycles_fail = true},
     .saving = FILES_6_8 | SAVING_NEGATIVES},
    {"openwrt",
     {"mainmenu \"OpenWrt Configuration\"*", "source \"tmp/.config-package.in\"*"},
     .last_resorts = {"BROKEN DEVEL", "tmp/.config-target.in"},
     .traits = {CONF_6_6, .sources_beside = true, .sources_backwards = true,
                .cycles_only_warn = true, .select_needs_dependency = true, .saves_default_n = true},
     .saving = FILES_6_6},
    {"u-boot",
     {"mainmenu \"U-Boot $(*"},
     .last_resorts = {"COMPILE_TEST EXPERT BROKEN", "arch/ board/"},
     .traits = {CONF_4_20, .idle_cycles_fail = true},
     .saving = FILES_4_20 | SAVING_VERBATIM_STRINGS,
     .headings = {OLD_HEADINGS}},
    {"kconfiglib",
     {"mainmenu \"NuttX/*", "mainmenu \"RIOT Configuration\"*",
      "mainmenu \"RT-Thread *Configuration\"*"},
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
    {"esp-idf",
     {"mainmenu \"Espressif IoT Development Framework*"},
     .last_resorts = {"IDF_EXPERIMENTAL_FEATURES", ""},
     .traits = {KCONFIGLIB, .ignores_optional = true},
     .saving = FILES_KCONFIGLIB | SAVING_DEFAULT_MARKS | SAVING_OLD_NAMES | SAVING_PLAIN_N,
     .headings = {ESP_IDF_HEADINGS}},
};

const Dialect *dialect_row(DialectRow row)
{
    return &dialects[row];
}

const Dialect *dialect_named(const char *name, Diagnostics *diagnostics)
{
    Buffer names = {.arena = diagnostics->arena};
    for (const Dialect *dialect = dialects; dialect < dialects + COUNT_OF(dialects); dialect++) {
        if (dialect->is_guess)
            continue;
        if (strcmp(dialect->name, name) == 0)
            return dialect;
        buffer_format(&names, "%s%s", names.count > 0 ? ", " : "", dialect->name);
    }
    diagnostics_error(diagnostics, NOWHERE, "there is no dialect '%s'; --dialect takes %s", name,
                      buffer_text(&names));
    return NULL;
}

const Dialect *dialect_marked_by(const char *line)
{
    for (const Dialect *dialect = dialects; dialect < dialects + COUNT_OF(dialects); dialect++)
        for (const char *const *mark = dialect->marks; *mark; mark++)
            if (fnmatch(*mark, line, 0) == 0)
                return dialect;
    return NULL;
}
