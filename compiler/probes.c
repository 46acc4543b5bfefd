#include "compiler/probes.h"

#include "compiler/tools.h"

#include <string.h>

struct Probes {
    Arena *arena;
    Dictionary known; /* the commands whose earlier answers are still good */
    Strings answers;  /* by their numbers there */
    Tools tools;
    ARRAY(CachedProbe) asked;
};

Probes *probes_create(Arena *arena, const Cache *earlier)
{
    Probes *probes = arena_new(arena, Probes, 1);
    probes->arena = probes->tools.arena = arena;
    if (!earlier || !cache_inputs_hold(arena, &earlier->tools))
        return probes;
    tools_inherit(&probes->tools, &earlier->tools);
    array_each (const CachedProbe, probe, &earlier->probes)
        if (dictionary_add(arena, &probes->known, probe->command, strlen(probe->command)) ==
            probes->answers.count)
            array_push(arena, &probes->answers, probe->answer);
    return probes;
}

const char *probes_add(Probes *probes, const char *command)
{
    const uint32_t known = dictionary_find(&probes->known, command, strlen(command));
    const char *answer = known == NONE ? NULL : probes->answers.items[known];
    if (!answer)
        tools_add_command(&probes->tools, command);
    array_push(probes->arena, &probes->asked, (CachedProbe){command, answer});
    return answer;
}

void probes_answer(Probes *probes, uint32_t number, const char *answer)
{
    probes->asked.items[number].answer = answer;
}

void probes_store(const Probes *probes, Cache *cache)
{
    if (probes->asked.count > 0)
        cache->tools = probes->tools.inputs;
    array_each (const CachedProbe, probe, &probes->asked) {
        if (probe->answer)
            array_push(probes->arena, &cache->probes, *probe);
        else
            array_push(probes->arena, &cache->tools, (CachedInput){"?", "", ""});
    }
}
