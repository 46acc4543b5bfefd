#include "interpreter/conf/questions.h"

#include "common/quote.h"
#include "interpreter/ui/batch.h"
#include "interpreter/views/menu.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

typedef struct {
    Session *session;
    Diagnostics *diagnostics;
    Arena *arena;
    bool has_loaded;
    bool asks_all;
    bool *was_asked; /* by symbol */
    bool has_ended;  /* the input */
    bool has_failed;
} Asker;

static const Entry *entry_at(const Session *session, EntryId id)
{
    return rulebase_entry(session->rulebase, id);
}

static bool is_shown(const Session *session, EntryId id)
{
    return engine_holds(session->engine, entry_at(session, id)->visible);
}

static bool lacks_answer(const Session *session, SymbolId symbol, bool has_loaded)
{
    return has_loaded ? session_is_new(session, symbol) : !engine_binding(session->engine, symbol);
}

static bool is_new(const Asker *asker, SymbolId symbol)
{
    return !asker->was_asked[symbol] && lacks_answer(asker->session, symbol, asker->has_loaded);
}

/* Whether it is a question that can be answered, or a member of a choice that is on show. */
static bool is_open(const Session *session, EntryId id)
{
    const Entry *entry = entry_at(session, id);
    if (entry->kind == ENTRY_SYMBOL && menu_is_single_choice(session, entry->parent))
        return is_shown(session, id);
    return menu_can_answer(session, id);
}

static void print_help(const Session *session, Arena *arena, EntryId id)
{
    const Rulebase *rulebase = session->rulebase;
    const Position place = rulebase_position(rulebase, rulebase_caption(rulebase, id)->place);
    const char *help = menu_help(rulebase, id);
    Buffer text = {.arena = arena};
    if (entry_at(session, id)->kind == ENTRY_SYMBOL)
        buffer_format(&text, "\n%s%s:\n", rulebase_name(rulebase, rulebase->heading.prefix),
                      menu_name(rulebase, id));
    buffer_format(&text, "\n%s%s\nPrompt: %s\nDefined at %s:%u\n\n",
                  *help ? help : "There is no help for this.",
                  text_ends_with(help, "\n") ? "" : "\n", menu_prompt(rulebase, arena, id),
                  place.source ? place.source->name : "", place.line);
    program_print(arena, buffer_text(&text));
}

