#include "compiler/cml2/menus.h"

/* A `{ }` group that is open. */
typedef struct {
    ItemId guard;   /* or NONE */
    Indices labels; /* that everything in it gets */
    Position position;
} Group;

typedef struct {
    ItemId menu;
    ARRAY(Group) groups; /* the first stands for the menu itself */
    ItemId last;         /* the name that a `{` would belong to, or NONE */
    Indices labels;      /* for the next name or group */
} MenuBody;

bool parser_define(Parser *parser, Mention name, ItemKind kind)
{
    if (name.item == NONE)
        return false;
    Item *item = ruleset_item(parser->ruleset, name.item);
    if (item->kind == kind && (kind == ITEM_MENU || kind == ITEM_TEXT))
        return true;
    if (item->kind != ITEM_UNUSED) {
        diagnostics_error(parser->diagnostics, name.position, "%s is already %s", item->name,
                          item_kind_name(item->kind));
        diagnostics_note(parser->diagnostics, item->defined, "it was made one here");
        return false;
    }
    item->kind = kind;
    item->defined = name.position;
    return true;
}

static uint32_t find_property(const Parser *parser)
{
    const Token *token = parser->ahead;
    return token->kind == TOKEN_WORD
               ? dictionary_find(&parser->ruleset->properties, token->text, token->length)
               : NONE;
}

uint32_t parser_take_property(Parser *parser)
{
    const uint32_t known = find_property(parser);
    if (known == NONE) {
        parser_fail(parser, "a property that has been declared");
        return NONE;
    }
    parser_take(parser);
    return parser->ruleset->property_meaning.items[known];
}

static uint32_t label_position(const Indices *labels, uint32_t property)
{
    for (uint32_t at = 0; at < labels->count; at++)
        if (labels->items[at] == property)
            return at;
    return NONE;
}

void item_add_label(Arena *arena, Item *item, uint32_t property)
{
    if (label_position(&item->labels, property) == NONE)
        array_push(arena, &item->labels, property);
}

static void copy_labels(Arena *arena, Indices *to, const Indices *from)
{
    to->count = 0;
    array_each (const uint32_t, label, from)
        array_push(arena, to, *label);
}

/* label = ["~"] property [":"] */
static void parse_label(Parser *parser, MenuBody *body)
{
    Indices *labels = &body->labels;
    const bool removes = parser_accept(parser, "~");
    const Position at = parser->ahead[0].position;
    const uint32_t property = parser_take_property(parser);
    const uint32_t held = label_position(labels, property);
    parser_accept(parser, ":");
    if (property == NONE)
        return;
    if (removes && held == NONE)
        diagnostics_error(parser->diagnostics, at, "there is no such label here to take off");
    else if (removes)
        labels->items[held] = array_pop(labels);
    else if (held == NONE)
        array_push(parser->arena, labels, property);
}

static Type parse_suffix(Parser *parser)
{
    static const char *const suffixes[TYPE_COUNT] = {
        [TYPE_TRIT] = "?", [TYPE_DECIMAL] = "%", [TYPE_HEX] = "@", [TYPE_STRING] = "$"};
    for (Type type = TYPE_TRIT; type <= TYPE_STRING; type++)
        if (parser_accept(parser, suffixes[type]))
            return type;
    return TYPE_BOOL;
}

static void append_placement(Ruleset *ruleset, Placement placement)
{
    const uint32_t id = ruleset->placements.count;
    Item *menu = ruleset_item(ruleset, placement.menu);
    array_push(ruleset->arena, &ruleset->placements, placement);
    ruleset_item(ruleset, placement.item)->placement = id;
    if (menu->first_child == NONE)
        menu->first_child = id;
    else
        ruleset->placements.items[menu->last_child].next = id;
    menu->last_child = id;
}

