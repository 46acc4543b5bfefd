/* CF2 and Perl differ only in punctuation, so one walk writes both. */
#include "compiler/cf2/write.h"

#include "common/text.h"
#include "compiler/cf2/block.h"
#include "compiler/cf2/spelling.h"

#include <string.h>

typedef void Speller(Buffer *out, const char *text);

typedef struct {
    Speller *name;
    Speller *text;
    Speller *regex;
    const char *truths[2];
    bool needs_commas; /* at the ends of lines */
} Notation;

typedef struct {
    Compilation *cf2;
    const Notation *notation;
    Buffer *out;
    bool with_private;
    bool on_one_line;
} Writer;

static void spell_cf2_text(Buffer *out, const char *text)
{
    bool is_bare = *text && text_is_letter(*text) && !*text_skip_word(text);
    static const char *const keywords[] = {"true", "false", "if",     "then",
                                           "else", "def",   "import", "private"};
    for (size_t at = 0; is_bare && at < COUNT_OF(keywords); at++)
        is_bare = *text != *keywords[at] || strcmp(text, keywords[at]) != 0;
    if (is_bare)
        buffer_add(out, text);
    else
        cf2_quote(out, text);
}

static void spell_cf2_regex(Buffer *out, const char *text)
{
    buffer_format(out, "/%s/", text);
}

/* In ASCII alone, so that it reads the same with or without `use utf8`. */
static void spell_perl_text(Buffer *out, const char *text)
{
    buffer_put(out, '"');
    while (*text) {
        uint32_t character;
        const size_t length = text_read_character(text, &character);
        if (character < ' ' || character > '~')
            buffer_format(out, "\\x{%x}", character);
        else if (strchr("\"\\$@", *text))
            buffer_format(out, "\\%c", *text);
        else
            buffer_put(out, *text);
        text += length ? length : 1;
    }
    buffer_put(out, '"');
}

/* Perl neither interpolates nor runs code in a pattern that comes from a variable. */
static void spell_perl_regex(Buffer *out, const char *text)
{
    buffer_add(out, "do { my $pattern = ");
    spell_perl_text(out, text);
    buffer_add(out, "; qr/$pattern/u }");
}

static const Notation cf2_dialect = {.name = buffer_add,
                                     .text = spell_cf2_text,
                                     .regex = spell_cf2_regex,
                                     .truths = {"false", "true"}};
static const Notation perl_dialect = {.name = spell_perl_text,
                                      .text = spell_perl_text,
                                      .regex = spell_perl_regex,
                                      .truths = {"0", "1"},
                                      .needs_commas = true};

static void new_line(const Writer *writer, uint32_t depth)
{
    if (writer->on_one_line)
        return;
    buffer_put(writer->out, '\n');
    buffer_repeat(writer->out, ' ', 2 * (size_t)depth);
}

static void separate(const Writer *writer)
{
    if (writer->on_one_line)
        buffer_add(writer->out, ", ");
    else if (writer->notation->needs_commas)
        buffer_put(writer->out, ',');
}

static void write_value(const Writer *writer, const Value *value, uint32_t depth);

static void write_member(const Writer *writer, const Resource *resource, uint32_t depth)
{
    writer->notation->name(writer->out, cf2_name(writer->cf2, cf2_declaration_of(resource)->name));
    buffer_add(writer->out, " => ");
    write_value(writer, resource->value, depth);
}

static void write_block(const Writer *writer, Block *block, uint32_t depth)
{
    const Resources *resources = cf2_block_resources(writer->cf2, block);
    bool is_empty = true;
    buffer_put(writer->out, '{');
    array_each (const Resource, resource, resources) {
        if (resource->is_private && !writer->with_private)
            continue;
        if (!is_empty)
            separate(writer);
        new_line(writer, depth + 1);
        write_member(writer, resource, depth + 1);
        is_empty = false;
    }
    if (!is_empty)
        new_line(writer, depth);
    buffer_put(writer->out, '}');
}

bool cf2_list_is_short(const List *list)
{
    enum { MOST_ITEMS_ON_A_LINE = 12 };
    array_each (const Thunk, item, list)
        if (!(item->value->type & TYPE_SCALAR))
            return false;
    return list->count <= MOST_ITEMS_ON_A_LINE;
}

static void write_list(const Writer *outer, const List *list, uint32_t depth)
{
    Writer writer = *outer;
    writer.on_one_line |= cf2_list_is_short(list);
    buffer_put(writer.out, '[');
    for (uint32_t at = 0; at < list->count; at++) {
        if (at > 0)
            separate(&writer);
        new_line(&writer, depth + 1);
        write_value(&writer, list->items[at].value, depth + 1);
    }
    new_line(&writer, depth);
    buffer_put(writer.out, ']');
}

static void write_value(const Writer *writer, const Value *value, uint32_t depth)
{
    if (value->type == TYPE_BLOCK)
        write_block(writer, value->block, depth);
    else if (value->type == TYPE_LIST)
        write_list(writer, value->list, depth);
    else if (value->type == TYPE_BOOL)
        buffer_add(writer->out, writer->notation->truths[value->truth]);
    else if (value->type == TYPE_NUMBER)
        cf2_number_write(writer->out, value->number);
    else if (value->type == TYPE_REGEX)
        writer->notation->regex(writer->out, value->text);
    else
        writer->notation->text(writer->out, value->text);
}

/* A block is written as a file that can be compiled or imported: without braces. */
static bool write_cf2(Compilation *cf2, const Value *value, const Completion *completion,
                      Buffer *out)
{
    const Writer writer = {cf2, &cf2_dialect, out, completion->with_private, false};
    if (value->type != TYPE_BLOCK) {
        write_value(&writer, value, 0);
        buffer_put(out, '\n');
        return true;
    }
    const Resources *resources = cf2_block_resources(cf2, value->block);
    array_each (const Resource, resource, resources) {
        if (resource->is_private && !writer.with_private)
            continue;
        write_member(&writer, resource, 0);
        buffer_put(out, '\n');
    }
    return true;
}

static bool write_perl(Compilation *cf2, const Value *value, const Completion *completion,
                       Buffer *out)
{
    buffer_add(out, value->type == TYPE_BLOCK ? "+" : ""); /* a hash, not a block of code */
    write_value(&(Writer){cf2, &perl_dialect, out, completion->with_private, false}, value, 0);
    buffer_add(out, ";\n");
    return true;
}

const Format *cf2_format_named(const char *extension)
{
    static const Format formats[] = {{"cf2", write_cf2},
                                     {"json", cf2_write_json},
                                     {"pl", write_perl},
                                     {"config", cf2_write_config}};
    for (size_t at = 0; at < COUNT_OF(formats); at++)
        if (strcmp(formats[at].extension, extension) == 0)
            return &formats[at];
    return NULL;
}
