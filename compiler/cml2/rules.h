/* The declarations that say something of symbols. Each is called once its keyword has been read. */
#ifndef COMPILER_CML2_RULES_H
#define COMPILER_CML2_RULES_H

#include "compiler/cml2/tokens.h"

void parse_choicegroup(Parser *parser);
void parse_default(Parser *parser);
void parse_derive(Parser *parser);
void parse_give(Parser *parser);
void parse_private(Parser *parser);
void parse_prohibit(Parser *parser);
void parse_require(Parser *parser);
void parse_unless(Parser *parser);
void parse_warndepend(Parser *parser);
void parse_when(Parser *parser);

#endif
