/* Writes outputs. Nothing here allocates, so a lack of memory leaves nothing open or half done. */
#include "common/output_file.h"
#include "common/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

/* A step returns an errno value. */
typedef int WriteStep(const Outputs *outputs, OutputFile *file);

/* Takes one step with each file written by `method`, stopping at the first failure. */
static bool for_each_file(Outputs *outputs, Method method, WriteStep *step)
{
    array_each (OutputFile *const, file, &outputs->files)
        if ((*file)->method == method && ((*file)->error = step(outputs, *file)))
            return false;
    return true;
}

static int write_all(int descriptor, const char *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        const ssize_t wrote = write(descriptor, bytes + done, count - done);
        if (wrote < 0 && errno == EAGAIN)
            poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
        else if (wrote < 0 && errno != EINTR)
            return errno;
        done += wrote > 0 ? (size_t)wrote : 0;
    }
    return 0;
}

/* Closes a descriptor, and returns the first error: the one given, or that of closing. */
static int close_after(int descriptor, int error)
{
    return close(descriptor) != 0 && !error ? errno : error;
}

static int write_stream(const Outputs *outputs, OutputFile *file)
{
    (void)outputs;
    const Buffer *contents = &file->contents;
    /* What was printed before comes first, since any stream may lead where these two do. */
    fflush(stderr);
    if (fflush(stdout) != 0 && file->descriptor == STDOUT_FILENO)
        return errno;
    if (file->descriptor >= 0)
        return write_all(file->descriptor, contents->items, contents->count);
    const int append = S_ISREG(file->old.st_mode) ? O_APPEND : 0;
    const int descriptor = open(file->path, O_WRONLY | O_CLOEXEC | O_NOCTTY | append);
    return descriptor < 0
               ? errno
               : close_after(descriptor, write_all(descriptor, contents->items, contents->count));
}

bool output_write_streams(Outputs *outputs)
{
    return for_each_file(outputs, METHOD_STREAM, write_stream);
}

/* The name need only be unlikely: making the file fails if it is taken. */
static void choose_name(Temporary *temporary)
{
    enum { LETTERS = 6 };
    const uint64_t now = (uint64_t)(process_clock() * 1e9);
    uint64_t bits = ((uint64_t)getpid() << 32 ^ now ^ (uintptr_t)temporary) * 0x9e3779b97f4a7c15U;
    char *letters = strchr(temporary->path, '\0') - LETTERS;
    for (int at = 0; at < LETTERS; at++, bits <<= 5)
        letters[at] = "abcdefghijklmnopqrstuvwxyz234567"[bits >> 59];
}

/* Unlike mkstemp(), this lets the umask and the folder's default access list apply. */
static int create(Temporary *temporary, mode_t mode)
{
    enum { MOST_TRIES = 100 };
    int descriptor;
    int tries = 0;
    do {
        choose_name(temporary);
        descriptor = open(temporary->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    } while (descriptor < 0 && errno == EEXIST && ++tries < MOST_TRIES);
    temporary->exists = descriptor >= 0;
    return descriptor;
}

static void discard(Temporary *temporary)
{
    if (temporary->exists)
        unlink(temporary->path);
    temporary->exists = false;
}

static int copy_access_list(int descriptor, const Buffer *list)
{
#ifdef __linux__
    if (list->count == 0)
        fremovexattr(descriptor, OUTPUT_ACCESS_LIST); /* which the folder may have passed on */
    else if (fsetxattr(descriptor, OUTPUT_ACCESS_LIST, list->items, list->count, 0) != 0)
        return errno;
#else
    (void)descriptor, (void)list;
#endif
    return 0;
}

/* Only a privileged user can give a file away, and some file systems have no owners or modes. */
static int copy_permissions(int descriptor, const OutputFile *file)
{
    const bool has_group = fchown(descriptor, (uid_t)-1, file->old.st_gid) == 0;
    const bool has_owner = fchown(descriptor, file->old.st_uid, (gid_t)-1) == 0;
    const int error = copy_access_list(descriptor, &file->access_list);
    fchmod(descriptor, file->old.st_mode & (has_owner && has_group ? 07777 : 0777));
    return error;
}

/* Some file systems cannot flush at all, which is no reason not to save. */
static int flush(int descriptor)
{
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP ? 0 : errno;
}

int output_flush_folder(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        return errno == EACCES ? 0 : errno; /* a folder can be writable and not readable */
    return close_after(descriptor, flush(descriptor));
}

static int write_draft(const Outputs *outputs, OutputFile *file)
{
    const int descriptor = create(&file->draft, file->exists || outputs->secret ? 0600 : 0666);
    if (descriptor < 0)
        return errno;
    int error = write_all(descriptor, file->contents.items, file->contents.count);
    if (!error && file->exists)
        error = copy_permissions(descriptor, file);
    if (!error && outputs->durable)
        error = flush(descriptor);
    return close_after(descriptor, error);
}

static int copy_bytes(int from, int to)
{
    char chunk[32 * 1024];
    int error = 0;
    for (ssize_t got; !error && (got = read(from, chunk, sizeof chunk)) != 0;)
        error = got < 0 ? errno : write_all(to, chunk, (size_t)got);
    return error;
}

static int back_up_by_copying(OutputFile *file)
{
    const int old = open(file->target, O_RDONLY | O_CLOEXEC);
    if (old < 0)
        return errno;
    const int copy = create(&file->backup, 0600);
    if (copy < 0)
        return close_after(old, errno);
    int error = copy_bytes(old, copy);
    if (!error)
        error = copy_permissions(copy, file);
    futimens(copy, (const struct timespec[]){file->old.st_atim, file->old.st_mtim});
    return close_after(old, close_after(copy, error));
}

static bool is_last_to_replace(const Outputs *outputs, const OutputFile *file)
{
    uint32_t at = outputs->files.count - 1;
    while (outputs->files.items[at]->method != METHOD_REPLACE)
        at--;
    return outputs->files.items[at] == file;
}

static int back_up(const Outputs *outputs, OutputFile *file)
{
    const bool nothing_fails_later = !outputs->durable && is_last_to_replace(outputs, file);
    if (!file->exists || nothing_fails_later)
        return 0;
    /* In a folder like /tmp, a link to another user's file could be made but not removed. */
    const bool may_link = geteuid() == file->old.st_uid || geteuid() == 0;
    choose_name(&file->backup);
    file->backup.exists = may_link && link(file->target, file->backup.path) == 0;
    return file->backup.exists ? 0 : back_up_by_copying(file);
}

static int rename_into_place(const Outputs *outputs, OutputFile *file)
{
    if (rename(file->draft.path, file->target) != 0)
        return errno;
    file->draft.exists = false;
    file->is_in_place = true;
    return outputs->durable ? output_flush_folder(file->folder) : 0;
}

static void put_back(OutputFile *file)
{
    if ((file->exists ? rename(file->backup.path, file->target) : unlink(file->target)) == 0)
        file->is_in_place = file->backup.exists = false;
}

/* Signals wait meanwhile, so no temporary file is left behind. */
bool output_replace_files(Outputs *outputs)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const bool replaced = for_each_file(outputs, METHOD_REPLACE, write_draft) &&
                          for_each_file(outputs, METHOD_REPLACE, back_up) &&
                          for_each_file(outputs, METHOD_REPLACE, rename_into_place);
    array_each (OutputFile *const, file, &outputs->files) {
        discard(&(*file)->draft);
        if (!replaced && (*file)->is_in_place)
            put_back(*file);
        else
            discard(&(*file)->backup);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return replaced;
}
