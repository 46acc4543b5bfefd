#include "compiler/tools.h"

#include "common/source.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Installing or removing a package or a library changes one of these. */
static const char *const system_files[] = {
    "/var/lib/dpkg/status",
    "/var/lib/rpm/Packages",
    "/var/lib/rpm/rpmdb.sqlite",
    "/usr/lib/sysimage/rpm/Packages.db",
    "/usr/lib/sysimage/rpm/rpmdb.sqlite",
    "/var/lib/pacman/local",
    "/lib/apk/db/installed",
    "/var/cache/edb/counter",
    "/etc/ld.so.cache",
    "/etc/alternatives",
};

/* The whole environment would not do: make changes it from one target to the next. */
static const char *const toolchain_variables[] = {
    "PATH",
    "HOME",
    "LANG",
    "LC_ALL",
    "LD_LIBRARY_PATH",
    "LD_PRELOAD",
    "CPATH",
    "C_INCLUDE_PATH",
    "CPLUS_INCLUDE_PATH",
    "LIBRARY_PATH",
    "COMPILER_PATH",
    "GCC_EXEC_PREFIX",
    "CCC_OVERRIDE_OPTIONS",
    "PKG_CONFIG_PATH",
    "PKG_CONFIG_LIBDIR",
    "PKG_CONFIG_SYSROOT_DIR",
    "PYTHONPATH",
    "LIBCLANG_PATH",
    "RUSTUP_HOME",
    "RUSTUP_TOOLCHAIN",
};

static void note(Tools *tools, char kind, const char *name)
{
    Arena *arena = tools->arena;
    const char *key = string_format(arena, "%c%s", kind, name);
    if (dictionary_add(arena, &tools->keys, key, strlen(key)) < tools->inputs.count)
        return;
    /* No later look gives "?", so what cannot be known now counts as changed then. */
    const char *found = freshness_look(arena, kind, name);
    array_push(arena, &tools->inputs, (CachedInput){key, found ? found : "?", ""});
}

/* A program that appears or goes changes its folder, so those that are missing need no record. */
static void note_system(Tools *tools)
{
    for (const char *rest = getenv("PATH"); rest;) {
        const size_t length = strcspn(rest, ":");
        const char *folder = length > 0 ? arena_copy(tools->arena, rest, length) : ".";
        array_push(tools->arena, &tools->path, folder);
        note(tools, INPUT_STATUS, folder);
        rest = rest[length] ? rest + length + 1 : NULL;
    }
    for (size_t at = 0; at < COUNT_OF(system_files); at++)
        note(tools, INPUT_STATUS, system_files[at]);
    for (size_t at = 0; at < COUNT_OF(toolchain_variables); at++)
        note(tools, INPUT_VARIABLE, toolchain_variables[at]);
    note(tools, INPUT_RELEASE, "");
    note(tools, INPUT_WORKING_FOLDER, "");
}

/* Notes a regular file, if there is one. With `follows`, it will be read in case it is a script. */
static void note_if_there(Tools *tools, const char *path, bool follows)
{
    enum { LARGEST_SCRIPT = 256 << 10 };
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return;
    note(tools, INPUT_NAMED, path);
    if (follows && status.st_size <= LARGEST_SCRIPT)
        dictionary_add(tools->arena, &tools->scripts, path, strlen(path));
}

/* `script` is NULL for a word of the command itself. */
static void note_word(Tools *tools, const char *word, const char *script)
{
    Arena *arena = tools->arena;
    const char *slash = strrchr(word, '/');
    if (!script || slash) {
        note(tools, INPUT_NAMED, word);
        note_if_there(tools, word, true);
    }
    if (script) /* as in $(dirname $0)/helper.sh */
        note_if_there(tools, source_path_beside(arena, script, slash ? slash + 1 : word), true);
    const uint32_t known = tools->programs.words.count;
    if (slash || (dictionary_add(arena, &tools->programs, word, strlen(word)) < known && script))
        return;
    array_each (const char *const, folder, &tools->path)
        note_if_there(tools, string_format(arena, "%s/%s", *folder, word), !script);
}

static bool is_in_name(char c)
{
    return c && (text_is_word(c) || !text_is_ascii(c) || strchr("/.+-@~", c));
}

/* `text` follows a dollar sign. A variable's value may name a program in its turn. */
static const char *scan_variable(Tools *tools, const char *text, const char *script)
{
    Arena *arena = tools->arena;
    text += *text == '{';
    const char *end = text_skip_word(text);
    if (!text_is_letter(*text))
        return end;
    const char *name = arena_copy(arena, text, (size_t)(end - text));
    note(tools, INPUT_VARIABLE, name);
    const char *value = getenv(name);
    if (!value || !*value)
        return end;
    const char *rest = end + (*end == '}');
    rest += *rest == '"';
    size_t length = 0;
    while (is_in_name(rest[length]))
        length++;
    note_word(tools,
              string_format(arena, "%.*s%.*s", (int)strcspn(value, " "), value, (int)length, rest),
              script);
    return end;
}

static void scan(Tools *tools, const char *text, const char *script)
{
    bool is_written_to = false;
    while (*text) {
        const char *end = text;
        while (is_in_name(*end))
            end++;
        if (end > text) {
            if (*text != '-' && !is_written_to)
                note_word(tools, arena_copy(tools->arena, text, (size_t)(end - text)), script);
            is_written_to = false;
            text = end;
        } else if (*text == '$') {
            text = scan_variable(tools, text + 1, script);
        } else if (script && text[0] == '\n' && *text_skip_blanks(text + 1) == '#') {
            text += 1 + strcspn(text + 1, "\n");
        } else {
            is_written_to = *text == '>' || (is_written_to && text_is_blank(*text));
            text++;
        }
    }
}

void tools_inherit(Tools *tools, const CachedInputs *earlier)
{
    array_each (const CachedInput, input, earlier)
        if (dictionary_add(tools->arena, &tools->keys, input->key, strlen(input->key)) ==
            tools->inputs.count)
            array_push(tools->arena, &tools->inputs, *input);
}

void tools_add_command(Tools *tools, const char *command)
{
    if (!tools->has_system)
        note_system(tools);
    tools->has_system = true;
    scan(tools, command, NULL);
    while (tools->scripts_read < tools->scripts.words.count) {
        const char *script = tools->scripts.words.items[tools->scripts_read++];
        Buffer text = {.arena = arena_child(tools->arena)};
        if (source_read_bytes(script, &text) == 0 &&
            (text_starts_with(buffer_text(&text), "#!") || text_ends_with(script, ".sh")))
            scan(tools, buffer_text(&text), script);
        arena_free(text.arena);
    }
}
