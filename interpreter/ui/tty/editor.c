#include "interpreter/ui/tty/editor.h"

#include "common/text.h"
#include "interpreter/session/menu.h"

#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/select.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

/* Readline's callbacks and signal handlers take no context, so this module has to keep one. */
static struct {
    const Rulebase *rulebase;
    FILE *output;
    uint32_t next_candidate;
} reader;

static volatile sig_atomic_t interrupted;

static void note_interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

/* Waits for a key or a signal. Signals are let in only while waiting, so that none is missed. */
static bool await_key(int descriptor)
{
    sigset_t all;
    sigset_t usual;
    fd_set readable;
    sigfillset(&all);
    FD_ZERO(&readable);
    FD_SET(descriptor, &readable);
    sigprocmask(SIG_BLOCK, &all, &usual);
    const bool signalled =
        interrupted || rl_pending_signal() ||
        (pselect(descriptor + 1, &readable, NULL, NULL, NULL, &usual) < 0 && errno == EINTR);
    sigprocmask(SIG_SETMASK, &usual, NULL);
    return !signalled;
}

/* Reads a key as readline would, except that Ctrl-C abandons the line. */
static int read_key(FILE *stream)
{
    while (!await_key(fileno(stream))) {
        rl_check_signals();
        if (interrupted) {
            rl_done = 1;
            return '\n';
        }
    }
    unsigned char key;
    return read(fileno(stream), &key, 1) == 1 ? key : EOF;
}

/* The symbols' names, and then those of the menus and choices. */
static const char *candidate(const Rulebase *rulebase, uint32_t at)
{
    if (at < rulebase->symbols.count)
        return rulebase_symbol(rulebase, at)->flags & SYMBOL_ANONYMOUS
                   ? ""
                   : rulebase_symbol_name(rulebase, at);
    at -= rulebase->symbols.count;
    return rulebase_entry(rulebase, at)->symbol == NONE ? menu_name(rulebase, at) : "";
}

static char *next_name(const char *start, int continues)
{
    const Rulebase *rulebase = reader.rulebase;
    reader.next_candidate = continues ? reader.next_candidate : 0;
    while (reader.next_candidate < rulebase->symbols.count + rulebase->entries.count) {
        const char *name = candidate(rulebase, reader.next_candidate++);
        if (*name && strncasecmp(name, start, strlen(start)) == 0)
            return strdup(name);
    }
    return NULL;
}

/* Commands that take a name complete names. Everywhere else, readline offers files. */
static char **complete(const char *word, int start, int end)
{
    (void)end;
    const char *line = text_skip_blanks(rl_line_buffer);
    if (start == 0 || !*line || !strchr("dgw?", *line) || !text_is_blank(line[1]))
        return NULL;
    rl_attempted_completion_over = 1;
    return rl_completion_matches(word, next_name);
}

static void open_editor(const Rulebase *rulebase, FILE *output)
{
    reader.rulebase = rulebase;
    reader.output = output;
    const struct sigaction on_interrupt = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &on_interrupt, NULL);
    setlocale(LC_CTYPE, "");
    rl_readline_name = "cmlconfigure";
    rl_outstream = output;
    rl_getc_function = read_key;
    rl_attempted_completion_function = complete;
    rl_variable_bind("completion-ignore-case", "on");
    /* Several pasted lines are several answers. */
    rl_variable_bind("enable-bracketed-paste", "off");
}

static LineStatus read_line(const char *prompt, Buffer *line)
{
    char *typed = readline(prompt);
    const LineStatus status = interrupted ? LINE_INTERRUPTED : typed ? LINE_READ : LINE_END;
    interrupted = 0;
    if (!typed) {
        fputc('\n', reader.output);
        return status;
    }
    arena_defer(line->arena, free, typed);
    if (status == LINE_READ && strlen(typed) > 1)
        add_history(typed);
    buffer_add(line, typed);
    return status;
}

const Editor editor_module = {open_editor, read_line};
