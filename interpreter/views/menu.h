/* The menu tree as a user sees it: what is on show, and what can be answered. Every front end shows
 * it through here. */
#ifndef INTERPRETER_VIEWS_MENU_H
#define INTERPRETER_VIEWS_MENU_H

#include "interpreter/session/session.h"

/* Whether the entry itself is on show, whatever it holds. */
bool menu_is_shown(const Session *session, EntryId entry);

/* Whether the entry is a shown question with more than one answer open. */
bool menu_can_answer(const Session *session, EntryId entry);

/* Whether it is a shown choice whose member is still open. */
bool menu_can_pick(const Session *session, EntryId entry);

/* Whether a loaded file lacked the entry's symbol, or a shown member of its choice. */
bool menu_is_new(const Session *session, EntryId entry);

/* Whether the entry is a choice that is asked as one question: which member is to be y. */
bool menu_is_single_choice(const Session *session, EntryId entry);

/* The members of a choice that are shown or on, as entries. */
Indices menu_members(const Session *session, Arena *arena, EntryId choice);

/* The member of a single choice that is y; NONE if there is none, or for any other entry. */
EntryId menu_picked(const Session *session, Arena *arena, EntryId choice);

/* Whether a symbol is not frozen, and has more than one legal answer. */
bool menu_is_open(const Session *session, SymbolId symbol);

/* The legal numbers, as "1 to 64, 128"; nothing if the rules name none. */
const char *menu_range(const Session *session, Arena *arena, SymbolId symbol);

/* The legal answers in brief: "y/m/n", "1 to 64", "hex", "text". */
const char *menu_legal_answers(const Session *session, Arena *arena, SymbolId symbol);

/* The named values of an enum; none for any other symbol. */
Clauses menu_labels(const Session *session, SymbolId symbol);

/* A symbol's value, with its label if it has one. */
const char *menu_value(const Session *session, Arena *arena, SymbolId symbol);

/* The name of the entry's symbol, menu or choice. It may be empty. */
const char *menu_name(const Rulebase *rulebase, EntryId entry);

/* The prompt, with its `warndepend` marks. */
const char *menu_prompt(const Rulebase *rulebase, Arena *arena, EntryId entry);

const char *menu_help(const Rulebase *rulebase, EntryId entry);

/* The entry of the symbol, menu or choice with that name, or NONE. */
EntryId menu_find(const Session *session, const char *name);

#endif
