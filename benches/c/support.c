/* The functions of support.h. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char **arguments;

void keep_arguments(char **argv) { arguments = argv; }

const char *text_argument(const char *name) {
    size_t length = strlen(name);
    for (char **word = arguments; *word; word++)
        if (!strncmp(*word, name, length) && (*word)[length] == '=') return *word + length + 1;
    fprintf(stderr, "missing argument: %s=\n", name);
    exit(2);
}

double real_argument(const char *name) { return atof(text_argument(name)); }

int int_argument(const char *name) { return atoi(text_argument(name)); }

void fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

/* Aligned to a cache line, so that the baselines' speed is not left to chance. */
void *allocate(size_t count, size_t size) {
    void *memory = NULL;
    if (posix_memalign(&memory, 64, count * size + 1)) fail("out of memory");
    return memset(memory, 0, count * size);
}
