#include "compiler/kconfig/resorts.h"

#include <ctype.h>
#include <strings.h>

/* No language marks the choice of a machine, but its prompt has one of these words. */
static const char machine_words[] =
    "architecture subarchitecture machine platform board boards mainboard system target subtarget "
    "processor cpu soc mcu chip endianness endianess isa";

/* With one of these too, it is about tuning the machine. */
static const char tuning_words[] =
    "frequency crystal clock size memory tuning flashing mode state use";

static const LastResorts of_linux = {"COMPILE_TEST EXPERT EMBEDDED BROKEN 64BIT 32BIT MMU "
                                     "CPU_BIG_ENDIAN CPU_LITTLE_ENDIAN",
                                     "arch/"};

/* Steps to the next word of a list. Returns its length, which is zero at the end. */
static size_t next_word(const char **list)
{
    *list += strspn(*list, " ");
    return strcspn(*list, " ");
}

static bool prompt_has_any(const char *prompt, const char *words)
{
    for (size_t length; (length = next_word(&words)) > 0; words += length)
        for (const char *at = prompt; *at; at++)
            if ((at == prompt || !isalnum((unsigned char)at[-1])) &&
                strncasecmp(at, words, length) == 0 && !isalnum((unsigned char)at[length]))
                return true;
    return false;
}

static bool is_in_any(const char *path, const char *folders)
{
    for (size_t length; (length = next_word(&folders)) > 0; folders += length)
        for (const char *at = path; *at; at++)
            if ((at == path || at[-1] == '/') && strncmp(at, folders, length) == 0)
                return true;
    return false;
}

static bool picks_machine(const Block *block, const char *folders)
{
    return block->kind == BLOCK_CHOICE && block->prompt &&
           is_in_any(block->position.source->name, folders) &&
           prompt_has_any(block->prompt, machine_words) &&
           !prompt_has_any(block->prompt, tuning_words);
}

static void mark(const Tree *tree, Builder *builder, ConfigId id)
{
    if (id != NONE && tree_config(tree, id)->symbol != NONE)
        builder_record(builder, tree_config(tree, id)->symbol)->flags |= SYMBOL_LAST_RESORT;
}

void kconfig_mark_last_resorts(const Tree *tree, Builder *builder)
{
    const LastResorts *resorts =
        tree->dialect->last_resorts.names ? &tree->dialect->last_resorts : &of_linux;
    const char *names = resorts->names;
    for (size_t length; (length = next_word(&names)) > 0; names += length)
        mark(tree, builder, dictionary_find(&tree->names, names, length));
    array_each (const Block, block, &tree->blocks)
        if (picks_machine(block, resorts->machine_files))
            array_each (const ConfigId, member, &tree_config(tree, block->config)->members)
                mark(tree, builder, *member);
}
