/* Parses OFF, which has one record to a line:
 *
 *     [ST][C][N]OFF                          optional; the counts may share its line
 *     n_vertices n_faces [n_edges]
 *     x y z [normal] [colour] [texture]      for each vertex
 *     n v_1 ... v_n [colour]                 for each face
 *
 * A colour is a map index, RGB or RGBA. Columns are counted, so that a slip cannot pass for a colour. */
#include "off.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"

/* What the keyword says follows x y z. */
typedef struct {
    bool colour;
    int others;
} vertex_columns;

static bool is_colour(int columns) { return columns == 0 || columns == 1 || columns == 3 || columns == 4; }

static bool unexpected(const text *file, const char *wanted, const char *word) {
    if (!word) return text_complain(file, "expected %s, but the line ends", wanted);
    const char *hint = strpbrk(word, ",;") ? " (use decimal points, and blanks between numbers)" : "";
    char shown[41] = {0};
    for (size_t i = 0; word[i] && i + 1 < sizeof shown; i++) {
        shown[i] = isprint((unsigned char)word[i]) ? word[i] : '?';
        if (shown[i] != word[i]) hint = " (? stands for a byte that is not printable ASCII)";
    }
    return text_complain(file, "expected %s, found \"%s\"%s", wanted, shown, hint);
}

static bool parse_integer(const text *file, const char *word, const char *wanted, int32_t *value) {
    if (!word) return unexpected(file, wanted, word);
    char *end;
    const long long number = strtoll(word, &end, 10);
    if (*end || number < 0 || number >= INT32_MAX) return unexpected(file, wanted, word);
    *value = (int32_t)number;
    return true;
}

static bool parse_real(const text *file, char *word, const char *wanted, double *value) {
    if (!word) return unexpected(file, wanted, word);
    char *end;
    *value = strtod(word, &end);
    if (end > word && (*end == 'D' || *end == 'd')) { /* Fortran's exponent */
        char *letter = end, original = *letter;
        *letter = 'e';
        *value = strtod(word, &end);
        *letter = original;
    }
    return (!*end && isfinite(*value)) || unexpected(file, wanted, word);
}

/* Counts the numbers left on the line, and keeps the last. */
static bool skip_columns(text *file, int *count, double *last) {
    *count = 0;
    for (char *word; (word = text_next_word(file)); ++*count)
        if (!parse_real(file, word, "a colour or the end of the line", last)) return false;
    return true;
}

/* Steps over the upper-case prefix if the word starts with it, in either case. */
static bool take(char **word, const char *prefix) {
    size_t n = 0;
    for (; prefix[n]; n++)
        if (toupper((unsigned char)(*word)[n]) != prefix[n]) return false;
    *word += n;
    return true;
}

static bool read_header(text *file, surface *out, vertex_columns *columns) {
    if (!text_next_line(file)) return text_complain(file, "the file holds no data");
    char *word = text_next_word(file), *rest = word;
    if (!strncmp(word, "4OFF", 4) || !strncmp(word, "nOFF", 4))
        return text_complain(file, "%.4s is not supported: write OFF, with x y z for each vertex", word);
    if (!isdigit((unsigned char)*word)) {
        columns->others = take(&rest, "ST") ? 2 : 0;
        columns->colour = take(&rest, "C");
        columns->others += take(&rest, "N") ? 3 : 0;
        columns->colour |= take(&rest, "C"); /* MeshLab writes NCOFF */
        if (!take(&rest, "OFF")) return unexpected(file, "the keyword OFF", word);
        word = *rest ? rest : text_next_word(file); /* ModelNet leaves no blank before the counts */
        if (!word && !text_next_line(file)) return text_complain(file, "the file ends before the counts");
        if (!word) word = text_next_word(file);
    }

    int32_t n_edges;
    if (!parse_integer(file, word, "the number of vertices", &out->n_vertices) ||
        !parse_integer(file, text_next_word(file), "the number of faces", &out->n_faces))
        return false;
    if ((word = text_next_word(file)) && !parse_integer(file, word, "the number of edges", &n_edges))
        return false;
    if ((word = text_next_word(file))) return unexpected(file, "the end of the line after the counts", word);
    if (out->n_vertices < 3 || out->n_faces < 1)
        return text_complain(file, "there must be at least 3 vertices and 1 face");
    if ((size_t)out->n_vertices + (size_t)out->n_faces > file->size)
        return text_complain(file, "the counts are too large for a file of this size");
    return true;
}

