#include "interpreter/files/build_files.h"

#include "common/quote.h"
#include "interpreter/files/dotconfig.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* By symbol: its value as auto.conf spells it, or NULL if it has no line there. */
static const char **spell_values(Arena *arena, const Engine *engine, bool quotes_strings)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    const char **spellings = arena_new(arena, const char *, rulebase->symbols.count);
    const bool has_negatives = dotconfig_has_negatives(rulebase);
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Type type = rulebase_symbol(rulebase, id)->type;
        if (!dotconfig_has_macro(engine, id, has_negatives))
            continue;
        spellings[id] = dotconfig_spelling(rulebase, engine_value(engine, id), type);
        if (type != TYPE_STRING || !quotes_strings)
            continue;
        Buffer quoted = {.arena = arena};
        quote_escaping(&quoted, spellings[id],
                       dotconfig_has(rulebase, SAVING_VERBATIM_STRINGS) ? "" : "\"\\");
        spellings[id] = buffer_text(&quoted);
    }
    return spellings;
}

static void write_for_make(const Rulebase *rulebase, const char *const *spellings, Buffer *out)
{
    buffer_format(out, "#\n# " DOTCONFIG_NOTICE "\n# %s\n#\n",
                  rulebase_name(rulebase, rulebase->heading.banner));
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        if (!spellings[id])
            continue;
        assignments_add_name(out, rulebase, id);
        buffer_put(out, '=');
        buffer_add(out, spellings[id]);
        buffer_put(out, '\n');
    }
}

static void write_for_rust(const Rulebase *rulebase, const char *const *spellings, Buffer *out)
{
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Type type = rulebase_symbol(rulebase, id)->type;
        if (!spellings[id] || (type_is_logical(type) && *spellings[id] == 'n'))
            continue;
        const char *mark = dotconfig_radix_mark(spellings[id], type);
        buffer_add(out, "--cfg=");
        assignments_add_name(out, rulebase, id);
        if (type_is_logical(type)) {
            buffer_add(out, "\n--cfg=");
            assignments_add_name(out, rulebase, id);
        }
        buffer_put(out, '=');
        quote_escaping(
            out, *mark ? string_format(out->arena, "%s%s", mark, spellings[id]) : spellings[id],
            "\"\\");
        buffer_put(out, '\n');
    }
}

/* Appends text that make is to read as it stands, with a backslash before each of `special`. */
static void add_for_make(Buffer *out, const char *text, const char *special)
{
    for (; *text; text++) {
        if (*text == '$' || strchr(special, *text))
            buffer_put(out, *text == '$' ? '$' : '\\');
        buffer_put(out, (char)(*text == '\n' ? ' ' : *text));
    }
}

/* The file whose time tells make whether to sync. */
static const char *watched_file(const BuildPaths *paths)
{
    return paths->form.watches_header ? paths->for_c : paths->for_make;
}

static void write_dependencies(const BuildPaths *paths, Buffer *out)
{
    buffer_format(out, "autoconfig := %s\n\ndeps_config := \\\n", watched_file(paths));
    array_each (const char *const, file, &paths->rule_files) {
        buffer_put(out, '\t');
        add_for_make(out, *file, " #:");
        buffer_add(out, " \\\n");
    }
    buffer_add(out, "\n$(autoconfig): $(deps_config)\n$(deps_config): ;\n");
    array_each (const char *const, name, &paths->variables) {
        const char *value = getenv(*name);
        if (!value)
            continue;
        const char quote = strchr(value, '"') ? '\'' : '"';
        buffer_format(out, "\nifneq \"$(%s)\" %c", *name, quote);
        add_for_make(out, value, "#");
        buffer_format(out, "%c\n$(autoconfig): FORCE\nendif\n", quote);
    }
}

static bool report(Diagnostics *diagnostics, const char *path, int error)
{
    if (error)
        diagnostics_error(diagnostics, NOWHERE, "cannot update %s: %s", path, strerror(error));
    return !error;
}

static bool touch(const char *path, Diagnostics *diagnostics)
{
    const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    const int error = file < 0 || futimens(file, NULL) != 0 ? errno : 0;
    if (file >= 0)
        close(file);
    return report(diagnostics, path, error);
}

/* The names whose line in the old auto.conf is not the new one, those that are gone included. */
static Strings find_changes(const Engine *engine, const char *const *spellings, Buffer *old)
{
    const Rulebase *rulebase = engine_rulebase(engine);
    Arena *arena = old->arena;
    const char *prefix = rulebase_name(rulebase, rulebase->heading.prefix);
    bool *had_line = arena_new(arena, bool, rulebase->symbols.count);
    Strings names = {0};
    for (const char *line = buffer_text(old), *end; *line; line = end + (*end != '\0')) {
        end = line + strcspn(line, "\n");
        if (!text_starts_with(line, prefix))
            continue;
        const char *name = line + strlen(prefix);
        const char *equals = name + strcspn(name, "=/#\n");
        if (*equals != '=' || equals == name)
            continue;
        const SymbolId id = rulebase_find(rulebase, name, (size_t)(equals - name));
        if (id != NONE)
            had_line[id] = true;
        if (id == NONE || !spellings[id] ||
            !text_is(equals + 1, (size_t)(end - equals - 1), spellings[id]))
            array_push(arena, &names, arena_copy(arena, name, (size_t)(equals - name)));
    }
    for (SymbolId id = 0; id < rulebase->symbols.count; id++)
        if (!had_line[id] && dotconfig_has_macro(engine, id, false))
            array_push(arena, &names, rulebase_symbol_name(rulebase, id));
    return names;
}

