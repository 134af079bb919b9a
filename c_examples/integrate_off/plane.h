/* Coordinates in the plane of a flat surface, since libsbc takes a polygon mesh in two dimensions. */
#ifndef PLANE_H
#define PLANE_H

#include <stdbool.h>

#include "off.h"

/* The points origin + s u + t v, with u and v orthonormal. In a plane z = c, (s, t) is exactly (x, y). */
typedef struct {
    double origin[3], u[3], v[3];
    double gap; /* the farthest vertex's distance from the plane, over the surface's size */
} plane;

/* False unless the faces lie in one plane, to the six digits that many programs write. */
bool plane_fit(const surface *faces, plane *out);

void plane_project(const plane *frame, const double xyz[3], double st[2]);
void plane_lift(const plane *frame, const double st[2], double xyz[3]);

#endif
