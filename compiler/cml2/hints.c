#include "compiler/cml2/hints.h"

#include "common/base.h"

#include <string.h>
#include <strings.h>

typedef struct {
    const char *word;
    const char *text;
} Hint;

static const char about_help[] =
    "; help follows the prompt, as the word 'text', then lines up to one with only a '.'";

static const Hint keywords[] = {
    {"=", "; comparison is '=='"},
    {"&&", "; write 'and'"},
    {"||", "; write 'or'"},
    {"!", "; write 'not'"},
    {"//", "; a comment starts with '#' and ends with its line"},
    {"depends", "; for 'depends on', write 'unless GUARD suppress dependent NAME'"},
    {"select", "; write 'require NAME implies OTHER'"},
    {"help", about_help},
    {"---help---", about_help},
    {"config", "; declare names and prompts under 'symbols', and place them with 'menu'"},
    {"include", "; write 'source'"},
};

static const Hint values[] = {
    {"true", "; write 'y'"}, {"yes", "; write 'y'"}, {"y", "; write 'y'"}, {"false", "; write 'n'"},
    {"no", "; write 'n'"},   {"n", "; write 'n'"},   {"m", "; write 'm'"},
};

const char *hint_for_keyword(const char *word)
{
    for (size_t at = 0; at < COUNT_OF(keywords); at++)
        if (strcmp(keywords[at].word, word) == 0)
            return keywords[at].text;
    return "";
}

const char *hint_for_value(const char *word)
{
    for (size_t at = 0; at < COUNT_OF(values); at++)
        if (strcasecmp(values[at].word, word) == 0)
            return values[at].text;
    return "";
}
