#include "compiler/cf2/import.h"

#include "common/text.h"
#include "compiler/cf2/block.h"
#include "compiler/cf2/clearsigned.h"
#include "compiler/cf2/evaluate.h"
#include "compiler/cf2/gpg.h"
#include "compiler/cf2/keepass.h"
#include "compiler/cf2/parser.h"
#include "compiler/cf2/search.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct File File;

typedef struct {
    File *file;
    Position at;
} Import;

typedef struct {
    bool was_tried;
    const Value *block;
} Contents;

struct File {
    const char *path;
    Buffer bytes;
    Clearsigned clearsigned;
    Contents whole;
    Contents signed_part;
    bool was_verified;
    Signers signers;
    const Source *text; /* for read() */

    uint32_t depth; /* the longest chain of imports that leads here */
    ARRAY(Import) imports;
    Table imported; /* the imports, by the file that they lead to */
};

static const char *identity_of(Compilation *cf2, const char *path)
{
    struct stat status;
    if (cf2->settings.sandbox.count > 0 || strcmp(path, "-") == 0 || stat(path, &status) != 0)
        return path;
    return string_format(cf2->arena, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
}

static int read_bytes(const Compilation *cf2, const char *path, Buffer *bytes)
{
    array_each (const Source *const, source, &cf2->settings.sandbox) {
        if (strcmp((*source)->name, path) == 0) {
            buffer_add(bytes, (*source)->text);
            return 0;
        }
    }
    return cf2->settings.sandbox.count > 0 ? ENOENT : source_read_bytes(path, bytes);
}

static File *open_file(Compilation *cf2, const char *path, const char *shown, Position at)
{
    const char *identity = identity_of(cf2, path);
    File *file = cf2_recall(&cf2->files, identity);
    if (file)
        return file;
    if (cf2->files.items.count == LIMIT_FILE_COUNT) {
        cf2->halted = true;
        return cf2_error(cf2, at, "more files are read than the limit of %d", LIMIT_FILE_COUNT);
    }
    file = arena_new(cf2->arena, File, 1);
    *file =
        (File){.path = strcmp(path, "-") == 0 ? "<stdin>" : path, .bytes = {.arena = cf2->arena}};
    const int error = read_bytes(cf2, path, &file->bytes);
    if (error)
        return cf2_error(cf2, at, "cannot read %s: %s", shown, source_error_text(error));
    file->clearsigned = cf2_clearsigned_find(&file->bytes);
    cf2_remember(cf2, &cf2->files, identity, file);
    array_push(cf2->arena, &cf2->inputs, path);
    return file;
}

/* Decodes a copy, since a signature is over the bytes as they were. */
static const Source *decode(Compilation *cf2, const File *file, const char *bytes, uint32_t length)
{
    Buffer copy = {cf2->arena, arena_copy(cf2->arena, bytes, length), length, length + 1};
    return source_decode(file->path, &copy);
}

static const Value *parse(Compilation *cf2, File *file, bool only_signed_part, Position at)
{
    const Clearsigned *part = &file->clearsigned;
    const Source *source = only_signed_part
                               ? decode(cf2, file, part->text, (uint32_t)strlen(part->text))
                               : decode(cf2, file, file->bytes.items, file->bytes.count);
    if (!source)
        return cf2_error(cf2, at, "cannot read %s: %s", file->path, source_error_text(EILSEQ));
    if (only_signed_part) {
        Buffer text = {.arena = cf2->arena};
        buffer_repeat(&text, '\n', part->lines_before); /* so that messages cite the right lines */
        buffer_add(&text, source->text);
        Source *padded = arena_new(cf2->arena, Source, 1);
        *padded = (Source){source->name, .text = buffer_text(&text)};
        source = padded;
    }
    cf2_remember(cf2, &cf2->importers, source->name, file);
    const Node *block = cf2_parse(source, &cf2->names, cf2->diagnostics);
    return block ? cf2_block_written(cf2, block, NULL) : NULL;
}

/* A file that starts as a signed message stands for its signed text, checked or not. */
static const Value *contents_of(Compilation *cf2, File *file, bool is_verified, Position at)
{
    const bool only_signed_part = is_verified || file->clearsigned.opens_the_file;
    Contents *contents = only_signed_part ? &file->signed_part : &file->whole;
    if (!contents->was_tried) {
        contents->was_tried = true;
        contents->block = !only_signed_part && text_ends_with(file->path, ".kdbx")
                              ? cf2_keepass_import(cf2, file->path, &file->bytes, at)
                              : parse(cf2, file, only_signed_part, at);
    }
    return contents->block;
}

static const char *project_around(Compilation *cf2, const char *path)
{
    const char *folder =
        cf2->settings.top ? cf2->settings.top : source_path_beside(cf2->arena, path, ".");
    char *full = cf2->settings.sandbox.count > 0 ? NULL : realpath(folder, NULL);
    if (full)
        arena_defer(cf2->arena, free, full);
    return full ? full : folder;
}

const Value *cf2_load(Compilation *cf2, const char *path)
{
    const char *found =
        strcmp(path, "-") == 0 ? NULL : cf2_search(cf2, &(Strings){&path, 1, 1}, true);
    path = found ? found : path;
    cf2->settings.top = project_around(cf2, path);
    File *file = open_file(cf2, path, path, NOWHERE);
    const Value *top =
        file ? contents_of(cf2, file, false, source_position_named(cf2->arena, file->path, 0))
             : NULL;
    cf2->top = top ? top->block : NULL;
    return top;
}

static File *find_file(Compilation *cf2, const Value *name, bool is_import, Position at)
{
    const Strings paths = cf2_search_paths(cf2, name->text, at.source->name);
    const char *path = cf2_search(cf2, &paths, is_import);
    if (path)
        return open_file(cf2, path, name->secret ? cf2_shown(cf2->arena, name) : path, at);
    diagnostics_error(cf2->diagnostics, at, "cannot find the file %s",
                      cf2_describe(cf2->arena, name));
    Buffer places = {.arena = cf2->arena};
    array_each (const char *const, tried, &paths)
        buffer_format(&places, "%s%s", places.count > 0 ? ", " : "", *tried);
    if (!name->secret)
        diagnostics_note(cf2->diagnostics, NOWHERE, "looked for %s%s", buffer_text(&places),
                         is_import ? " (with .cf2 and .kdbx)" : "");
    return NULL;
}

/* Searches once for each name in each folder. */
static File *locate(Compilation *cf2, const Value *name, bool is_import, Position at)
{
    const char *importer = at.source->name;
    const char *slash = strrchr(importer, '/');
    cf2->key.count = 0;
    buffer_put(&cf2->key, is_import ? 'i' : 'r');
    buffer_append(&cf2->key, importer, slash ? (size_t)(slash - importer) + 1 : 0);
    buffer_put(&cf2->key, '\n');
    buffer_add(&cf2->key, name->text);
    File *file = cf2_recall(&cf2->searches, buffer_text(&cf2->key));
    if (!file && (file = find_file(cf2, name, is_import, at)))
        cf2_remember(cf2, &cf2->searches, buffer_text(&cf2->key), file);
    return file;
}

const char *cf2_read_text(Compilation *cf2, const Value *name, Position at)
{
    File *file = locate(cf2, name, false, at);
    if (!file)
        return NULL;
    if (!file->text && !(file->text = decode(cf2, file, file->bytes.items, file->bytes.count)))
        return cf2_error(cf2, at, "cannot read %s: %s", cf2_describe(cf2->arena, name),
                         source_error_text(EILSEQ));
    return file->text->text;
}

/* What stands in the way of a new import. */
typedef struct {
    const File *importer;
    bool too_deep;
    ARRAY(Position) cycle; /* the imports that lead back to the importer, last first */
} ImportProblem;

/*
 * Keeps every file deeper than those that import it. Only a cycle can lead back to the importer,
 * and no file deepens more often than the limit, which bounds the work.
 */
static bool deepen(Arena *arena, File *file, uint32_t depth, ImportProblem *problem)
{
    if (file->depth >= depth)
        return true;
    problem->too_deep = depth > LIMIT_NESTING;
    if (file == problem->importer || problem->too_deep)
        return false;
    file->depth = depth;
    array_each (const Import, import, &file->imports) {
        if (!deepen(arena, import->file, depth + 1, problem)) {
            array_push(arena, &problem->cycle, import->at);
            return false;
        }
    }
    return true;
}

static bool refuse_import(Compilation *cf2, Position at, ImportProblem *problem)
{
    cf2->halted = true;
    if (problem->too_deep) {
        diagnostics_error(cf2->diagnostics, at,
                          "imports are nested more deeply than the limit of %d", LIMIT_NESTING);
        return false;
    }
    diagnostics_error(cf2->diagnostics, at, "%s imports itself", problem->importer->path);
    while (problem->cycle.count > 0)
        diagnostics_note(cf2->diagnostics, array_pop(&problem->cycle), "by way of this import");
    return false;
}

static bool add_import(Compilation *cf2, Import import)
{
    File *importer = cf2_recall(&cf2->importers, import.at.source->name);
    const uint32_t hash = table_hash(&import.file, sizeof import.file);
    Probe probe = table_probe(&importer->imported, hash);
    for (uint32_t at; (at = table_next(&probe)) != NONE;)
        if (importer->imports.items[at].file == import.file)
            return true;
    table_insert(cf2->arena, &importer->imported, hash, importer->imports.count);
    array_push(cf2->arena, &importer->imports, import);
    ImportProblem problem = {.importer = importer};
    return deepen(cf2->arena, import.file, importer->depth + 1, &problem) ||
           refuse_import(cf2, import.at, &problem);
}

/* Text that messages will quote, and that therefore must be no secret. */
static const Value *public_text(Compilation *cf2, const Value *value, Position at)
{
    value = cf2_expect(cf2, value, TYPE_TEXT, "import", at);
    if (value && value->secret)
        return cf2_error(cf2, at, "a secret cannot name a file to import, or its signer");
    return value;
}

static bool evaluate_signers(Compilation *cf2, const Node *node, const Scope *scope, Strings *users)
{
    const Value *value =
        cf2_expect(cf2, cf2_evaluate(cf2, node, scope), TYPE_TEXT | TYPE_LIST, "import", node->at);
    if (!value)
        return false;
    const bool is_list = value->type == TYPE_LIST;
    for (uint32_t at = 0; at < (is_list ? value->list->count : 1); at++) {
        const Value *user =
            public_text(cf2, is_list ? cf2_force(cf2, &value->list->items[at]) : value, node->at);
        if (!user)
            return false;
        array_push(cf2->arena, users, user->text);
    }
    return true;
}

static bool is_signed_by(Compilation *cf2, File *file, const Strings *users, Position at)
{
    const Signers *signers = &file->signers;
    if (!file->clearsigned.text || cf2->settings.sandbox.count > 0) {
        diagnostics_error(cf2->diagnostics, at, "%s is not signed, as by 'gpg --clearsign'",
                          file->path);
        return false;
    }
    if (!file->was_verified)
        cf2_gpg_verify(cf2->arena, &cf2->settings.gpg, &file->clearsigned, &file->signers);
    file->was_verified = true;
    array_each (const char *const, identifier, &signers->identifiers)
        array_each (const char *const, user, users)
            if (**user && strcasecmp(*identifier, *user) == 0)
                return true;

    if (signers->identifiers.count == 0)
        diagnostics_error(cf2->diagnostics, at, "%s is refused: %s", file->path, signers->problem);
    else
        diagnostics_error(cf2->diagnostics, at,
                          "%s is refused: it is signed by %s, who is not "
                          "allowed here",
                          file->path, signers->identifiers.items[0]);
    return false;
}

const Value *cf2_import(Compilation *cf2, const Node *node, const Scope *scope)
{
    const Node *argument = node->operands.items[0];
    const Value *name = public_text(cf2, cf2_evaluate(cf2, argument, scope), argument->at);
    const bool must_be_signed = node->operands.count > 1;
    Strings users = {0};
    if (!name || (must_be_signed && !evaluate_signers(cf2, node->operands.items[1], scope, &users)))
        return NULL;
    File *file = locate(cf2, name, true, node->at);
    if (!file || !add_import(cf2, (Import){file, node->at}) ||
        (must_be_signed && !is_signed_by(cf2, file, &users, node->at)))
        return NULL;
    const Value *block = contents_of(cf2, file, must_be_signed, node->at);
    cf2_trace(cf2, node->at, file->path, block);
    return block;
}
