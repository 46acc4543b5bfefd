/* Reads .config files and fragments, with the strictness of the dialect's own tool. */
#include "interpreter/files/dotconfig.h"

#include "common/model/real.h"
#include "interpreter/files/title.h"

#include <string.h>

static bool has_leading_zero(const char *text)
{
    const char *digits = text + (*text == '-');
    return digits[0] == '0' && text_is_digit(digits[1]);
}

static const char *parse_real(const Rulebase *rulebase, const char *text, Value *value)
{
    double real;
    char spelling[REAL_SIZE];
    if (!real_parse(text, &real))
        return "it takes a number, such as 1.5";
    *value = value_of_text(rulebase->values, real_format(real, spelling));
    return NULL;
}

const char *dotconfig_parse_value(const Rulebase *rulebase, SymbolId symbol, const char *text,
                                  Value *value)
{
    const Type type = rulebase_symbol(rulebase, symbol)->type;
    if (strchr(text, '\n'))
        return "a .config cannot hold a line break";
    if (type == TYPE_REAL)
        return parse_real(rulebase, text, value);
    const char *problem = assignments_parse_value(rulebase, symbol, text, true, value);
    if (!problem && type == TYPE_DECIMAL && has_leading_zero(text) &&
        dotconfig_has(rulebase, SAVING_LEADING_ZEROS)) {
        const Number number = value_datum(rulebase->values, *value).number;
        *value = value_intern(rulebase->values, (Datum){DATUM_NUMBER, number, text});
    }
    return problem;
}

/* Values that a user may type, but that the project's tool passes over when a file has them. */
static const char *vet(const Rulebase *rulebase, SymbolId symbol, const char *text, bool is_quoted)
{
    const Type type = rulebase_symbol(rulebase, symbol)->type;
    if (type == TYPE_STRING && !is_quoted && *text && !text[1] && strchr("ymn", *text))
        return "it is a string, not a switch; put text in quotes";
    if (type != TYPE_DECIMAL)
        return NULL;
    if (has_leading_zero(text) && !dotconfig_has(rulebase, SAVING_LEADING_ZEROS))
        return "with a leading zero it could be decimal or octal";
    return strpbrk(text, "xX") && dotconfig_has(rulebase, SAVING_NO_HEX_FOR_INT)
               ? "it takes a decimal number"
               : NULL;
}

/* Whether the text has the end of a menu, and before that its start, just as they are saved. */
static bool has_saved_menu(const char *text)
{
    static const char end_mark[] = "\n# end of ";
    const char *end = strstr(text, end_mark);
    if (!end)
        return false;
    const char *title = end + strlen(end_mark);
    const size_t length = strcspn(title, "\n");
    for (const char *at = text; (at = strstr(at, "#\n# ")) && at < end; at++)
        if (strncmp(at + 4, title, length) == 0 && text_starts_with(at + 4 + length, "\n#\n"))
            return true;
    return false;
}

/* Kconfiglib writes no heading, so there the menus give a saved file away. */
bool dotconfig_looks_saved(const Rulebase *rulebase, const Source *source)
{
    return assignments_have_heading(source) ||
           (dotconfig_annotation(rulebase, SAVING_CONFIG_HEADING) && has_saved_menu(source->text));
}

Items dotconfig_read(Arena *arena, const Rulebase *rulebase, const Source *source)
{
    const bool has_old_names = dotconfig_has(rulebase, SAVING_OLD_NAMES);
    const bool looks_saved = dotconfig_looks_saved(rulebase, source);
    const AssignmentSyntax syntax = {
        &dotconfig_format,
        .not_set_is_n = true,
        .skips_derived = looks_saved,
        .has_heading = looks_saved,
        .forgives_tails = true,
        .not_set_has_tails = dotconfig_has(rulebase, SAVING_NOT_SET_TAILS),
        .not_set_needs_blank = dotconfig_has(rulebase, SAVING_SPACED_NOT_SET),
        .verbatim_strings = dotconfig_has(rulebase, SAVING_VERBATIM_STRINGS),
        .empty_numbers = dotconfig_has(rulebase, SAVING_EMPTY_NUMBERS),
        .empty_is_n = dotconfig_has(rulebase, SAVING_PLAIN_N) && !looks_saved,
        .default_mark =
            dotconfig_has(rulebase, SAVING_DEFAULT_MARKS) ? DOTCONFIG_DEFAULT_MARK : NULL,
        .skip_from = has_old_names ? DOTCONFIG_OLD_NAMES_START : NULL,
        .skip_to = DOTCONFIG_OLD_NAMES_END,
        .vet = vet};
    Items items = assignments_read(arena, rulebase, source, syntax);
    title_check(arena, rulebase, source, &items);
    return items;
}