static const char *nested_name(Arena *arena, const char *name)
{
    Buffer path = {.arena = arena};
    for (name += strspn(name, "_"); *name; name++)
        buffer_put(&path, (char)(*name == '_'            ? '/'
                                 : text_is_letter(*name) ? *name | ('a' ^ 'A')
                                                         : *name));
    buffer_add(&path, ".h");
    return buffer_text(&path);
}

static bool make_folder(const char *path, Diagnostics *diagnostics)
{
    Outputs folder = {.arena = diagnostics->arena};
    output_add_folder(&folder, path);
    return output_commit(&folder, diagnostics);
}

static bool touch_stamps(const Engine *engine, const char *const *spellings,
                         const BuildPaths *paths, Diagnostics *diagnostics)
{
    if (paths->form.stamps == STAMPS_NONE)
        return true;
    Arena *arena = diagnostics->arena;
    Buffer old = {.arena = arena};
    const int error = source_read_bytes(paths->for_make, &old);
    if ((error != ENOENT && !report(diagnostics, paths->for_make, error)) ||
        !make_folder(paths->stamp_folder, diagnostics))
        return false;
    const bool nests = paths->form.stamps == STAMPS_NESTED;
    const Strings names = find_changes(engine, spellings, &old);
    array_each (const char *const, name, &names) {
        const char *path = string_format(arena, "%s/%s", paths->stamp_folder,
                                         nests ? nested_name(arena, *name) : *name);
        if (nests && access(path, F_OK) != 0 &&
            !make_folder(source_path_beside(arena, path, "."), diagnostics))
            return false;
        if (!touch(path, diagnostics))
            return false;
    }
    return true;
}

bool build_files_outdate(const BuildPaths *paths, Diagnostics *diagnostics)
{
    const char *path = watched_file(paths);
    const struct timespec times[] = {{.tv_nsec = UTIME_OMIT}, {.tv_sec = 1}};
    const int error = utimensat(AT_FDCWD, path, times, 0) == 0 ? 0 : errno;
    /* Only its owner can give a file an old time. Without the file, make syncs too. */
    if (error == EPERM && unlink(path) == 0)
        return true;
    return error == ENOENT || report(diagnostics, path, error);
}

/* Files that are put in place together. */
typedef struct {
    Outputs outputs;
    Strings paths;
} Stage;

static Outputs *add_to_stage(Stage *stage, const char *path)
{
    Arena *arena = stage->outputs.arena;
    array_push(arena, &stage->paths, path);
    output_add_folder(&stage->outputs, source_path_beside(arena, path, "."));
    return &stage->outputs;
}

static Buffer *add_file(Stage *stage, const char *path)
{
    return output_add(add_to_stage(stage, path), path);
}

/* A file that has not changed must still become newer than .config, or make would ask again. */
static bool commit_stage(Stage *stage, Diagnostics *diagnostics)
{
    bool done = output_commit(&stage->outputs, diagnostics);
    array_each (const char *const, path, &stage->paths)
        done = done && touch(*path, diagnostics);
    return done;
}

bool build_files_write(const Engine *engine, const BuildPaths *paths, Diagnostics *diagnostics)
{
    Arena *arena = diagnostics->arena;
    const Rulebase *rulebase = engine_rulebase(engine);
    const BuildForm *form = &paths->form;
    const char *const *spellings = spell_values(arena, engine, form->quotes_strings);
    Stage first = {.outputs.arena = arena};
    Stage last = {.outputs.arena = arena};
    write_dependencies(paths, add_file(&first, paths->dependencies));
    dotconfig_write_header(engine, paths->for_c,
                           add_to_stage(form->watches_header ? &last : &first, paths->for_c));
    if (form->has_rust)
        write_for_rust(rulebase, spellings, add_file(&first, paths->for_rust));
    if (paths->for_make)
        write_for_make(rulebase, spellings,
                       add_file(form->watches_header ? &first : &last, paths->for_make));
    /* There, auto.conf counts as made from the header, and must not look older. */
    if (paths->for_make && form->watches_header)
        array_push(arena, &last.paths, paths->for_make);

    /* The stamps come first, as the old auto.conf is all that says which of them are due. */
    return touch_stamps(engine, spellings, paths, diagnostics) &&
           commit_stage(&first, diagnostics) && commit_stage(&last, diagnostics);
}
