#include "compiler/cf2/keepass.h"

#include "compiler/cf2/block.h"
#include "compiler/cf2/kdbx/kdbx.h"
#include "compiler/cf2/password.h"
#include "compiler/cf2/spelling.h"

#include <string.h>

typedef struct {
    Compilation *cf2;
    const char *path;
    Position at;
    Kdbx kdbx;
    ARRAY(Span) keys; /* from the key files */
} KeepassFile;

static bool read_key_files(KeepassFile *database)
{
    Compilation *cf2 = database->cf2;
    array_each (const char *const, path, &cf2->settings.key_files) {
        Buffer bytes = {.arena = cf2->arena};
        Span key = {0};
        const int error = source_read_bytes(*path, &bytes);
        const char *problem = error ? source_error_text(error)
                                    : kdbx_read_key_file(cf2->arena, kdbx_span_of(&bytes), &key);
        if (problem)
            return cf2_error(cf2, database->at, "cannot use the key file %s: %s", *path, problem);
        array_push(cf2->arena, &database->keys, key);
    }
    return true;
}

/* Whether they settle the matter, by opening the database or finding it damaged. */
static bool try_credentials(KeepassFile *database, Credentials credentials)
{
    kdbx_unlock(&database->kdbx, credentials);
    return database->kdbx.problem != kdbx_wrong_password;
}

static bool try_key_files(KeepassFile *database, const char *password)
{
    array_each (const Span, key, &database->keys)
        if (try_credentials(database, (Credentials){password, key}))
            return true;
    return false;
}

static bool try_password(KeepassFile *database, const char *password)
{
    return try_key_files(database, password) ||
           try_credentials(database, (Credentials){.password = password});
}

/* Tries the command, the key files alone, what -P has read before, and then the user. */
static const char *unlock(KeepassFile *database)
{
    Compilation *cf2 = database->cf2;
    const Settings *settings = &cf2->settings;
    const bool has_keys = database->keys.count > 0;
    const char *wrong = has_keys ? "the password or the key file is wrong" : kdbx_wrong_password;
    const char *problem =
        has_keys ? "the key file is wrong, or it needs a password too: use -P or --password-command"
                 : "it needs a password or a key file: use -P or --password-command, or --key-file";
    if (settings->password_command) {
        const char *failure;
        const char *password = cf2_password_from_command(cf2->arena, settings->password_command,
                                                         database->path, &failure);
        if (password && try_password(database, password))
            return database->kdbx.problem;
        problem = password ? wrong : string_format(cf2->arena, "the password command %s", failure);
    }
    if (try_key_files(database, NULL))
        return database->kdbx.problem;
    if (!settings->ask_password)
        return problem;
    array_each (const char *const, password, &cf2->passwords)
        if (try_password(database, *password))
            return database->kdbx.problem;
    const char *password = cf2_password_from_user(cf2->arena, database->path);
    if (!password)
        return "no password was given for it";
    array_push(cf2->arena, &cf2->passwords, password);
    return try_password(database, password) ? database->kdbx.problem : wrong;
}

static void add_field(const KeepassFile *database, Block *block, const char *name,
                      const KdbxItem *entry, const KdbxItem *field)
{
    Compilation *cf2 = database->cf2;
    const Value *text = field->fault ? NULL : cf2_text(cf2->arena, TYPE_LITERAL, field->text, true);
    if (text && !field->is_ambiguous) {
        cf2_block_add(cf2, block, name, text);
        return;
    }
    const char *message = string_format(
        cf2->arena, "in %s, the %s of '%s' %s", database->path, field->name, entry->name,
        text ? "has a reference that several entries match; the first is taken" : field->fault);
    cf2_block_add_flawed(cf2, block, name, (Flaw){message, text});
}

static const Value *block_of(const KeepassFile *database, const KdbxItem *holder)
{
    Compilation *cf2 = database->cf2;
    const Value *block = cf2_block(cf2, database->at);
    Dictionary names = {0};
    array_each (KdbxItem *const, member, &holder->members) {
        const KdbxItem *item = *member;
        const char *name = cf2_name_from(cf2->arena, item->name);
        if (dictionary_add(cf2->arena, &names, name, strlen(name)) <
            block->block->definitions.count)
            return cf2_error(cf2, database->at, "in %s, '%s' has two members named '%s'",
                             database->path, holder->name, name);
        if (item->text) {
            add_field(database, block->block, name, holder, item);
            continue;
        }
        const Value *value = block_of(database, item);
        if (!value)
            return NULL;
        cf2_block_add(cf2, block->block, name, value);
    }
    return block;
}

const Value *cf2_keepass_import(Compilation *cf2, const char *path, const Buffer *bytes,
                                Position at)
{
    KeepassFile database = {cf2, path, at,
                            .kdbx = {.arena = cf2->arena, .most_effort = KDBX_LIMIT_EFFORT}};
    if (!read_key_files(&database))
        return NULL;
    const char *problem = kdbx_open(&database.kdbx, bytes->items, bytes->count)
                              ? unlock(&database)
                              : database.kdbx.problem;
    if (problem)
        return cf2_error(cf2, at, "cannot open %s: %s", path, problem);
    return block_of(&database, database.kdbx.root);
}
