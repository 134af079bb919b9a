/* A reader for Geomview's text OFF format. */
#ifndef OFF_H
#define OFF_H

#include <stdbool.h>
#include <stdint.h>

/* Polygons in space, in the arrays that libsbc takes. Vertices count from 0. */
typedef struct {
    int32_t n_vertices;
    double *xyz;
    int32_t n_faces;
    int32_t *face_offsets;
    int32_t *face_vertices;
} surface;

/* On failure it prints "path:line: cause" to stderr, and leaves nothing to free. */
bool off_read(const char *path, surface *out);

void off_free(surface *read);

#endif
