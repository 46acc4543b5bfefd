#include "interpreter/ui/tty/line.h"

#include "common/module.h"
#include "common/quote.h"
#include "common/text.h"
#include "interpreter/ui/tty/editor.h"

#include <unistd.h>

/* There is one standard input, and so one way of reading it. */
static struct {
    FILE *output;
    bool is_terminal;
    const Editor *editor; /* or NULL */
} reader;

bool line_open(const Rulebase *rulebase, FILE *output)
{
    reader.output = output;
    reader.is_terminal = isatty(STDIN_FILENO);
    if (!reader.is_terminal)
        return false;
    const char *problem;
    reader.editor = module_load(rulebase->arena, "editor", "libreadline-dev", &problem);
    if (reader.editor)
        reader.editor->open(rulebase, output);
    else
        fprintf(output, "There is no line editing: %s.\n", problem);
    return true;
}

static LineStatus read_plainly(const char *prompt, Buffer *line)
{
    fputs(prompt, reader.output);
    fflush(reader.output);
    int byte;
    while ((byte = getchar()) != EOF && byte != '\n') {
        if (line->count == LIMIT_FILE_SIZE)
            arena_abandon(line->arena, "a line of input passes the limit of 256 MiB");
        buffer_put(line, (char)byte);
    }
    const LineStatus status = byte == EOF && line->count == 0 ? LINE_END : LINE_READ;
    line->count -= line->count > 0 && array_last(line) == '\r';
    if (reader.is_terminal) {
        clearerr(stdin); /* after Ctrl-D, a terminal has more to give */
        return status;
    }
    Buffer echo = {.arena = line->arena};
    quote_terminal(&echo, buffer_text(line));
    fprintf(reader.output, "%s\n", buffer_text(&echo));
    return status;
}

LineStatus line_read_among(Arena *arena, const char *prompt, const Strings *answers,
                           const char **line)
{
    Buffer safe = {.arena = arena};
    Buffer typed = {.arena = arena};
    quote_terminal(&safe, prompt);
    const LineStatus status = reader.editor
                                  ? reader.editor->read(buffer_text(&safe), answers, &typed)
                                  : read_plainly(buffer_text(&safe), &typed);
    while (typed.count > 0 && text_is_blank(array_last(&typed)))
        typed.count--;
    *line = text_skip_blanks(buffer_text(&typed));
    return status;
}

LineStatus line_read(Arena *arena, const char *prompt, const char **line)
{
    return line_read_among(arena, prompt, &(Strings){0}, line);
}
