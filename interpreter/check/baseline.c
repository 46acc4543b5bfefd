#include "interpreter/check/baseline.h"

#include "common/model/number.h"

#include <jansson.h>
#include <string.h>

static void release(void *json)
{
    json_decref(json);
}

static const char *text_in(Arena *arena, const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? arena_string(arena, text) : NULL;
}

/*
 * A baseline from version 1.0.0 lists no users. It cites the first use, has a note for each of the
 * next few, and may end with one that counts the rest. One that cites none allows any number.
 */
static uint32_t count_cited_uses(const json_t *item)
{
    static const char lead[] = "and on ";
    const json_t *notes = json_object_get(item, "notes");
    if (!json_object_get(item, "line"))
        return UINT32_MAX;
    uint32_t count = 1;
    for (size_t at = 0; at < json_array_size(notes); at++) {
        const char *text = json_string_value(json_object_get(json_array_get(notes, at), "text"));
        if (text && text_starts_with(text, lead))
            count += (uint32_t)number_parse_leading(text + strlen(lead), 10).magnitude;
        else
            count++;
    }
    return count;
}

static void read_uses(Arena *arena, const json_t *item, Finding *finding)
{
    const json_t *users = json_object_get(item, "users");
    for (size_t at = 0; at < json_array_size(users); at++) {
        const char *user = json_string_value(json_array_get(users, at));
        if (user)
            array_push(arena, &finding->users, arena_string(arena, user));
    }
    if (finding->users.count == 0)
        finding->use_count = count_cited_uses(item);
}

/* A later version may know more kinds. Nothing of those is found now, so they are passed over. */
static bool read_list(Arena *arena, const json_t *list, Standing standing, Findings *findings,
                      size_t *flawed)
{
    for (*flawed = 0; *flawed < json_array_size(list); ++*flawed) {
        const json_t *item = json_array_get(list, *flawed);
        const char *kind = text_in(arena, item, "kind");
        const char *symbol = text_in(arena, item, "symbol");
        if (!kind || !symbol)
            return false;
        const char *text = text_in(arena, item, "text");
        Finding finding = {finding_kind_named(kind), standing, symbol,
                           text_in(arena, item, "selector"), .text = text ? text : ""};
        if (finding.kind == FINDING_UNDEFINED)
            read_uses(arena, item, &finding);
        if (finding.kind != FINDING_KIND_COUNT)
            array_push(arena, findings, finding);
    }
    return true;
}

bool baseline_read(Arena *arena, const Source *source, Findings *findings, Diagnostics *diagnostics)
{
    static const char *const lists[] = {
        [STANDING_PROVED] = "findings", [STANDING_UNDECIDED] = "undecided"};
    json_error_t error = {0};
    json_t *root = json_loads(source->text, 0, &error);
    if (!root) {
        const uint32_t line = error.line > 0 ? (uint32_t)error.line : 0;
        diagnostics_error(diagnostics, source_position_named(arena, source->name, line),
                          "the baseline is not JSON: %s",
                          *error.text ? error.text : "out of memory");
        return false;
    }
    arena_defer(arena, release, root);
    const Position whole = {.source = source};
    if (!json_is_array(json_object_get(root, lists[STANDING_PROVED]))) {
        diagnostics_error(diagnostics, whole,
                          "this has no list of \"findings\"; cmlcheck --json writes a baseline");
        return false;
    }
    for (Standing standing = 0; standing < COUNT_OF(lists); standing++) {
        size_t flawed;
        if (!read_list(arena, json_object_get(root, lists[standing]), standing, findings,
                       &flawed)) {
            diagnostics_error(diagnostics, whole, "item %zu of \"%s\" lacks a kind or a symbol",
                              flawed + 1, lists[standing]);
            return false;
        }
    }
    if (json_is_true(json_object_get(root, "interrupted")))
        diagnostics_warning(diagnostics, whole,
                            "this run was interrupted, so old findings may pass for new");
    return true;
}
