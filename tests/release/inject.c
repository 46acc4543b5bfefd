/*
 * Loaded with LD_PRELOAD, this makes one call go wrong:
 *
 *     FAULT_KIND    `memory` for malloc and its kin; `file` for the calls that write files
 *     FAULT_AT      which of those calls, counting from one
 *     FAULT_SIGNAL  a signal to raise there, in place of failing
 *
 * It says "injected" on standard error when it strikes, so the test knows when it is past the end.
 */
#define _GNU_SOURCE /* for syscall() */

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The C library's own allocator. Asking dlsym() for it would need memory. */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);

static const char *fault_kind = "";
static long calls_left;
static int fault_signal;

/* The commands that a program starts must run unharmed. */
__attribute__((constructor)) static void read_orders(void)
{
    const char *kind = getenv("FAULT_KIND");
    const char *at = getenv("FAULT_AT");
    const char *signal_number = getenv("FAULT_SIGNAL");
    fault_kind = kind ? kind : "";
    calls_left = at ? strtol(at, NULL, 10) : 0;
    fault_signal = signal_number ? (int)strtol(signal_number, NULL, 10) : 0;
    unsetenv("LD_PRELOAD");
}

static bool strikes(const char *kind, int error)
{
    static const char notice[] = "injected\n";
    if (strcmp(kind, fault_kind) != 0 || --calls_left != 0)
        return false;
    syscall(SYS_write, STDERR_FILENO, notice, strlen(notice));
    if (fault_signal)
        raise(fault_signal);
    else
        errno = error;
    return !fault_signal;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library's are reserved */

void *malloc(size_t size)
{
    return strikes("memory", ENOMEM) ? NULL : __libc_malloc(size);
}

void *calloc(size_t count, size_t size)
{
    return strikes("memory", ENOMEM) ? NULL : __libc_calloc(count, size);
}

void *realloc(void *memory, size_t size)
{
    return strikes("memory", ENOMEM) ? NULL : __libc_realloc(memory, size);
}

ssize_t write(int descriptor, const void *bytes, size_t size)
{
    if (descriptor != STDERR_FILENO && strikes("file", ENOSPC))
        return -1;
    /* A short write is no fault, but a program must cope with it too. */
    return syscall(SYS_write, descriptor, bytes,
                   size > 1000 && *fault_kind == 'f' ? size / 2 : size);
}

int open(const char *path, int flags, ...)
{
    if (!(flags & O_CREAT))
        return openat(AT_FDCWD, path, flags);
    va_list rest;
    va_start(rest, flags);
    const mode_t mode = va_arg(rest, mode_t);
    va_end(rest);
    return strikes("file", EROFS) ? -1 : openat(AT_FDCWD, path, flags, mode);
}

int link(const char *from, const char *to)
{
    return strikes("file", EPERM) ? -1 : linkat(AT_FDCWD, from, AT_FDCWD, to, 0);
}

int fsync(int descriptor)
{
    return strikes("file", EIO) ? -1 : (int)syscall(SYS_fsync, descriptor);
}

int rename(const char *from, const char *to)
{
    return strikes("file", EIO) ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
