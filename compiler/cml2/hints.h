/* How CML2 says what people write from habit, coming from Kconfig or C. */
#ifndef COMPILER_CML2_HINTS_H
#define COMPILER_CML2_HINTS_H

/* These give the end of a message about a word that is out of place: "; ...", or nothing. */
const char *hint_for_keyword(const char *word);
const char *hint_for_value(const char *word);

#endif
