/* IPAddr and IPHost. The resolver is asked each question once, so a run sees one answer. */
#include "compiler/cf2/functions.h"

#include "common/text.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <string.h>

static void free_addresses(void *addresses)
{
    freeaddrinfo(addresses);
}

static int find_addresses(Arena *arena, const char *host, Strings *answer)
{
    const struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_STREAM};
    struct addrinfo *found;
    const int error = getaddrinfo(host, NULL, &hints, &found);
    if (error)
        return error;
    arena_defer(arena, free_addresses, found);

    /* Servers rotate their answers, so these are sorted. */
    Indices addresses = {0};
    for (; found; found = found->ai_next) {
        struct sockaddr_in address;
        memcpy(&address, found->ai_addr, sizeof address);
        heap_push(arena, &addresses, ntohl(address.sin_addr.s_addr));
    }
    while (addresses.count > 0) {
        const uint32_t bits = heap_pop(&addresses);
        if (addresses.count == 0 || addresses.items[0] != bits)
            array_push(arena, answer,
                       string_format(arena, "%u.%u.%u.%u", bits >> 24, bits >> 16 & 0xff,
                                     bits >> 8 & 0xff, bits & 0xff));
    }
    return 0;
}

static int find_host(Arena *arena, const char *text, Strings *answer)
{
    enum { LONGEST_NAME = 1025 };
    struct sockaddr_in address = {.sin_family = AF_INET};
    inet_pton(AF_INET, text, &address.sin_addr);
    char *name = arena_new(arena, char, LONGEST_NAME);
    const int error = getnameinfo((const struct sockaddr *)&address, sizeof address, name,
                                  LONGEST_NAME, NULL, 0, NI_NAMEREQD);
    if (!error)
        array_push(arena, answer, text_as_utf8(arena, name));
    return error;
}

static const Strings *ask(const Call *call, int (*find)(Arena *, const char *, Strings *))
{
    Compilation *cf2 = call->cf2;
    const Value *subject = call->arguments[0];
    if (cf2->settings.sandbox.count > 0)
        return cf2_error(cf2, call->at, "the network is out of reach");
    const char *question = string_format(cf2->arena, "%s %s", call->function->name, subject->text);
    Strings *answer = cf2_recall(&cf2->answers, question);
    if (answer)
        return answer;
    answer = arena_new(cf2->arena, Strings, 1);
    const int error = find(cf2->arena, subject->text, answer);
    if (error)
        return cf2_error(cf2, call->at, "cannot look up %s: %s", cf2_describe(cf2->arena, subject),
                         gai_strerror(error));
    cf2_remember(cf2, &cf2->answers, question, answer);
    return answer;
}

const Value *cf2_ip_addresses(const Call *call)
{
    Arena *arena = call->cf2->arena;
    const Strings *addresses = ask(call, find_addresses);
    if (!addresses)
        return NULL;
    const Value *value = cf2_list(arena, addresses->count);
    for (uint32_t at = 0; at < addresses->count; at++)
        value->list->items[at] =
            cf2_known(cf2_text(arena, TYPE_LITERAL, addresses->items[at], call->secret));
    return value;
}

const Value *cf2_ip_host(const Call *call)
{
    Arena *arena = call->cf2->arena;
    struct in_addr address;
    if (inet_pton(AF_INET, call->arguments[0]->text, &address) != 1)
        return cf2_error(call->cf2, call->at, "'iphost' needs an IPv4 address, not %s",
                         cf2_describe(arena, call->arguments[0]));
    const Strings *names = ask(call, find_host);
    return names ? cf2_text(arena, TYPE_LITERAL, names->items[0], call->secret) : NULL;
}
