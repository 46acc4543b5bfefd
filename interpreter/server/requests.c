#include "interpreter/server/requests.h"

#include "interpreter/files/menu_tree.h"
#include "interpreter/server/answers.h"
#include "interpreter/server/storage.h"
#include "interpreter/session/proposals.h"
#include "interpreter/views/search.h"

#include <string.h>

/* The shapes that the value of a key may have. */

static bool is_path(const json_t *value)
{
    const char *path = json_string_value(value);
    return path ? *path && strcmp(path, "-") != 0 : json_is_null(value);
}

static bool is_object(const json_t *value)
{
    return json_is_object(value);
}

static bool is_string(const json_t *value)
{
    return json_is_string(value);
}

static bool is_true(const json_t *value)
{
    return json_is_true(value);
}

static bool is_list_of_strings(const json_t *value)
{
    for (size_t at = 0; at < json_array_size(value); at++)
        if (!is_string(json_array_get(value, at)))
            return false;
    return json_is_array(value);
}

static bool is_count(const json_t *value)
{
    json_int_t count;
    return answers_read_integer(value, &count) && count >= 0 && count <= INT32_MAX;
}

static bool is_plan_request(const json_t *value)
{
    const json_t *count = json_object_get(value, "count");
    return is_object(json_object_get(value, "set")) && json_object_size(value) == (count ? 2 : 1) &&
           (!count || is_count(count));
}

/* The actions. Each returns whether the rest of the request may go on. */

static Strings strings_of(Arena *arena, const json_t *list)
{
    Strings strings = {0};
    for (size_t at = 0; at < json_array_size(list); at++)
        array_push(arena, &strings, json_string_value(json_array_get(list, at)));
    return strings;
}

/* What follows a failed load was meant for other answers, and might be saved over that file. */
static bool load(Exchange *exchange, json_t *path)
{
    if (!storage_load(exchange, json_string_value(path)))
        return false;
    if (exchange->version == 1)
        mirror_forget(exchange->server->mirror);
    return true;
}

static bool travel(Exchange *exchange, const Report *report, const char *verb)
{
    if (!exchange_relay(exchange, report) && report->events.count == 0)
        exchange_error(exchange, "there is nothing to %s", verb);
    return true;
}

static bool undo(Exchange *exchange, json_t *value)
{
    (void)value;
    return travel(exchange, session_undo(exchange->server->session), "undo");
}

static bool redo(Exchange *exchange, json_t *value)
{
    (void)value;
    return travel(exchange, session_redo(exchange->server->session), "redo");
}

static bool set(Exchange *exchange, json_t *object)
{
    const TypedAnswers answers = answers_read(exchange, object);
    exchange_relay(exchange,
                   several_answer(exchange->server->session, &answers, SEVERAL_AS_MANY_AS_HOLD));
    return true;
}

static bool reset(Exchange *exchange, json_t *list)
{
    Session *session = exchange->server->session;
    const Strings ids = strings_of(exchange->arena, list);
    Indices symbols = {0};
    Indices menus = {0};
    array_each (const char *const, id, &ids) {
        const RowId menu = strcmp(*id, "all") == 0
                               ? ROW_TOP
                               : menu_tree_find(exchange->arena, session->rulebase, *id);
        const SymbolId symbol = menu == NONE ? answers_find_symbol(exchange, *id).symbol : NONE;
        const EntryId entry =
            symbol == NONE ? NONE : rulebase_symbol(session->rulebase, symbol)->entry;
        if (menu != NONE)
            array_push(exchange->arena, &menus, menu);
        else if (entry != NONE && rulebase_entry(session->rulebase, entry)->kind == ENTRY_MENU)
            array_push(exchange->arena, &menus, entry);
        else if (symbol != NONE)
            array_push(exchange->arena, &symbols, symbol);
    }
    exchange_relay(exchange, several_reset(session, &symbols, &menus));
    return true;
}

static bool save(Exchange *exchange, json_t *path)
{
    storage_save(exchange, json_string_value(path));
    return true;
}

