#include "common/buffer.h"
#include "common/index.h"
#include "common/table.h"
#include "tests/unit/unit.h"

static void count_release(void *count)
{
    ++*(int *)count;
}

static void exhaust(Arena *arena, void *count)
{
    arena_defer(arena_child(arena), count_release, count);
    arena_allocate(arena, SIZE_MAX / 2, 4);
    fail();
}

static void running_out_releases_what_was_held(void **state)
{
    (void)state;
    int count = 0;
    assert_string_equal(arena_guard(exhaust, &count), "out of memory");
    assert_int_equal(count, 1);
}

UNIT_TEST(arrays_keep_their_items_through_every_kind_of_block)
{
    enum { COUNT = 3000000 };
    Indices first = {0};
    Indices second = {0};
    for (uint32_t at = 0; at < COUNT; at++) {
        array_push(arena, &first, at);
        array_push(arena, &second, ~at);
    }
    uint32_t wrong = 0;
    for (uint32_t at = 0; at < COUNT; at++)
        wrong += first.items[at] != at || second.items[at] != ~at;
    assert_int_equal(wrong, 0);
}

UNIT_TEST(a_heap_gives_the_smallest_first)
{
    Indices heap = {0};
    for (uint32_t at = 0; at < 101; at++)
        heap_push(arena, &heap, at * 37 % 101);
    for (uint32_t at = 0; at < 101; at++)
        assert_int_equal(heap_pop(&heap), at);
}

UNIT_TEST(a_dictionary_numbers_each_word_once)
{
    Dictionary words = {0};
    assert_int_equal(dictionary_find(&words, "0", 1), NONE);
    for (uint32_t at = 0; at < 2000; at++) {
        const char *word = string_format(arena, "%u", at % 1000);
        assert_int_equal(dictionary_add(arena, &words, word, strlen(word)), at % 1000);
    }
    assert_int_equal(dictionary_find(&words, "123x", 3), 123);
    assert_int_equal(dictionary_find(&words, "123x", 4), NONE);
}

static void list_by_remainder(Index *index, const void *context)
{
    (void)context;
    for (uint32_t number = 0; number < 10; number++)
        index_add(index, number % 3 * 2, number);
}

UNIT_TEST(an_index_keeps_each_list_in_order)
{
    Index index;
    Buffer text = {.arena = arena};
    index_build(arena, &index, 6, list_by_remainder, NULL);
    for (uint32_t key = 0; key < 6; key++) {
        index_each (number, &index, key)
            buffer_format(&text, "%u", *number);
        buffer_put(&text, '|');
    }
    assert_string_equal(buffer_text(&text), "0369||147||258||");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(running_out_releases_what_was_held),
        cmocka_unit_test(arrays_keep_their_items_through_every_kind_of_block),
        cmocka_unit_test(a_heap_gives_the_smallest_first),
        cmocka_unit_test(a_dictionary_numbers_each_word_once),
        cmocka_unit_test(an_index_keeps_each_list_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
