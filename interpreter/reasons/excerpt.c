#include "interpreter/reasons/excerpt.h"

#include "common/text.h"

#include <string.h>

enum { LONGEST_WHOLE = 100, MOST_DEPTH = 16 };

typedef struct {
    const Rulebase *rulebase;
    const Reason *reason;
    Buffer out;
} Excerpt;

static bool is_concerned(const Reason *reason, SymbolId symbol)
{
    array_each (const Assignment, ground, &reason->grounds)
        if (ground->symbol == symbol)
            return true;
    return symbol != NONE && (symbol == reason->symbol || symbol == reason->other.symbol);
}

static bool matters(const Excerpt *excerpt, const char *at, const char *end)
{
    for (size_t length; at < end; at += length ? length : 1) {
        length = (size_t)(text_skip_word(at) - at);
        if (length > 0 &&
            is_concerned(excerpt->reason, rulebase_find(excerpt->rulebase, at, length)))
            return true;
    }
    return false;
}

/* The length of the connective that the text starts with, in any of our languages; else zero. */
static size_t connective_length(const char *at)
{
    static const char *const connectives[] = {" and ", " or ", " implies ", " && ", " || "};
    for (size_t which = 0; which < COUNT_OF(connectives); which++)
        if (text_starts_with(at, connectives[which]))
            return strlen(connectives[which]);
    return 0;
}

/* Goes on to the next connective or closing bracket that is outside all brackets and strings. */
static const char *skip_operand(const char *at, const char *end, bool stops_at_connective)
{
    int depth = 0;
    for (char quote = '\0'; at < end; at++) {
        if (quote)
            quote = (char)(quote == *at ? '\0' : quote);
        else if (*at == '"' || *at == '\'')
            quote = *at;
        else if (depth == 0 && (*at == ')' || (stops_at_connective && connective_length(at))))
            break;
        else
            depth += (*at == '(') - (*at == ')');
    }
    return at;
}

static void add_operands(Excerpt *excerpt, const char *at, const char *end, int depth);

static void add_operand(Excerpt *excerpt, const char *at, const char *end, int depth)
{
    for (const char *open; depth < MOST_DEPTH && (open = memchr(at, '(', (size_t)(end - at)));) {
        const char *close = skip_operand(open + 1, end, false);
        buffer_append(&excerpt->out, at, (size_t)(open + 1 - at));
        add_operands(excerpt, open + 1, close, depth + 1);
        at = close;
    }
    buffer_append(&excerpt->out, at, (size_t)(end - at));
}

/* An `implies` is always kept, since the rule would otherwise seem to say something else. */
static void add_operands(Excerpt *excerpt, const char *at, const char *end, int depth)
{
    bool is_cut = false;
    for (size_t joint = 0; at < end; joint = connective_length(at)) {
        const char *start = at + joint < end ? at + joint : end;
        const char *stop = skip_operand(start, end, true);
        stop = stop < end && *stop == ')' ? end : stop;
        const bool is_kept = matters(excerpt, start, stop);
        if (is_kept || !is_cut || text_starts_with(at, " implies ")) {
            buffer_append(&excerpt->out, at, (size_t)(start - at));
            if (is_kept)
                add_operand(excerpt, start, stop, depth);
            else
                buffer_add(&excerpt->out, "...");
        }
        is_cut = !is_kept;
        at = stop;
    }
}

const char *excerpt_of_rule(Arena *arena, const Rulebase *rulebase, const Reason *reason)
{
    static const char *const keywords[] = {"require ", "prohibit ", "requires "};
    const char *text = reason->rule.text;
    const char *end = text ? text + strlen(text) : NULL;
    Excerpt excerpt = {rulebase, reason, {.arena = arena}};
    if (!text || end - text <= LONGEST_WHOLE || !matters(&excerpt, text, end))
        return text;
    for (size_t which = 0; which < COUNT_OF(keywords); which++)
        if (text_starts_with(text, keywords[which]))
            buffer_add(&excerpt.out, keywords[which]);
    add_operands(&excerpt, text + excerpt.out.count, end, 0);
    return buffer_text(&excerpt.out);
}

static bool names_symbol(const Rulebase *rulebase, const char *at, const char *end)
{
    for (size_t length; at < end; at += length ? length : 1) {
        length = (size_t)(text_skip_word(at) - at);
        if (length > 0 && rulebase_find(rulebase, at, length) != NONE)
            return true;
    }
    return false;
}

static const char *find_word(const char *at, const char *word)
{
    for (size_t length; *at; at += length ? length : 1) {
        length = (size_t)(text_skip_word(at) - at);
        if (text_is(at, length, word))
            break;
    }
    return at;
}

/* The start of the innermost brackets or `if` around a place in the text. */
static const char *start_of_group(const char *text, const char *at)
{
    for (int depth = 0; at > text; at--) {
        if (depth == 0 && (at[-1] == '(' || text_starts_with(at, " if ")))
            break;
        depth += (at[-1] == ')') - (at[-1] == '(');
    }
    return at;
}

bool excerpt_bears_on_reason(const Rulebase *rulebase, const Reason *reason, const char *name)
{
    if (reason->grounds.count == 0)
        return true;
    const char *text = reason->rule.text;
    const char *word = find_word(text, name);
    const bool is_negated = word > text && word[-1] == '!';
    if (is_negated && reason->kind != REASON_CLAUSE)
        return false;
    const char *start = start_of_group(text, word);
    const char *end = skip_operand(start, text + strlen(text), false);
    const Excerpt excerpt = {.rulebase = rulebase, .reason = reason};
    return matters(&excerpt, start, end) || !names_symbol(rulebase, start, end);
}
