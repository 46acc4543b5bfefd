#include "interpreter/ui/window/objects.h"

#include "common/text.h"
#include "interpreter/ui/window/browser.h"

/* The window makes UTF-8 the system encoding, which is the one that NULL names below. */
Tcl_Obj *object_of_text(const char *text)
{
    Tcl_DString converted;
    Tcl_ExternalToUtfDString(NULL, text, -1, &converted);
    Tcl_Obj *object = Tcl_NewStringObj(Tcl_DStringValue(&converted), Tcl_DStringLength(&converted));
    Tcl_DStringFree(&converted);
    return object;
}

const char *object_text(Arena *arena, Tcl_Obj *object)
{
    Tcl_DString converted;
    const char *text =
        arena_string(arena, Tcl_UtfToExternalDString(NULL, Tcl_GetString(object), -1, &converted));
    Tcl_DStringFree(&converted);
    return text;
}

void object_append(Tcl_Obj *list, Tcl_Obj *item)
{
    Tcl_ListObjAppendElement(NULL, list, item);
}

void object_put(Tcl_Obj *list, const char *key, Tcl_Obj *value)
{
    object_append(list, Tcl_NewStringObj(key, -1));
    object_append(list, value);
}

Tcl_Obj *object_of_id(RowId row)
{
    return row == NONE ? Tcl_NewObj() : Tcl_NewWideIntObj(row);
}

Tcl_Obj *object_of_ids(const Indices *rows)
{
    Tcl_Obj *list = Tcl_NewObj();
    array_each (const RowId, row, rows)
        object_append(list, object_of_id(*row));
    return list;
}

Tcl_Obj *object_of_row(const Presenter *presenter, Arena *arena, const Row *row)
{
    static const char *const controls[CONTROL_COUNT] = {
        [CONTROL_MENU] = "menu",   [CONTROL_COMMENT] = "comment", [CONTROL_CHOICE] = "choice",
        [CONTROL_RADIO] = "radio", [CONTROL_BOOL] = "bool",       [CONTROL_TRIT] = "trit",
        [CONTROL_ENUM] = "enum",   [CONTROL_TEXT] = "text",       [CONTROL_OPTIONAL] = "optional"};
    const Values *values = presenter->session->rulebase->values;
    const char *was = review_original(presenter->session, arena, row);
    const bool has_children = outline_next(&presenter->outline, row->id, row->id + 1) != NONE;
    Tcl_Obj *facts = Tcl_NewObj();
    object_put(facts, "control", object_of_text(controls[row->control]));
    object_put(facts, "state", object_of_text(value_spelling(values, row->state, TYPE_TRIT)));
    object_put(facts, "prompt", object_of_text(row->prompt));
    object_put(facts, "name", object_of_text(row->symbol == NONE ? "" : row->name));
    object_put(facts, "value", object_of_text(row->value));
    object_put(facts, "was", object_of_text(was ? was : ""));
    object_put(facts, "mark", object_of_text(row_mark_word(row->mark)));
    object_put(facts, "is_hidden", Tcl_NewBooleanObj(row->is_hidden));
    object_put(facts, "is_fixed", Tcl_NewBooleanObj(row->is_fixed));
    object_put(facts, "has_children", Tcl_NewBooleanObj(has_children));
    return facts;
}

typedef struct {
    const Rulebase *rulebase;
    Arena *arena;
    Tcl_Obj *pieces;
} Writer;

static void add_piece(const Writer *writer, const char *start, const char *end, Tone tone,
                      const char *link)
{
    static const char *const tones[TONE_COUNT] = {
        [TONE_PLAIN] = "plain",     [TONE_HEADING] = "heading", [TONE_FAINT] = "faint",
        [TONE_RULE] = "rule",       [TONE_IDLE_RULE] = "faint", [TONE_SUCCESS] = "success",
        [TONE_WARNING] = "warning", [TONE_ERROR] = "error"};
    Arena *arena = writer->arena;
    object_append(writer->pieces, object_of_text(arena_copy(arena, start, (size_t)(end - start))));
    object_append(writer->pieces, object_of_text(string_format(arena, "%s %s", tones[tone], link)));
}

/* In help, a word like PCI is just a word; only with the prefix does it name a symbol. */
static bool names_symbol(const Rulebase *rulebase, Tone tone, const char *word, size_t length)
{
    const char *prefix = rulebase_name(rulebase, rulebase->heading.prefix);
    return (tone >= TONE_RULE || (*prefix && text_starts_with(word, prefix))) &&
           rulebase_find(rulebase, word, length) != NONE;
}

static void add_line(const Writer *writer, const PageLine *line)
{
    const char *plain = string_format(writer->arena, "%s\n", line->text);
    const char *at = plain;
    while (*at) {
        const size_t url = browser_url_length(at);
        const size_t length = url ? url : (size_t)(text_skip_word(at) - at);
        if (url || (length && names_symbol(writer->rulebase, line->tone, at, length))) {
            add_piece(writer, plain, at, line->tone, "");
            add_piece(writer, at, at + length, line->tone, url ? "url" : "symbol");
            plain = at + length;
        }
        at += length ? length : 1;
    }
    add_piece(writer, plain, at, line->tone, "");
}

Tcl_Obj *object_of_page(const Rulebase *rulebase, Arena *arena, const Page *page)
{
    const Writer writer = {rulebase, arena, Tcl_NewObj()};
    array_each (const PageLine, line, page)
        add_line(&writer, line);
    return writer.pieces;
}
