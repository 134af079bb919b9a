/* A text file as numbered lines of words, whichever system saved it. */
#ifndef TEXT_H
#define TEXT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *path;
    char *bytes;
    size_t size;
    char *next_line;
    char *next_word;
    long line; /* the current line, from 1 */
} text;

/* Takes ASCII, any encoding that extends it, and UTF-16 with a byte-order mark. Prints why it fails. */
bool text_open(text *file, const char *path);

void text_close(text *file);

/* Moves to the next line that holds more than blanks and a # comment; false at the end of the file. */
bool text_next_line(text *file);

/* The current line's next word, or NULL. */
char *text_next_word(text *file);

/* Prints "path:line: message" to stderr. Returns false, so that a parser can return it. */
bool text_complain(const text *file, const char *format, ...);

#endif
