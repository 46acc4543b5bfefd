#include "compiler/cf2/password.h"

#include "common/process.h"
#include "common/quote.h"
#include "common/text.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

enum { LONGEST_PASSWORD = 4096 };

static const char *first_line(Arena *arena, const char *text)
{
    size_t length = strcspn(text, "\n");
    length -= length > 0 && text[length - 1] == '\r';
    return text_as_utf8(arena, arena_copy(arena, text, length));
}

const char *cf2_password_from_command(Arena *arena, const char *command, const char *path,
                                      const char **failure)
{
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    const char *name = arena_copy(arena, base, strlen(base) - strlen(".kdbx"));
    Buffer output = {.arena = arena};
    const char *const words[] = {"/bin/sh", "-c", command, "sh", name, NULL};
    *failure =
        process_run(arena, (ProcessSetup){words, .input = REDIRECT_NULL}, NULL, &output, NULL);
    if (!*failure && output.count == 0)
        *failure = "printed nothing";
    return *failure ? NULL : first_line(arena, buffer_text(&output));
}

/* Reads no further than a newline or the byte `stop`. Returns the last byte read, or EOF. */
static int read_line(int descriptor, char *line, int stop)
{
    for (size_t length = 0; length < LONGEST_PASSWORD; length++) {
        if (read(descriptor, &line[length], 1) != 1)
            return length > 0 ? '\n' : EOF;
        if (line[length] == '\n' || line[length] == stop)
            return line[length];
    }
    return '\n';
}

/* The interrupt key ends the line rather than the process, so that echo is always restored. */
static int read_unseen(int terminal, const char *prompt, char *line)
{
    struct termios before;
    if (tcgetattr(terminal, &before) != 0)
        return EOF;
    struct termios quiet = before;
    quiet.c_lflag = (quiet.c_lflag & ~(tcflag_t)(ECHO | ISIG)) | ICANON;
    quiet.c_cc[VEOL] = before.c_cc[VINTR];
    if (tcsetattr(terminal, TCSANOW, &quiet) != 0)
        return EOF;
    dprintf(terminal, "%s", prompt);
    const int last = read_line(terminal, line, before.c_cc[VINTR]);
    tcsetattr(terminal, TCSANOW, &before);
    dprintf(terminal, "\n");
    if (last == before.c_cc[VINTR])
        raise(SIGINT);
    return last == '\n' ? last : EOF;
}

const char *cf2_password_from_user(Arena *arena, const char *path)
{
    char *line = arena_new(arena, char, LONGEST_PASSWORD + 1);
    if (!isatty(STDIN_FILENO))
        return read_line(STDIN_FILENO, line, '\n') == EOF ? NULL : first_line(arena, line);

    Buffer prompt = {.arena = arena};
    quote_terminal(&prompt, string_format(arena, "Password for %s: ", path));
    const char *question = buffer_text(&prompt);
    const int own = open("/dev/tty", O_RDWR | O_CLOEXEC);
    const int last = read_unseen(own >= 0 ? own : STDIN_FILENO, question, line);
    if (own >= 0)
        close(own);
    return last == EOF ? NULL : first_line(arena, line);
}
