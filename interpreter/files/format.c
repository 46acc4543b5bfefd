#include "interpreter/files/format.h"

const Format *format_of(const Rulebase *rulebase)
{
    static const Format *const formats[LANGUAGE_COUNT] = {
        [LANGUAGE_CML2] = &defconfig_format,
        [LANGUAGE_KCONFIG] = &dotconfig_format,
        [LANGUAGE_CDL] = &ecos_format,
    };
    return formats[rulebase->heading.language];
}

const Format *format_for_make(const Rulebase *rulebase)
{
    return format_of(rulebase) == &defconfig_format ? &defconfig_for_make_format
                                                    : format_of(rulebase);
}

Item format_rename_note(Arena *arena, const Rulebase *rulebase, const Rename *rename, Position at)
{
    const char *text = rulebase_describe_rename(arena, rulebase, rename);
    return (Item){ITEM_RENAMED, rename->symbol, .position = at, .text = text};
}
