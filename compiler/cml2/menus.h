/* Parses the declarations that build the menu tree. */
#ifndef COMPILER_CML2_MENUS_H
#define COMPILER_CML2_MENUS_H

#include "compiler/cml2/tokens.h"

void parse_menu(Parser *parser);
void parse_choices(Parser *parser);

/* Gives a name its kind. Reports a clash with an earlier use, and then returns false. */
bool parser_define(Parser *parser, Mention name, ItemKind kind);

/* Takes the name of a property or of an alias, and returns the property; NONE if it is none. */
uint32_t parser_take_property(Parser *parser);

void item_add_label(Arena *arena, Item *item, uint32_t property);

#endif