/* At the end of the input, every reply is empty. */
static const char *read_reply(Asker *asker, const char *prompt, bool keeps_blanks)
{
    program_print(asker->arena, prompt);
    fflush(stdout);
    Buffer line = {.arena = asker->arena};
    int byte;
    while ((byte = getchar()) != EOF && byte != '\n') {
        if (line.count == LIMIT_FILE_SIZE)
            arena_abandon(line.arena, "a line of input passes the limit of 256 MiB");
        buffer_put(&line, (char)byte);
    }
    while (line.count > 0 &&
           (keeps_blanks ? array_last(&line) == '\r' : text_is_blank(array_last(&line))))
        line.count--;
    if (byte == EOF || !isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        program_print(line.arena, string_format(line.arena, "%s\n", buffer_text(&line)));
    if (byte == EOF && line.count == 0 && !asker->has_ended) {
        fflush(stdout);
        diagnostics_note(asker->diagnostics, NOWHERE,
                         "the input has ended, so the rest get their defaults");
        asker->has_ended = true;
    }
    return keeps_blanks ? buffer_text(&line) : text_skip_blanks(buffer_text(&line));
}

static bool give(const Asker *asker, Reply reply)
{
    const Report *report = session_answer(asker->session, reply);
    fflush(stdout);
    array_each (const Event, event, &report->events)
        if (report->outcome != OUTCOME_DONE || event->severity != SEVERITY_NOTE)
            batch_print_event(asker->session, event, asker->diagnostics);
    return report->outcome == OUTCOME_DONE;
}

static const char *present_value(const Session *session, SymbolId symbol)
{
    return value_spelling(session->rulebase->values, engine_value(session->engine, symbol),
                          rulebase_symbol(session->rulebase, symbol)->type);
}

/* "N/m/y/?", with the present value first; or the present text. */
static const char *offer(const Asker *asker, SymbolId symbol)
{
    const Session *session = asker->session;
    if (!type_is_logical(rulebase_symbol(session->rulebase, symbol)->type))
        return present_value(session, symbol);
    const char *legal = menu_legal_answers(session, asker->arena, symbol);
    const Value now = engine_value(session->engine, symbol);
    Buffer text = {.arena = asker->arena};
    buffer_put(&text, "NMY"[now]);
    for (Value other = VALUE_N; other <= VALUE_Y; other++)
        if (other != now && strchr(legal, "nmy"[other]))
            buffer_format(&text, "/%c", "nmy"[other]);
    buffer_add(&text, "/?");
    return buffer_text(&text);
}

/* Only these words: anything else is asked again, as conf would. */
static Value read_trit(const char *reply)
{
    static const struct {
        const char *word;
        Value value;
    } words[] = {{"n", VALUE_N}, {"no", VALUE_N}, {"m", VALUE_M}, {"y", VALUE_Y}, {"yes", VALUE_Y}};
    for (size_t at = 0; at < COUNT_OF(words); at++)
        if (strcasecmp(reply, words[at].word) == 0)
            return words[at].value;
    return NONE;
}

static bool take_reply(Asker *asker, SymbolId symbol, const char *reply)
{
    const Session *session = asker->session;
    const Type type = rulebase_symbol(session->rulebase, symbol)->type;
    if (type_is_logical(type)) {
        const Value value = *reply ? read_trit(reply) : engine_value(session->engine, symbol);
        return value != NONE && give(asker, (Reply){symbol, .value = value});
    }
    const char *text = *reply ? reply : present_value(session, symbol);
    /* conf gives an answer in hex its mark, even a default that has none. */
    if (type == TYPE_HEX && *text && *text != '-' && strncasecmp(text, "0x", 2) != 0)
        text = string_format(asker->arena, "0x%s", text);
    return give(asker, (Reply){symbol, .text = text});
}

static void ask_symbol(Asker *asker, EntryId id, int indent)
{
    const Session *session = asker->session;
    const SymbolId symbol = entry_at(session, id)->symbol;
    const char *name = rulebase_symbol_name(session->rulebase, symbol);
    const Symbol *record = rulebase_symbol(session->rulebase, symbol);
    const char *prompt = string_format(
        asker->arena, "%*s%s %s[%s] %s", indent, "",
        menu_prompt(session->rulebase, asker->arena, id),
        record->flags & SYMBOL_ANONYMOUS ? "" : string_format(asker->arena, "(%s) ", name),
        offer(asker, symbol), is_new(asker, symbol) ? "(NEW) " : "");
    if (!is_open(session, id) || !(asker->asks_all || is_new(asker, symbol))) {
        program_print(asker->arena, string_format(asker->arena, "%s%s\n", prompt,
                                                  present_value(session, symbol)));
        return;
    }
    for (;;) {
        const char *reply = read_reply(asker, prompt, record->type == TYPE_STRING);
        if (strcmp(reply, "?") == 0)
            print_help(session, asker->arena, id);
        else if (take_reply(asker, symbol, reply))
            break;
        else if (asker->has_ended) {
            diagnostics_error(asker->diagnostics, NOWHERE,
                              "%s needs an answer, and the input has ended", name);
            asker->has_failed = true;
            break;
        }
    }
    asker->was_asked[symbol] = true;
}

/* Prints the members, and returns the number of the one that is on, from one. */
static uint32_t list_members(const Asker *asker, const Indices *members, int indent, bool *has_new)
{
    const Session *session = asker->session;
    uint32_t picked = 1;
    for (uint32_t at = 0; at < members->count; at++) {
        const SymbolId symbol = entry_at(session, members->items[at])->symbol;
        const bool is_on = engine_value(session->engine, symbol) == VALUE_Y;
        picked = is_on ? at + 1 : picked;
        *has_new |= is_new(asker, symbol);
        program_print(
            asker->arena,
            string_format(asker->arena, "%*s%c %u. %s (%s)%s\n", indent, "", is_on ? '>' : ' ',
                          at + 1, menu_prompt(session->rulebase, asker->arena, members->items[at]),
                          rulebase_symbol_name(session->rulebase, symbol),
                          is_new(asker, symbol) ? " (NEW)" : ""));
    }
    return picked;
}

static void ask_choice(Asker *asker, EntryId id, int indent)
{
    const Session *session = asker->session;
    Arena *arena = asker->arena;
    const Indices members = menu_members(session, arena, id);
    for (bool is_done = members.count == 0; !is_done;) {
        program_print(arena, string_format(arena, "%*s%s\n", indent, "",
                                           menu_prompt(session->rulebase, arena, id)));
        bool asks = asker->asks_all;
        const uint32_t picked = list_members(asker, &members, indent, &asks);
        const char *prompt = members.count == 1 ? string_format(arena, "%*schoice[1]: ", indent, "")
                                                : string_format(arena, "%*schoice[1-%u?]: ", indent,
                                                                "", members.count);
        asks &= members.count > 1;
        if (!asks)
            printf("%s%u\n", prompt, picked);
        const char *reply = asks ? read_reply(asker, prompt, false) : "";
        const unsigned long number = *reply ? strtoul(reply, NULL, 10) : picked;
        const EntryId member =
            number >= 1 && number <= members.count ? members.items[number - 1] : NONE;
        if (text_ends_with(reply, "?"))
            print_help(session, arena, member == NONE ? id : member);
        else if (member != NONE)
            is_done = give(asker, (Reply){entry_at(session, member)->symbol, .value = VALUE_Y}) ||
                      !*reply;
    }
    for (EntryId inner = id + 1; inner < entry_at(session, id)->end; inner++)
        if (entry_at(session, inner)->parent == id && entry_at(session, inner)->symbol != NONE &&
            is_shown(session, inner))
            asker->was_asked[entry_at(session, inner)->symbol] = true;
}

static bool is_menu(const Session *session, EntryId id)
{
    const Entry *entry = entry_at(session, id);
    return entry->kind == ENTRY_MENU ||
           (entry->kind == ENTRY_SYMBOL &&
            rulebase_symbol(session->rulebase, entry->symbol)->flags & SYMBOL_HEADS_MENU);
}

static void print_heading(const Asker *asker, EntryId id, int indent)
{
    const Session *session = asker->session;
    const char *title =
        id == 0 ? session->options.banner : menu_prompt(session->rulebase, asker->arena, id);
    program_print(asker->arena, string_format(asker->arena, "%*s*\n%*s* %s\n%*s*\n", indent, "",
                                              indent, "", title, indent, ""));
}

static void ask_entry(Asker *asker, EntryId id, EntryId menu)
{
    enum { MOST_INDENT = 80 };
    const Session *session = asker->session;
    const Entry *entry = entry_at(session, id);
    int indent = 0;
    for (EntryId at = id; at != menu && indent < MOST_INDENT;) {
        at = entry_at(session, at)->parent;
        indent += entry_at(session, at)->kind == ENTRY_SYMBOL ? 2 : 0;
    }
    const bool shown = id == 0 || is_shown(session, id);
    if (shown && (is_menu(session, id) || entry->kind == ENTRY_COMMENT))
        print_heading(asker, id, indent);
    if (shown && entry->symbol != NONE && !menu_is_single_choice(session, entry->parent) &&
        (entry->kind != ENTRY_CHOICE || is_open(session, id)))
        ask_symbol(asker, id, indent);
    if (menu_is_single_choice(session, id))
        ask_choice(asker, id, indent);
}

/* A way through one menu: either asking its questions, or looking for a new one. */
typedef struct {
    EntryId menu;
    EntryId next;
    bool asks;
} Walk;

/*
 * Returns whether anything was new. A new question brings up the whole of its menu, from the start.
 * The menus inside that one are only searched in their turn, unless all is asked.
 */
static bool go_through_tree(Asker *asker)
{
    const Session *session = asker->session;
    ARRAY(Walk) walks = {0};
    bool found = false;
    array_push(asker->arena, &walks, (Walk){0, 0, asker->asks_all});
    while (walks.count > 0 && !asker->has_failed) {
        const Walk walk = array_last(&walks);
        const EntryId id = array_last(&walks).next++;
        if (id == entry_at(session, walk.menu)->end) {
            walks.count--;
            continue;
        }
        const SymbolId symbol = entry_at(session, id)->symbol;
        if (walk.asks && id != walk.menu && is_menu(session, id) && !asker->asks_all) {
            array_last(&walks).next = entry_at(session, id)->end;
            array_push(asker->arena, &walks, (Walk){id, id, false});
        } else if (walk.asks) {
            ask_entry(asker, id, walk.menu);
        } else if (symbol != NONE && is_shown(session, id) && is_new(asker, symbol) &&
                   is_open(session, id)) {
            EntryId menu = id;
            while (!is_menu(session, menu))
                menu = entry_at(session, menu)->parent;
            fputs(found ? "" : "*\n* Restart config...\n*\n", stdout);
            found = true;
            array_push(asker->arena, &walks, (Walk){menu, menu, true});
        }
    }
    return found;
}

bool questions_ask(Session *session, bool asks_all, bool has_loaded, Diagnostics *diagnostics)
{
    Arena *arena = arena_child(diagnostics->arena);
    Asker asker = {session,  diagnostics,
                   arena,    has_loaded,
                   asks_all, .was_asked = arena_new(arena, bool, session->rulebase->symbols.count)};
    if (asks_all)
        go_through_tree(&asker);
    asker.asks_all = false;
    while (go_through_tree(&asker))
        continue;
    arena_free(arena);
    return !asker.has_failed;
}

void questions_list_new(const Session *session, bool with_help, bool has_loaded, Arena *arena)
{
    const Rulebase *rulebase = session->rulebase;
    for (EntryId id = 1; id < rulebase->entries.count; id++) {
        const SymbolId symbol = entry_at(session, id)->symbol;
        if (entry_at(session, id)->kind != ENTRY_SYMBOL || !is_shown(session, id) ||
            !lacks_answer(session, symbol, has_loaded) || !is_open(session, id))
            continue;
        if (with_help) {
            puts("-----");
            print_help(session, arena, id);
            puts("-----");
            continue;
        }
        Buffer line = {.arena = arena};
        buffer_format(&line, "%s%s=", rulebase_name(rulebase, rulebase->heading.prefix),
                      rulebase_symbol_name(rulebase, symbol));
        if (rulebase_symbol(rulebase, symbol)->type == TYPE_STRING)
            quote_escaping(&line, present_value(session, symbol), "\"\\");
        else
            buffer_add(&line, present_value(session, symbol));
        buffer_put(&line, '\n');
        program_print(arena, buffer_text(&line));
    }
}
