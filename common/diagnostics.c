#include "common/diagnostics.h"

#include "common/quote.h"
#include "common/text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *name;
    const char *colour;
} severities[] = {
    [SEVERITY_NOTE] = {"note", "\033[1;36m"},
    [SEVERITY_WARNING] = {"warning", "\033[1;35m"},
    [SEVERITY_ERROR] = {"error", "\033[1;31m"},
};

/* Bytes of a source line shown on each side of the caret. */
enum { CONTEXT = 100 };

const char *diagnostics_severity_name(Severity severity)
{
    return severities[severity].name;
}

bool diagnostics_wants_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return !(refusal && *refusal) && terminal && strcmp(terminal, "dumb") != 0 &&
           isatty(fileno(stream));
}

Diagnostics diagnostics_create(Arena *arena, const char *program)
{
    return (Diagnostics){.arena = arena,
                         .program = program,
                         .stream = stderr,
                         .colour = diagnostics_wants_colour(stderr)};
}

Diagnostics diagnostics_into(Buffer *capture)
{
    return (Diagnostics){.arena = capture->arena, .capture = capture};
}

Diagnostics diagnostics_recording(Arena *arena, Messages *records)
{
    return (Diagnostics){.arena = arena, .records = records};
}

bool diagnostics_saturated(const Diagnostics *diagnostics)
{
    return !diagnostics->unlimited && diagnostics->errors >= LIMIT_MESSAGES;
}

static bool continues_character(char byte)
{
    return (byte & 0xc0) == 0x80;
}

static const char *line_start(Position at)
{
    const char *start = at.source->text + at.offset;
    while (start > at.source->text && start[-1] != '\n')
        start--;
    return start;
}

void diagnostics_add_place(Buffer *out, Position at)
{
    quote_terminal(out, at.source->name);
    if (at.line > 0)
        buffer_format(out, ":%u", at.line);
    if (at.line > 0 && at.source->text) {
        size_t column = 1;
        for (const char *c = line_start(at); c < at.source->text + at.offset; c++)
            column += !continues_character(*c);
        buffer_format(out, ":%zu", column);
    }
}

void diagnostics_add_excerpt(Buffer *out, Position at)
{
    if (!at.source || !at.source->text || at.line == 0)
        return;
    const char *caret = at.source->text + at.offset;
    const char *start = line_start(at);
    const char *end = caret + strcspn(caret, "\n");
    const bool cut_left = caret - start > CONTEXT;
    const bool cut_right = end - caret > CONTEXT;
    for (start = cut_left ? caret - CONTEXT : start; continues_character(*start);)
        start--;
    for (end = cut_right ? caret + CONTEXT : end; continues_character(*end);)
        end++;

    Buffer lead = {.arena = out->arena};
    buffer_add(&lead, cut_left ? "    ..." : "    ");
    quote_terminal(&lead, arena_copy(out->arena, start, (size_t)(caret - start)));
    buffer_add(out, buffer_text(&lead));
    quote_terminal(out, arena_copy(out->arena, caret, (size_t)(end - caret)));
    buffer_add(out, cut_right ? "...\n" : "\n");
    array_each (const char, c, &lead)
        if (!continues_character(*c))
            buffer_put(out, *c == '\t' ? '\t' : ' ');
    buffer_add(out, "^\n");
}

/* Flushing first keeps the order of events when both streams go to one place. */
static void write_in_order(FILE *stream, const Buffer *message)
{
    fflush(stdout);
    fwrite(message->items, 1, message->count, stream);
}

static void print(Diagnostics *diagnostics, Message message)
{
    Buffer out = {.arena = arena_child(diagnostics->arena)};
    const Position at = message.position;
    const bool colour = diagnostics->colour;
    buffer_add(&out, colour ? "\033[1m" : "");
    if (at.source)
        diagnostics_add_place(&out, at);
    else if (diagnostics->program)
        buffer_add(&out, diagnostics->program);
    buffer_format(&out, "%s%s%s:%s ", at.source || diagnostics->program ? ": " : "",
                  colour ? severities[message.severity].colour : "",
                  severities[message.severity].name, colour ? "\033[0m" : "");
    quote_terminal(&out, message.text);
    buffer_put(&out, '\n');
    diagnostics_add_excerpt(&out, at);

    if (diagnostics->capture)
        buffer_append(diagnostics->capture, out.items, out.count);
    else
        write_in_order(diagnostics->stream, &out);
    arena_free(out.arena);
}

static void emit(Diagnostics *diagnostics, Message message)
{
    if (!diagnostics->records) {
        print(diagnostics, message);
        return;
    }
    message.text = arena_string(diagnostics->arena, message.text);
    array_push(diagnostics->arena, diagnostics->records, message);
}

/* Counts a message, and makes a warning an error if it must. Returns whether to show it. */
static bool admit(Diagnostics *diagnostics, Severity *severity)
{
    if (*severity == SEVERITY_NOTE)
        return !diagnostics->muted;
    *severity = diagnostics->strict ? SEVERITY_ERROR : *severity;
    const bool is_error = *severity == SEVERITY_ERROR;
    const uint32_t count = is_error ? ++diagnostics->errors : ++diagnostics->warnings;
    diagnostics->muted = count > LIMIT_MESSAGES && !diagnostics->unlimited;
    if (diagnostics->muted && count == LIMIT_MESSAGES + 1)
        emit(diagnostics, (Message){SEVERITY_NOTE, NOWHERE,
                                    is_error ? "further errors are not shown"
                                             : "further warnings are not shown"});
    return !diagnostics->muted;
}

void diagnostics_report(Diagnostics *diagnostics, const Message *message)
{
    Message shown = *message;
    if (admit(diagnostics, &shown.severity))
        emit(diagnostics, shown);
}

PRINTF_LIKE(4, 0)
static void report(Diagnostics *diagnostics, Severity severity, Position at, const char *format,
                   va_list arguments)
{
    if (!admit(diagnostics, &severity))
        return;
    Buffer text = {.arena = arena_child(diagnostics->arena)};
    buffer_format_list(&text, format, arguments);
    emit(diagnostics, (Message){severity, at, buffer_text(&text)});
    arena_free(text.arena);
}

void diagnostics_error(Diagnostics *diagnostics, Position at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, SEVERITY_ERROR, at, format, arguments);
    va_end(arguments);
}

void diagnostics_warning(Diagnostics *diagnostics, Position at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, SEVERITY_WARNING, at, format, arguments);
    va_end(arguments);
}

void diagnostics_note(Diagnostics *diagnostics, Position at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, SEVERITY_NOTE, at, format, arguments);
    va_end(arguments);
}