static bool allocate(const text *file, surface *out) {
    const size_t most_words = file->size / 2 + 1;
    if (most_words > INT32_MAX) return text_complain(file, "the file is too large for 32-bit offsets");
    out->xyz = calloc((size_t)out->n_vertices, 3 * sizeof *out->xyz);
    out->face_offsets = calloc((size_t)out->n_faces + 1, sizeof *out->face_offsets);
    out->face_vertices = calloc(most_words, sizeof *out->face_vertices);
    return (out->xyz && out->face_offsets && out->face_vertices) || text_complain(file, "out of memory");
}

static bool read_vertices(text *file, surface *out, vertex_columns declared) {
    int first_extra = 0;
    for (int32_t v = 0; v < out->n_vertices; v++) {
        if (!text_next_line(file))
            return text_complain(file, "the file ends after %d of %d vertices", v, out->n_vertices);
        double *x = out->xyz + 3 * (size_t)v, ignored;
        for (int axis = 0; axis < 3; axis++)
            if (!parse_real(file, text_next_word(file), "three finite coordinates", x + axis)) return false;

        int extra;
        if (!skip_columns(file, &extra, &ignored)) return false;
        if (v == 0) first_extra = extra;
        /* Some writers add RGB or RGBA without the C. A lone fourth column could be a vertex number. */
        const int colour = extra - declared.others;
        if (!is_colour(colour) || (!declared.colour && (colour == 1 || extra != first_extra)))
            return text_complain(file, "expected vertex %d of %d as %d numbers, found %d", v + 1,
                                 out->n_vertices, 3 + (v ? first_extra : declared.others), 3 + extra);
    }
    return true;
}

static bool read_corners(text *file, surface *out, int32_t face) {
    int32_t size;
    if (!parse_integer(file, text_next_word(file), "a face's number of vertices", &size)) return false;
    if (size < 3) return text_complain(file, "expected a face of 3 or more vertices, found %d", size);
    int32_t *corners = out->face_vertices + out->face_offsets[face];
    for (int32_t k = 0; k < size; k++) {
        const char *word = text_next_word(file);
        if (!word) return text_complain(file, "the face lists %d of its %d vertices", k, size);
        if (!parse_integer(file, word, "a vertex number", corners + k)) return false;
        if (corners[k] >= out->n_vertices)
            return text_complain(file, "there is no vertex %d: OFF numbers them from 0, here to %d",
                                 corners[k], out->n_vertices - 1);
    }
    out->face_offsets[face + 1] = out->face_offsets[face] + size;
    return true;
}

static bool read_faces(text *file, surface *out) {
    bool some_uncoloured = false;
    text doubtful = {0};
    for (int32_t face = 0; face < out->n_faces; face++) {
        if (!text_next_line(file))
            return text_complain(file, "the file ends after %d of %d faces", face, out->n_faces);
        int extra;
        double last = 0;
        if (!read_corners(file, out, face) || !skip_columns(file, &extra, &last)) return false;
        if (!is_colour(extra))
            return text_complain(file, "%d numbers follow the face, but a colour has 1, 3 or 4", extra);
        some_uncoloured |= extra == 0;
        if (extra == 1 && last < out->n_vertices && !doubtful.line) doubtful = *file;
    }
    /* Valid OFF, but also what a miscounted face looks like. */
    if (doubtful.line && some_uncoloured)
        text_complain(&doubtful, "warning: the last number is taken as a colour, not as one more vertex");
    if (text_next_line(file))
        return text_complain(file, "more data follows the %d faces that the header counts", out->n_faces);
    return true;
}

bool off_read(const char *path, surface *out) {
    *out = (surface){0};
    text file;
    if (!text_open(&file, path)) return false;
    vertex_columns columns = {0};
    const bool ok = read_header(&file, out, &columns) && allocate(&file, out) &&
                    read_vertices(&file, out, columns) && read_faces(&file, out);
    text_close(&file);
    if (!ok) off_free(out);
    return ok;
}

void off_free(surface *read) {
    free(read->xyz);
    free(read->face_offsets);
    free(read->face_vertices);
    *read = (surface){0};
}
