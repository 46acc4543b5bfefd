/*
 * Where the passwords of KeePass databases come from.
 */
#ifndef COMPILER_CF2_PASSWORD_H
#define COMPILER_CF2_PASSWORD_H

#include "common/buffer.h"

/*
 * Runs a shell command with the database's name as $1, and returns the first line that it prints.
 * On failure, returns NULL and says in `failure` how the command failed.
 */
const char *cf2_password_from_command(Arena *arena, const char *command, const char *path,
                                      const char **failure);

/* Asks on the terminal without echo, or reads a line from standard input. NULL at its end. */
const char *cf2_password_from_user(Arena *arena, const char *path);

#endif
