/* The menu tree as a user sees it, and the words for it. Every front end shows it through here. */
#ifndef INTERPRETER_UI_VIEW_H
#define INTERPRETER_UI_VIEW_H

#include "interpreter/session.h"

/* Whether the entry itself is on show, whatever it holds. */
bool view_is_shown(const Session *session, EntryId entry);

/* Whether the entry is a shown question with more than one answer open. */
bool view_can_answer(const Session *session, EntryId entry);

/* Whether it is a shown choice whose member is still open. */
bool view_can_pick(const Session *session, EntryId entry);

/* Whether a loaded file lacked the entry's symbol, or a shown member of its choice. */
bool view_is_new(const Session *session, EntryId entry);

/* Whether the entry is a choice that is asked as one question: which member is to be y. */
bool view_is_single_choice(const Session *session, EntryId entry);

/* The members of a choice that are shown or on, as entries. */
Indices view_members(const Session *session, Arena *arena, EntryId choice);

/* The member of a single choice that is y; NONE if there is none, or for any other entry. */
EntryId view_picked(const Session *session, Arena *arena, EntryId choice);

/* Whether a symbol is not frozen, and has more than one legal answer. */
bool view_is_open(const Session *session, SymbolId symbol);

/* A bit for each trit that the symbol's type, visibility and selectors leave open. */
unsigned view_legal_trits(const Session *session, SymbolId id);

/* The legal numbers, as "1 to 64, 128"; nothing if the rules name none. */
const char *view_range(const Session *session, Arena *arena, SymbolId symbol);

/* The legal answers in brief: "y/m/n", "1 to 64", "hex", "text". */
const char *view_legal_answers(const Session *session, Arena *arena, SymbolId symbol);

/* The named values of an enum; none for any other symbol. */
Clauses view_labels(const Session *session, SymbolId symbol);

/* A symbol's value, with its label if it has one. */
const char *view_value(const Session *session, Arena *arena, SymbolId symbol);

/* The name of the entry's symbol, menu or choice. It may be empty. */
const char *view_name(const Rulebase *rulebase, EntryId entry);

/* The prompt, with its `warndepend` marks. */
const char *view_prompt(const Rulebase *rulebase, Arena *arena, EntryId entry);

const char *view_help(const Rulebase *rulebase, EntryId entry);

/* What goes before the text of a clause: "default", "selected by". */
const char *view_clause_lead(ClauseKind kind);

/* The entry of the symbol, menu or choice with that name, or NONE. */
EntryId view_find(const Session *session, const char *name);

#endif
