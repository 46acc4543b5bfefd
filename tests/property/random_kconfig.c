#include "tests/property/random_kconfig.h"

#include "tests/support/support.h"

enum { MOST_SYMBOLS = 8 };

/* A symbol reads only earlier ones and selects only later ones, so that there is no cycle. */
typedef struct {
    uint64_t *dice;
    Buffer text;
    const char *padding;
    uint32_t count;
    char kinds[MOST_SYMBOLS]; /* b, t, i, or c for a member of the choice */
} Maker;

static uint32_t roll(const Maker *maker, uint32_t sides)
{
    return support_roll(maker->dice, sides);
}

static void add_test(Maker *maker, uint32_t limit)
{
    static const char *const comparisons[] = {"=", "!=", "<", ">="};
    const uint32_t symbol = roll(maker, limit);
    const uint32_t other = roll(maker, limit);
    const bool is_number = maker->kinds[symbol] == 'i';
    if (!is_number && roll(maker, 4) > 0) {
        buffer_format(&maker->text, "%sS%u", roll(maker, 4) ? "" : "!", symbol);
        return;
    }
    buffer_format(&maker->text, "S%u%s", symbol, comparisons[roll(maker, 4)]);
    if (is_number == (maker->kinds[other] == 'i') && other != symbol)
        buffer_format(&maker->text, "S%u", other);
    else
        buffer_put(&maker->text, (is_number ? "123" : "nmy")[roll(maker, 3)]);
}

/* One time in `rarity`, adds a condition over the symbols before `limit`. */
static void add_condition(Maker *maker, const char *lead, uint32_t limit, uint32_t rarity)
{
    if (limit == 0 || roll(maker, rarity) > 0)
        return;
    buffer_add(&maker->text, lead);
    add_test(maker, limit);
    while (roll(maker, 3) == 0) {
        buffer_add(&maker->text, roll(maker, 2) ? " && " : " || ");
        add_test(maker, limit);
    }
    if (maker->padding)
        buffer_format(&maker->text, " || %s", maker->padding);
}

static void add_pulls(Maker *maker, uint32_t symbol, uint32_t limit)
{
    for (uint32_t later = symbol + 1; later < maker->count; later++) {
        if ((maker->kinds[later] != 'b' && maker->kinds[later] != 't') || roll(maker, 4) > 0)
            continue;
        buffer_format(&maker->text, "\n\t%s S%u", roll(maker, 4) ? "select" : "imply", later);
        add_condition(maker, " if ", limit, 4);
    }
}

static void add_config(Maker *maker, uint32_t symbol, uint32_t limit)
{
    const char kind = maker->kinds[symbol];
    buffer_format(&maker->text, "\nconfig S%u\n\t%s", symbol,
                  kind == 't'   ? "tristate"
                  : kind == 'i' ? "int"
                                : "bool");
    if (kind == 'c' || roll(maker, 6) > 0) {
        buffer_format(&maker->text, " \"S%u\"", symbol);
        add_condition(maker, " if ", limit, 8);
    }
    buffer_add(&maker->text, symbol == 0 ? "\n\tmodules" : kind == 'i' ? "\n\trange 0 3" : "");
    add_condition(maker, "\n\tdepends on ", limit, kind == 'c' ? 3 : 1 + roll(maker, 2));
    while (kind != 'c' && roll(maker, 3) == 0) {
        buffer_format(&maker->text, "\n\tdefault %c",
                      (kind == 'i' ? "125" : "nmy")[roll(maker, 3)]);
        add_condition(maker, " if ", limit, 2);
    }
    if (kind != 'i')
        add_pulls(maker, symbol, limit);
}

const char *random_kconfig(Arena *arena, uint64_t *dice, const char *padding)
{
    Maker maker = {
        dice, {.arena = arena}, padding, .count = 4 + support_roll(dice, MOST_SYMBOLS - 3)};
    const uint32_t choice = 1 + roll(&maker, 2 * maker.count);
    const uint32_t choice_end = choice + 2 + roll(&maker, 2);
    for (uint32_t at = 0; at < maker.count; at++)
        maker.kinds[at] = (at >= choice && at < choice_end ? "cccccc" : "bbttti")[roll(&maker, 6)];
    maker.kinds[0] = 'b';

    for (uint32_t at = 0; at < maker.count; at++) {
        if (at == choice) {
            buffer_add(&maker.text, "\nchoice\n\tprompt \"Choice\"");
            add_condition(&maker, "\n\tdepends on ", choice, 2);
        }
        const bool is_member = maker.kinds[at] == 'c';
        add_config(&maker, at, is_member ? choice : at);
        if (is_member && (at + 1 == choice_end || at + 1 == maker.count))
            buffer_add(&maker.text, "\nendchoice");
    }
    buffer_put(&maker.text, '\n');
    return buffer_text(&maker.text);
}