/* placement = name ["?" | "%" | "@" | "$"] */
static void parse_placement(Parser *parser, MenuBody *body)
{
    Ruleset *ruleset = parser->ruleset;
    const Mention name = parser_take_name(parser, "a name");
    const Type type = parse_suffix(parser);
    const Group *group = &array_last(&body->groups);
    Item *item = ruleset_item(ruleset, name.item);
    array_each (const uint32_t, label, &body->labels)
        item_add_label(parser->arena, item, *label);
    copy_labels(parser->arena, &body->labels, &group->labels);

    body->last = item->placement == NONE ? name.item : NONE;
    if (item->placement == NONE) {
        append_placement(
            ruleset, (Placement){name.item, body->menu, group->guard, NONE, type, name.position});
        return;
    }
    const Placement *earlier = &ruleset->placements.items[item->placement];
    diagnostics_error(parser->diagnostics, name.position, "%s is already in the menu %s",
                      item->name, ruleset_item(ruleset, earlier->menu)->name);
    diagnostics_note(parser->diagnostics, earlier->position, "it was placed there here");
}

/* Braces that follow no name only group, for labels. */
static void open_group(Parser *parser, MenuBody *body)
{
    Group group = {.guard = body->last, .position = parser_take(parser).position};
    if (group.guard == NONE)
        group.guard = array_last(&body->groups).guard;
    copy_labels(parser->arena, &group.labels, &body->labels);
    array_push(parser->arena, &body->groups, group);
    body->last = NONE;
}

static void close_group(Parser *parser, MenuBody *body)
{
    body->groups.count--;
    body->last = NONE;
    copy_labels(parser->arena, &body->labels, &array_last(&body->groups).labels);
}

/* body = {label | placement | "{" body "}"} */
static void parse_menu_body(Parser *parser, ItemId menu)
{
    MenuBody body = {.menu = menu, .last = NONE};
    array_push(parser->arena, &body.groups, (Group){.guard = NONE});
    while (!parser->failed) {
        if (token_is(parser->ahead, "~") || find_property(parser) != NONE ||
            (parser_at_name(parser) && token_is(&parser->ahead[1], ":")))
            parse_label(parser, &body);
        else if (parser_at_name(parser))
            parse_placement(parser, &body);
        else if (token_is(parser->ahead, "{"))
            open_group(parser, &body);
        else if (body.groups.count > 1 && parser_accept(parser, "}"))
            close_group(parser, &body);
        else
            break;
    }
    if (body.groups.count > 1 && !parser->failed) {
        parser_fail(parser, "a name or '}'");
        diagnostics_note(parser->diagnostics, array_last(&body.groups).position,
                         "this brace is still open");
    }
}

/* menu-definition = "menu" name body */
void parse_menu(Parser *parser)
{
    const Mention name = parser_take_name(parser, "the menu's name");
    if (parser_define(parser, name, ITEM_MENU))
        parse_menu_body(parser, name.item);
    else
        parser->failed = true;
}

/* choices-definition = "choices" name body ["default" name] */
void parse_choices(Parser *parser)
{
    Ruleset *ruleset = parser->ruleset;
    const Mention name = parser_take_name(parser, "the choice's name");
    if (!parser_define(parser, name, ITEM_CHOICE)) {
        parser->failed = true;
        return;
    }
    parse_menu_body(parser, name.item);
    if (ruleset_item(ruleset, name.item)->first_child == NONE)
        parser_fail(parser, "the choice's members");
    if (token_is(&parser->ahead[2], "from") || !parser_accept(parser, "default"))
        return;

    const Mention preferred = parser_take_name(parser, "the default member");
    if (preferred.item == NONE)
        return;
    const Item *member = ruleset_item(ruleset, preferred.item);
    Item *choice = ruleset_item(ruleset, name.item);
    if (member->placement != NONE && ruleset->placements.items[member->placement].menu == name.item)
        choice->preferred = preferred.item;
    else
        diagnostics_error(parser->diagnostics, preferred.position,
                          "the default %s is not a member of %s", member->name, choice->name);
}
