/* Reads and splits the files of text.h. */
#include "text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The last is Ctrl-Z, with which DOS tools end a file. */
static const char BLANKS[] = " \t\v\f\x1a";

/* Leaves a spare byte for a terminator. The buffer grows because a pipe has no size to ask for. */
static bool read_all(text *file, FILE *stream) {
    for (size_t capacity = 1 << 16;; capacity *= 2) {
        char *grown = realloc(file->bytes, capacity);
        if (!grown) return false;
        file->bytes = grown;
        file->size += fread(grown + file->size, 1, capacity - file->size, stream);
        if (file->size < capacity) return !ferror(stream);
    }
}

/* Drops a byte-order mark, and narrows UTF-16, which Windows PowerShell writes by default. */
static void decode(text *file) {
    char *bytes = file->bytes;
    if (file->size >= 3 && !memcmp(bytes, "\xef\xbb\xbf", 3)) {
        file->size -= 3;
        memmove(bytes, bytes + 3, file->size);
    } else if (file->size >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2))) {
        const size_t low = bytes[0] == '\xfe';
        file->size = file->size / 2 - 1;
        for (size_t i = 0; i < file->size; i++) {
            const char *unit = bytes + 2 * (i + 1);
            bytes[i] = unit[1 - low] ? '?' : unit[low];
        }
    }
    bytes[file->size] = '\0';
}

/* Ends the current line with a NUL, and finds the next one after LF, CRLF or CR. */
static void split_line(text *file) {
    char *end = file->next_line + strcspn(file->next_line, "\r\n");
    file->next_word = file->next_line;
    file->next_line = end + (end[0] == '\r' && end[1] == '\n' ? 2 : end[0] != '\0');
    *end = '\0';
    file->line++;
}

bool text_open(text *file, const char *path) {
    *file = (text){.path = path};
    FILE *stream = fopen(path, "rb");
    bool ok = stream && read_all(file, stream);
    if (!ok) fprintf(stderr, "%s: %s\n", path, strerror(errno));
    if (stream) fclose(stream);
    if (ok) {
        decode(file);
        file->next_line = file->bytes;
        const char *first_nul = file->bytes + strlen(file->bytes);
        if (first_nul < file->bytes + file->size) {
            file->line = 1;
            for (const char *c = file->bytes; c < first_nul; c++)
                file->line += *c == '\n' || (*c == '\r' && c[1] != '\n');
            ok = text_complain(file, "binary data; save the file as ASCII or UTF-8 text");
        }
    }
    if (!ok) text_close(file);
    return ok;
}

void text_close(text *file) {
    free(file->bytes);
    file->bytes = NULL;
}

bool text_next_line(text *file) {
    while (*file->next_line) {
        split_line(file);
        char *words = file->next_word;
        words[strcspn(words, "#")] = '\0';
        if (words[strspn(words, BLANKS)]) return true;
    }
    return false;
}

char *text_next_word(text *file) {
    char *word = file->next_word + strspn(file->next_word, BLANKS);
    char *end = word + strcspn(word, BLANKS);
    file->next_word = end + (*end != '\0');
    *end = '\0';
    return *word ? word : NULL;
}

bool text_complain(const text *file, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s:%ld: ", file->path, file->line > 0 ? file->line : 1);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}
