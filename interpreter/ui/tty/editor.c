#include "interpreter/ui/tty/editor.h"

#include "common/text.h"
#include "interpreter/views/menu.h"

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
    Strings answers; /* the names that the prompt in hand takes, if it takes any */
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

/* An answer is completed with the prefix if it was begun with it. */
static char *next_answer(const char *start, int continues)
{
    const char *prefix = rulebase_name(reader.rulebase, reader.rulebase->heading.prefix);
    if (strncasecmp(start, prefix, strlen(prefix)) != 0)
        prefix = "";
    const char *bare = start + strlen(prefix);
    if (!continues)
        reader.next_candidate = 0;
    while (reader.next_candidate < reader.answers.count) {
        const char *name = reader.answers.items[reader.next_candidate++];
        if (strncasecmp(name, bare, strlen(bare)) != 0)
            continue;
        const size_t size = strlen(prefix) + strlen(name) + 1;
        char *whole = malloc(size); /* readline frees it */
        if (whole)
            snprintf(whole, size, "%s%s", prefix, name);
        return whole;
    }
    return NULL;
}

static char **offer(const char *word, rl_compentry_func_t *next)
{
    rl_attempted_completion_over = 1;
    return rl_completion_matches(word, next);
}

/* Names are offered where an answer or a command takes one. Elsewhere readline offers files. */
static char **complete(const char *word, int start, int end)
{
    (void)end;
    const char *line = text_skip_blanks(rl_line_buffer);
    const bool is_first_word = rl_line_buffer + start <= line;
    if (is_first_word)
        return reader.answers.count > 0 ? offer(word, next_answer) : NULL;
    return strchr("dgw?", *line) && text_is_blank(line[1]) ? offer(word, next_name) : NULL;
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

static LineStatus status_of(const char *typed)
{
    if (interrupted)
        return LINE_INTERRUPTED;
    return typed ? LINE_READ : LINE_END;
}

static LineStatus read_line(const char *prompt, const Strings *answers, Buffer *line)
{
    reader.answers = *answers;
    char *typed = readline(prompt);
    const LineStatus status = status_of(typed);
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