static bool why(Exchange *exchange, json_t *list)
{
    const Rulebase *rulebase = exchange->server->session->rulebase;
    const Strings names = strings_of(exchange->arena, list);
    array_each (const char *, name, &names)
        if (names_find(rulebase, *name).rename)
            *name = rulebase_symbol_name(rulebase, answers_find_symbol(exchange, *name).symbol);
    exchange_relay_list(exchange, session_why(exchange->server->session, &names),
                        REASON_EXPLANATION, "why");
    return true;
}

static bool plans(Exchange *exchange, json_t *wanted)
{
    Session *session = exchange->server->session;
    json_t *object = json_object_get(wanted, "set");
    const json_t *count = json_object_get(wanted, "count");
    const TypedAnswers answers = answers_read(exchange, object);
    exchange->has_planned = answers.count == json_object_size(object);
    if (exchange->has_planned)
        exchange_relay_list(
            exchange,
            proposals_find(session, &answers, count ? (size_t)json_number_value(count) : 1),
            REASON_PLAN, "plans");
    return true;
}

static bool apply(Exchange *exchange, json_t *index)
{
    exchange_relay(exchange,
                   proposals_apply(exchange->server->session, (size_t)json_number_value(index)));
    return true;
}

static bool search(Exchange *exchange, json_t *words)
{
    const Session *session = exchange->server->session;
    const Rulebase *rulebase = session->rulebase;
    const Indices rows = search_words(session, exchange->arena, json_string_value(words));
    JsonWriter *json = &exchange->fields;
    json_begin_array(json_key(json, "search"));
    array_each (const RowId, row, &rows) {
        const EntryId entry = outline_entry(rulebase, *row);
        if (entry == NONE)
            json_put_string(json, rulebase_symbol_name(rulebase, outline_symbol(rulebase, *row)));
        else if (rulebase_entry(rulebase, entry)->kind != ENTRY_COMMENT)
            json_put_string(json, menu_tree_id(exchange->arena, rulebase, entry));
    }
    json_end(json);
    return true;
}

typedef struct {
    const char *name;
    bool (*fits)(const json_t *value);
    const char *shape; /* that in words */
    bool (*act)(Exchange *exchange, json_t *value);
} Key;

static const Key keys[] = {
    {"load", is_path, "the name of a file, or null", load},
    {"undo", is_true, "true", undo},
    {"redo", is_true, "true", redo},
    {"apply", is_count, "the number of a plan, from 0", apply},
    {"set", is_object, "an object of names and values", set},
    {"reset", is_list_of_strings, "a list of names and ids", reset},
    {"save", is_path, "the name of a file, or null", save},
    {"why", is_list_of_strings, "a list of names", why},
    {"plans", is_plan_request, "an object with 'set', and perhaps a 'count'", plans},
    {"search", is_string, "a string", search},
};

/* Reports each key that is unknown or misshapen. Returns whether the known ones are all sound. */
static bool check_keys(Exchange *exchange, json_t *request)
{
    bool are_sound = true;
    for (void *at = json_object_iter(request); at; at = json_object_iter_next(request, at)) {
        Suggestion suggestion = {.wanted = json_object_iter_key(at)};
        const Key *key = keys;
        for (; key < keys + COUNT_OF(keys) && strcmp(key->name, suggestion.wanted) != 0; key++)
            suggestion_offer(&suggestion, key->name);
        const bool is_known = key < keys + COUNT_OF(keys);
        if (is_known && !key->fits(json_object_iter_value(at))) {
            exchange_error(exchange, "'%s' takes %s", key->name, key->shape);
            are_sound = false;
        } else if (!is_known && strcmp(suggestion.wanted, "version") != 0) {
            exchange_error(exchange, "there is no request '%s'%s", suggestion.wanted,
                           suggestion_text(exchange->arena, &suggestion));
        }
    }
    return are_sound;
}

void requests_serve(Exchange *exchange, json_t *request)
{
    bool goes_on = check_keys(exchange, request);
    for (const Key *key = keys; key < keys + COUNT_OF(keys) && goes_on; key++) {
        json_t *value = json_object_get(request, key->name);
        goes_on = !value || key->act(exchange, value);
    }
    /* Older plans must not be taken for the answer to a request that was turned away. */
    if (json_object_get(request, "plans") && !exchange->has_planned)
        proposals_forget(exchange->server->session);
}
