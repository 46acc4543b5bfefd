#include "tests/property/random_cdl.h"

#include "tests/support/support.h"

enum { SWITCHES = 5, NUMBERS = 1 };

static void add_goal(Buffer *text, uint64_t *dice, int depth)
{
    static const char *const connectives[] = {"&&", "||", "implies", "xor"};
    static const char *const comparisons[] = {"<", ">=", "==", "!="};
    const uint32_t which = support_roll(dice, depth > 0 ? 8 : 5);
    if (which < 3) {
        buffer_format(text, "%sS%u", which == 0 ? "!" : "", support_roll(dice, SWITCHES));
    } else if (which < 5) {
        buffer_add(text, which == 3 ? "COUNT" : "S5");
        buffer_format(text, " %s", comparisons[support_roll(dice, 4)]);
        buffer_format(text, " %u", 1 + support_roll(dice, 2));
    } else {
        buffer_put(text, '(');
        add_goal(text, dice, depth - 1);
        buffer_format(text, " %s ", connectives[support_roll(dice, 4)]);
        add_goal(text, dice, depth - 1);
        buffer_put(text, ')');
    }
}

const char *random_cdl(Arena *arena, uint64_t *dice, const char *padding)
{
    Buffer text = {.arena = arena};
    buffer_add(&text, "cdl_interface COUNT {}\n");
    for (uint32_t at = 0; at < SWITCHES + NUMBERS; at++) {
        buffer_format(&text, "cdl_component S%u {", at);
        if (at >= SWITCHES)
            buffer_format(&text, " flavor data; legal_values 0 to 3; default_value %u;",
                          support_roll(dice, 4));
        else
            buffer_format(&text, " default_value %u;", support_roll(dice, 3) == 0);
        for (uint32_t left = at < SWITCHES ? support_roll(dice, 3) : 0; left > 0; left--) {
            buffer_add(&text, " requires { ");
            add_goal(&text, dice, 2);
            if (padding)
                buffer_format(&text, " || %s", padding);
            buffer_add(&text, " };");
        }
        if (at < SWITCHES && support_roll(dice, 3) == 0)
            buffer_add(&text, " implements COUNT;");
        if (at > 0 && support_roll(dice, 4) == 0)
            buffer_format(&text, " active_if S%u;",
                          support_roll(dice, at < SWITCHES ? at : SWITCHES));
        buffer_add(&text, " }\n");
    }
    return buffer_text(&text);
}
