/* Loads the input as a saved file of CML2 and of Kconfig. What is then saved must load the same. */
#include "common/model/rulebase_file.h"
#include "compiler/cml2/cml2.h"
#include "compiler/kconfig/kconfig.h"
#include "interpreter/files/format.h"
#include "tests/fuzz/exercise.h"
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

static const Rulebase *rulebase_of(Arena *arena, Subject *subject)
{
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

static void load(Arena *arena, const Rulebase *rulebase, const char *path, bool freeze)
{
    Session *session = session_open(arena, rulebase, (SessionOptions){0});
    exercise_report(session, session_load(session, path, freeze, 0));
    exercise_outputs(session);

    Buffer saved = {.arena = arena};
    format_of(rulebase)->write(session->engine, NULL, &saved);
    Session *again = session_open(arena, rulebase, (SessionOptions){0});
    session_load(again, support_file(arena, saved.items, saved.count), false, 0);
    for (SymbolId symbol = 0; symbol < rulebase->symbols.count; symbol++)
        if (engine_value(session->engine, symbol) != engine_value(again->engine, symbol))
            abort();
}

static void run(Arena *arena, void *context)
{
    const Input *input = context;
    const char *path = support_file(arena, input->data, input->size);
    static Subject subjects[] = {
        {cml2_compile, .rules = cml2_rules},
        {kconfig_compile, .rules = KCONFIG_RULES},
        {kconfig_compile, .rules = "mainmenu \"U-Boot $(V)\"\n" KCONFIG_RULES},
        {kconfig_compile, .rules = "mainmenu \"BusyBox Configuration\"\n" KCONFIG_RULES},
        {kconfig_compile, .rules =
                              "mainmenu \"Espressif IoT Development Framework\"\n" KCONFIG_RULES
                              "config F\n float \"f\"\n"}};
    for (size_t at = 0; at < COUNT_OF(subjects); at++)
        load(arena, rulebase_of(arena, &subjects[at]), path, input->size % 4 == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena_guard(run, &(Input){data, size});
    return 0;
}
