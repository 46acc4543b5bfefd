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
