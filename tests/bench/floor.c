/*
 * bench-floor OUTPUT SIZE INPUT...: reads the inputs and writes that many bytes, and does nothing
 * else. No program that does a job with those files can be faster.
 */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    static char block[1 << 16];
    if (argc < 3)
        return 2;
    for (int at = 3; at < argc; at++) {
        const int input = open(argv[at], O_RDONLY);
        while (read(input, block, sizeof block) > 0)
            continue;
        close(input);
    }
    const int output = open(argv[1], O_WRONLY | O_CREAT | O_TRUNC, 0666);
    for (size_t left = strtoul(argv[2], NULL, 10); left > 0;) {
        const ssize_t wrote = write(output, block, left < sizeof block ? left : sizeof block);
        if (wrote <= 0)
            return 1;
        left -= (size_t)wrote;
    }
    return close(output) != 0;
}
