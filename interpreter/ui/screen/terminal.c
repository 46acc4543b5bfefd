#include "interpreter/ui/screen/terminal.h"

#include "common/text.h"

#include <errno.h>
#include <limits.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>

/* How long an Esc may take to prove itself the start of another key, unless ESCDELAY says. */
enum { ESCAPE_MILLISECONDS = 10 };

enum { WHEEL_STEP = 3 };

/* endwin() is not promised to be safe here, but the process is lost and the terminal is not. */
static void die_tidily(int signal_number)
{
    terminal_leave();
    raise(signal_number);
}

/* Signals that are ignored, or that a sanitizer is watching, are left as they are. */
static void catch_fatal_signals(void)
{
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGILL,  SIGABRT, SIGBUS,  SIGFPE,
                                SIGSEGV, SIGPIPE, SIGALRM, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
    const struct sigaction tidy = {.sa_handler = die_tidily, .sa_flags = (int)SA_RESETHAND};
    for (size_t at = 0; at < COUNT_OF(fatal); at++) {
        struct sigaction old;
        if (sigaction(fatal[at], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(fatal[at], &tidy, NULL);
    }
}

static void close_terminal(void *screen)
{
    terminal_leave();
    delscreen(screen);
}

/* Asks terminfo alone, so that a terminal that will not do is left untouched. */
static const char *shortcoming(Arena *arena, const char *name, FILE *output)
{
    int error;
    if (setupterm(name, fileno(output), &error) != OK)
        return string_format(arena, "the terminal type '%s' is unknown", name);
    const bool can_move = tigetstr("cup") != NULL;
    const int width = tigetnum("cols");
    const int height = tigetnum("lines");
    del_curterm(cur_term);
    if (!can_move)
        return string_format(arena, "a '%s' terminal cannot move its cursor", name);
    if (width < LEAST_COLUMNS || height < LEAST_LINES)
        return string_format(arena, "the terminal is %dx%d, and %dx%d is needed", width, height,
                             LEAST_COLUMNS, LEAST_LINES);
    return NULL;
}

const char *terminal_open(Arena *arena)
{
    FILE *output = isatty(STDOUT_FILENO) ? stdout : stderr;
    const char *name = getenv("TERM");
    if (!isatty(STDIN_FILENO))
        return "standard input is not a terminal";
    if (!isatty(fileno(output)))
        return "the output is not a terminal";
    if (!name || !*name)
        return "TERM is not set";
    const char *problem = shortcoming(arena, name, output);
    if (problem)
        return problem;

    setlocale(LC_CTYPE, "");
    catch_fatal_signals();
    SCREEN *screen = newterm(name, output, stdin);
    if (!screen)
        return "ncurses cannot set the terminal up";
    arena_defer(arena, close_terminal, screen);
    raw();
    noecho();
    nonl();
    keypad(stdscr, true);
    if (!getenv("ESCDELAY"))
        set_escdelay(ESCAPE_MILLISECONDS);
    mousemask(BUTTON1_PRESSED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    mouseinterval(0);
    return NULL;
}

void terminal_leave(void)
{
    if (stdscr && !isendwin())
        endwin();
}

static KeyPress mouse_event(void)
{
    MEVENT mouse;
    if (getmouse(&mouse) != OK)
        return (KeyPress){.key = PRESS_NOTHING};
    const Key key = mouse.bstate & BUTTON4_PRESSED   ? PRESS_WHEEL_UP
                    : mouse.bstate & BUTTON5_PRESSED ? PRESS_WHEEL_DOWN
                    : mouse.bstate & BUTTON1_PRESSED ? PRESS_CLICK
                                                     : PRESS_NOTHING;
    return (KeyPress){key, mouse.x, mouse.y};
}

static Key function_key(wint_t code)
{
    static const struct {
        wint_t code;
        Key key;
    } keys[] = {
        {KEY_UP, PRESS_UP},       {KEY_DOWN, PRESS_DOWN},     {KEY_LEFT, PRESS_LEFT},
        {KEY_RIGHT, PRESS_RIGHT}, {KEY_PPAGE, PRESS_PAGE_UP}, {KEY_NPAGE, PRESS_PAGE_DOWN},
        {KEY_HOME, PRESS_HOME},   {KEY_END, PRESS_END},       {KEY_FIND, PRESS_HOME},
        {KEY_SELECT, PRESS_END},  {KEY_ENTER, PRESS_ENTER},   {KEY_BACKSPACE, PRESS_BACKSPACE},
        {KEY_DC, PRESS_DELETE},   {KEY_F(1), PRESS_F1},
    };
    for (size_t at = 0; at < COUNT_OF(keys); at++)
        if (keys[at].code == code)
            return keys[at].key;
    return PRESS_NOTHING;
}

/* The next byte, if one has come already; else zero. */
static int waiting_byte(void)
{
    nodelay(stdscr, true);
    const int code = getch();
    nodelay(stdscr, false);
    if (code > UCHAR_MAX)
        ungetch(code);
    return code > 0 && code <= UCHAR_MAX ? code : 0;
}

/*
 * Reads the rest of a character beyond ASCII, in the locale's encoding or else as UTF-8. The one in
 * ncurses waits for more bytes until they make sense, and so can swallow every key that follows.
 */
static Key wide_key(int first)
{
    char bytes[MB_LEN_MAX + 1] = {(char)first};
    for (size_t count = 1; count < MB_LEN_MAX; count++) {
        wchar_t wide;
        uint32_t character;
        const size_t length = mbrtowc(&wide, bytes, count, &(mbstate_t){0});
        if (length <= count && iswprint((wint_t)wide))
            return (Key)wide;
        if (text_read_character(bytes, &character) == count)
            return character;
        const int next = waiting_byte();
        if (next > 0 && next < 0x80 && length != (size_t)-2)
            ungetch(next);
        if (next == 0 || (next < 0x80 && length != (size_t)-2))
            break;
        bytes[count] = (char)next;
    }
    return PRESS_NOTHING;
}

/* Reads to its end a key's sequence that terminfo lacks, or its letters would run as commands. */
static Key escape_key(void)
{
    static const char finals[] = "ABCDHF";
    static const Key keys[] = {PRESS_UP,   PRESS_DOWN, PRESS_RIGHT,
                               PRESS_LEFT, PRESS_HOME, PRESS_END};
    int next = waiting_byte();
    if (next != '[' && next != 'O') {
        if (next)
            ungetch(next);
        return PRESS_ESCAPE;
    }
    do
        next = waiting_byte();
    while (next >= ' ' && next < '@');
    const char *final = next > 0 && next < 0x80 ? strchr(finals, next) : NULL;
    return final ? keys[final - finals] : PRESS_NOTHING;
}

static Key character_key(wint_t character)
{
    switch (character) {
    case PRESS_ESCAPE:
        return escape_key();
    case '\n':
        return PRESS_ENTER;
    case '\b':
    case 0x7f:
        return PRESS_BACKSPACE;
    case CONTROL('L'):
        clearok(curscr, true);
        return PRESS_NOTHING;
    case CONTROL('Z'):
        kill(0, SIGTSTP); /* ncurses gives the terminal back, and takes it again afterwards */
        return PRESS_NOTHING;
    default:
        return character;
    }
}

KeyPress terminal_read(void)
{
    refresh();
    errno = 0;
    const int code = getch();
    if (code == ERR)
        return (KeyPress){.key = errno == EINTR ? PRESS_NOTHING : PRESS_HANG_UP};
    if (code > UCHAR_MAX)
        return code == KEY_MOUSE ? mouse_event() : (KeyPress){.key = function_key((wint_t)code)};
    return (KeyPress){.key = code < 0x80 ? character_key((wint_t)code) : wide_key(code)};
}

uint32_t key_target(Key key, uint32_t at, uint32_t count, int page)
{
    const struct {
        Key keys[3];
        int64_t distance;
    } moves[] = {
        {{PRESS_UP, 'k', CONTROL('P')}, -1},    {{PRESS_DOWN, 'j', CONTROL('N')}, 1},
        {{PRESS_PAGE_UP, CONTROL('B')}, -page}, {{PRESS_PAGE_DOWN, CONTROL('F')}, page},
        {{PRESS_HOME, 'g'}, -(int64_t)count},   {{PRESS_END, 'G'}, count},
        {{PRESS_WHEEL_UP}, -WHEEL_STEP},        {{PRESS_WHEEL_DOWN}, WHEEL_STEP},
    };
    for (size_t move = 0; move < COUNT_OF(moves) && key != 0; move++) {
        const Key *keys = moves[move].keys;
        if (key != keys[0] && key != keys[1] && key != keys[2])
            continue;
        const int64_t to = at + moves[move].distance;
        return to < 0 || count == 0 ? 0 : to >= count ? count - 1 : (uint32_t)to;
    }
    return NONE;
}
