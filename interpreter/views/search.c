#include "interpreter/views/search.h"

#include "common/text.h"
#include "interpreter/views/menu.h"

#include <regex.h>
#include <string.h>
#include <wctype.h>

typedef enum { RANK_EXACT, RANK_START, RANK_NAME, RANK_PROMPT, RANK_HELP, RANK_MISS } Rank;

/* A row's name, prompt and help in lower case, each ended by a newline. */
typedef struct {
    RowId row;
    uint32_t start; /* in the text of the search */
    uint32_t name_length;
    uint32_t help_start; /* from `start` */
} Document;

typedef struct SearchIndex {
    Buffer text;
    ARRAY(Document) documents;
} SearchIndex;

/* Lowers one character beyond ASCII, as far as the locale knows how. Returns its old length. */
static size_t add_folded_character(Buffer *out, const char *text)
{
    uint32_t character;
    const size_t length = text_read_character(text, &character);
    text_add_character(out, (uint32_t)towlower((wint_t)character));
    return length ? length : 1;
}

static void add_folded(Buffer *out, const char *text)
{
    for (const char *end = text + strlen(text); text < end;) {
        array_reserve(out->arena, out, (size_t)(end - text));
        char *to = out->items + out->count;
        for (unsigned byte; text < end && (byte = (unsigned char)*text) < 0x80; text++)
            *to++ = (char)(byte | (unsigned)(byte - 'A' < 26) << 5);
        out->count = (uint32_t)(to - out->items);
        if (text < end)
            text += add_folded_character(out, text);
    }
}

static void add_document(SearchIndex *search, RowId row, const char *name, const char *prompt,
                         const char *help)
{
    Buffer *text = &search->text;
    Document document = {.row = row, .start = text->count};
    add_folded(text, name);
    document.name_length = text->count - document.start;
    buffer_put(text, '\n');
    add_folded(text, prompt);
    buffer_put(text, '\n');
    document.help_start = text->count - document.start;
    add_folded(text, help);
    buffer_put(text, '\0');
    array_push(text->arena, &search->documents, document);
}

void search_prepare(const Session *session)
{
    if (*session->search_index)
        return;
    const Rulebase *rulebase = session->rulebase;
    SearchIndex *search = arena_new(session->arena, SearchIndex, 1);
    search->text.arena = session->arena;
    for (EntryId entry = 1; entry < rulebase->entries.count; entry++) {
        const Caption *caption = rulebase_caption(rulebase, entry);
        add_document(search, entry, menu_name(rulebase, entry),
                     rulebase_prose(rulebase, caption->prompt),
                     rulebase_help(rulebase, caption->help));
    }
    for (SymbolId id = 0; id < rulebase->symbols.count; id++) {
        const Symbol *symbol = rulebase_symbol(rulebase, id);
        if (symbol->entry == NONE && !(symbol->flags & SYMBOL_ANONYMOUS))
            add_document(search, outline_row_of(session, id), rulebase_symbol_name(rulebase, id),
                         "", "");
    }
    *session->search_index = search;
}

/* How good a match of the bytes from `start` to `end` is. */
static Rank rank_of(const Document *document, size_t start, size_t end)
{
    if (end > document->name_length)
        return start < document->help_start ? RANK_PROMPT : RANK_HELP;
    return start > 0 ? RANK_NAME : end < document->name_length ? RANK_START : RANK_EXACT;
}

typedef Rank Matcher(const Document *document, const char *text, const void *query);

/* The groups in order, with only the first row of each symbol. */
static Indices join(const Rulebase *rulebase, Arena *arena, const Indices *groups, size_t count)
{
    Indices hits = {0};
    bool *is_listed = arena_new(arena, bool, rulebase->symbols.count);
    for (const Indices *group = groups; group < groups + count; group++) {
        array_each (const RowId, row, group) {
            const SymbolId symbol = outline_symbol(rulebase, *row);
            if (symbol == NONE || !is_listed[symbol])
                array_push(arena, &hits, *row);
            if (symbol != NONE)
                is_listed[symbol] = true;
        }
    }
    return hits;
}

