#include "tests/fuzz/subjects.h"

#include "common/model/rulebase_file.h"
#include "compiler/cml2/cml2.h"
#include "compiler/kconfig/kconfig.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

static const char cml2_rules[] =
    "prefix CONFIG_ start main condition trits on MODULES\n"
    "symbols main '' pick '' MODULES '' A '' B '' T '' N '' H '' S '' X '' Y '' Z ''\n"
    "menu main MODULES A { B T? } N% H@ S$ pick choices pick X Y Z\n"
    "default MODULES from y default N from 3 range 1-9 derive D from H * N\n"
    "unless A suppress dependent Z require X implies N < 5 prohibit B and T == m";

#define KCONFIG_RULES                                                                              \
    "config MODULES\n bool \"m\"\n modules\n"                                                      \
    "config A\n bool \"a\"\n select B\nconfig B\n bool \"b\"\n"                                    \
    "config T\n tristate \"t\"\n depends on A\n"                                                   \
    "config N\n int \"n\"\n range 1 9\nconfig H\n hex \"h\"\nconfig S\n string \"s\"\n"            \
    "choice\n prompt \"c\"\nconfig X\n bool \"x\"\nconfig Y\n bool \"y\"\nendchoice\n"

/* Each rule set is compiled once, and its file is kept from one input to the next. */
typedef struct {
    FrontEnd *compile;
    const char *rules;
    char file[4096];
    size_t size;
} Subject;

static Subject subjects[SUBJECT_COUNT] = {
    {cml2_compile, .rules = cml2_rules},
    {kconfig_compile, .rules = KCONFIG_RULES},
    {kconfig_compile, .rules = "mainmenu \"U-Boot $(V)\"\n" KCONFIG_RULES},
    {kconfig_compile, .rules = "mainmenu \"BusyBox Configuration\"\n" KCONFIG_RULES},
    {kconfig_compile, .rules = "mainmenu \"Espressif IoT Development Framework\"\n" KCONFIG_RULES
                               "config F\n float \"f\"\n"}};

Rulebase *subject_rulebase(Arena *arena, size_t which)
{
    Subject *subject = &subjects[which];
    if (subject->size == 0) {
        Buffer messages = {.arena = arena};
        const char *path = support_file(arena, subject->rules, strlen(subject->rules));
        const Buffer file = support_compile_to_file(arena, subject->compile, path, &messages);
        if (file.count == 0 || file.count > sizeof subject->file)
            abort();
        memcpy(subject->file, file.items, subject->size = file.count);
    }
    const char *problem;
    return rulebase_decode(arena, subject->file, subject->size, &problem);
}
