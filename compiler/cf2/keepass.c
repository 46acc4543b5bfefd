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
} Database;

/* Whether the password settles the matter, by opening the database or finding it damaged. */
static bool try_password(Database *database, const char *password)
{
    kdbx_unlock(&database->kdbx, password);
    return database->kdbx.problem != kdbx_wrong_password;
}

/* The command comes first, then what -P has read for other databases, then the user. */
static const char *unlock(Database *database)
{
    Compilation *cf2 = database->cf2;
    const Settings *settings = &cf2->settings;
    const char *problem = "it needs a password: use -P or --password-command";
    if (settings->password_command) {
        const char *failure;
        const char *password = cf2_password_from_command(cf2->arena, settings->password_command,
                                                         database->path, &failure);
        if (password && try_password(database, password))
            return database->kdbx.problem;
        problem = password ? kdbx_wrong_password
                           : string_format(cf2->arena, "the password command %s", failure);
    }
    if (!settings->ask_password)
        return problem;
    array_each (const char *const, password, &cf2->passwords)
        if (try_password(database, *password))
            return database->kdbx.problem;
    const char *password = cf2_password_from_user(cf2->arena, database->path);
    if (!password)
        return "no password was given for it";
    array_push(cf2->arena, &cf2->passwords, password);
    try_password(database, password);
    return database->kdbx.problem;
}

static const Value *block_of(const Database *database, const KdbxItem *holder)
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
        const Value *value = item->text ? cf2_text(cf2->arena, TYPE_LITERAL, item->text, true)
                                        : block_of(database, item);
        if (!value)
            return NULL;
        cf2_block_add(cf2, block->block, name, value);
    }
    return block;
}

const Value *cf2_keepass_import(Compilation *cf2, const char *path, const Buffer *bytes,
                                Position at)
{
    Database database = {cf2, path, at, {.arena = cf2->arena, .most_effort = KDBX_LIMIT_EFFORT}};
    const char *problem = kdbx_open(&database.kdbx, bytes->items, bytes->count)
                              ? unlock(&database)
                              : database.kdbx.problem;
    if (problem)
        return cf2_error(cf2, at, "cannot open %s: %s", path, problem);
    return block_of(&database, database.kdbx.root);
}