static Indices collect(const Session *session, Arena *arena, Matcher *match, const void *query)
{
    search_prepare(session);
    const SearchIndex *search = *session->search_index;
    Indices groups[2 * RANK_MISS] = {{0}};
    array_each (const Document, document, &search->documents) {
        const Rank rank = match(document, search->text.items + document->start, query);
        if (rank == RANK_MISS)
            continue;
        RowId row = document->row;
        const SymbolId symbol = outline_symbol(session->rulebase, row);
        const bool is_visible = outline_is_visible(session, row);
        if (!is_visible && symbol != NONE)
            row = outline_row_of(session, symbol);
        Indices *group = &groups[2 * rank + (!is_visible && outline_is_hidden(session, row))];
        array_push(arena, group, row);
    }
    return join(session->rulebase, arena, groups, COUNT_OF(groups));
}

typedef struct {
    const char *text;
    size_t length;
    bool starts_name;
    bool ends_name;
} QueryWord;

typedef ARRAY(QueryWord) QueryWords;

static Rank match_word(const Document *document, const char *text, const QueryWord *word)
{
    if (!word->starts_name && !word->ends_name) {
        const char *found = strstr(text, word->text);
        const size_t start = found ? (size_t)(found - text) : 0;
        return found ? rank_of(document, start, start + word->length) : RANK_MISS;
    }
    if (word->length > document->name_length)
        return RANK_MISS;
    const size_t start = word->ends_name ? document->name_length - word->length : 0;
    if ((word->starts_name && start > 0) || memcmp(text + start, word->text, word->length) != 0)
        return RANK_MISS;
    return rank_of(document, start, start + word->length);
}

/* A row is as good a hit as its worst word. */
static Rank match_words(const Document *document, const char *text, const void *query)
{
    const QueryWords *words = query;
    Rank worst = RANK_EXACT;
    for (uint32_t at = 0; at < words->count && worst != RANK_MISS; at++) {
        const Rank rank = match_word(document, text, &words->items[at]);
        worst = rank > worst ? rank : worst;
    }
    return worst;
}

static const char *folded(Arena *arena, const char *text)
{
    Buffer out = {.arena = arena};
    add_folded(&out, text);
    return buffer_text(&out);
}

/* A line pasted from a saved file finds its symbol, so the prefix and any `=value` are dropped. */
static QueryWord read_word(Arena *arena, const char *text, size_t length, const char *prefix)
{
    QueryWord word = {.starts_name = *text == '^', .ends_name = text[length - 1] == '$'};
    const char *end = text + length - word.ends_name;
    text += word.starts_name;
    if (*prefix && text_starts_with(text, prefix) && text + strlen(prefix) <= end) {
        text += strlen(prefix);
        end = *text_skip_word(text) == '=' ? text_skip_word(text) : end;
    }
    word.length = (size_t)(end - text);
    word.text = arena_copy(arena, text, word.length);
    return word;
}

Indices search_words(const Session *session, Arena *arena, const char *query)
{
    const Rulebase *rulebase = session->rulebase;
    const char *prefix = folded(arena, rulebase_name(rulebase, rulebase->heading.prefix));
    QueryWords words = {0};
    for (const char *at = folded(arena, query); *(at += strspn(at, " \t\n"));) {
        const size_t length = strcspn(at, " \t\n");
        array_push(arena, &words, read_word(arena, at, length, prefix));
        at += length;
    }
    return words.count > 0 ? collect(session, arena, match_words, &words) : (Indices){0};
}

static Rank match_pattern(const Document *document, const char *text, const void *expression)
{
    regmatch_t match;
    if (regexec(expression, text, 1, &match, 0) != 0)
        return RANK_MISS;
    return rank_of(document, (size_t)match.rm_so, (size_t)match.rm_eo);
}

static void release_expression(void *expression)
{
    regfree(expression);
}

const char *search_pattern(const Session *session, Arena *arena, const char *pattern, Indices *hits)
{
    regex_t *expression = arena_new(arena, regex_t, 1);
    const int error = regcomp(expression, pattern, REG_EXTENDED | REG_ICASE | REG_NEWLINE);
    if (error) {
        char problem[128];
        regerror(error, expression, problem, sizeof problem);
        return arena_string(arena, problem);
    }
    arena_defer(arena, release_expression, expression);
    *hits = collect(session, arena, match_pattern, expression);
    return NULL;
}
