/* Fits the plane of plane.h. */
#include "plane.h"

#include <math.h>
#include <stddef.h>

static const double MOST_GAP = 1e-5;

static double dot(const double a[3], const double b[3]) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

static double length(const double a[3]) { return hypot(hypot(a[0], a[1]), a[2]); }

static void cross(const double a[3], const double b[3], double out[3]) {
    for (int i = 0; i < 3; i++) out[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
}

static const double *corner(const surface *faces, int32_t k) {
    return faces->xyz + 3 * (size_t)faces->face_vertices[k];
}

/* The greatest distance of a corner from the span of n orthonormal axes through the first corner.
 * Its direction becomes axis n. */
static double extend(const surface *faces, int n, double axes[3][3]) {
    double greatest = 0;
    for (int32_t k = 0; k < faces->face_offsets[faces->n_faces]; k++) {
        double d[3];
        for (int i = 0; i < 3; i++) d[i] = corner(faces, k)[i] - corner(faces, 0)[i];
        for (int a = 0; a < n; a++) {
            const double along = dot(d, axes[a]);
            for (int i = 0; i < 3; i++) d[i] -= along * axes[a][i];
        }
        const double distance = length(d);
        if (distance > greatest) {
            greatest = distance;
            for (int i = 0; i < 3; i++) axes[n][i] = d[i] / distance;
        }
    }
    return greatest;
}

static void normalise(double a[3]) {
    const double size = length(a);
    for (int i = 0; i < 3; i++) a[i] /= size;
}

bool plane_fit(const surface *faces, plane *out) {
    double axes[3][3] = {{0}}, normal[3];
    const double size = extend(faces, 0, axes), width = extend(faces, 1, axes), gap = extend(faces, 2, axes);
    cross(axes[0], axes[1], normal);
    /* A thin open tube is close to a plane too, so the gap must also be small beside the width. */
    if (!(length(normal) > 0.5 && gap <= MOST_GAP * size && gap <= 1e-2 * width)) return false;
    normalise(normal);

    /* Stay close to the coordinate axes, so that an axis-aligned mesh is projected without rounding. */
    int steepest = 2;
    for (int i = 0; i < 2; i++)
        if (fabs(normal[i]) > fabs(normal[steepest])) steepest = i;
    if (normal[steepest] < 0)
        for (int i = 0; i < 3; i++) normal[i] = -normal[i];
    double next[3] = {0};
    next[(steepest + 1) % 3] = 1;
    cross(normal, next, out->v);
    normalise(out->v);
    cross(out->v, normal, out->u);

    const double height = dot(corner(faces, 0), normal);
    for (int i = 0; i < 3; i++) out->origin[i] = height * normal[i];
    out->gap = gap / size;
    return true;
}

void plane_project(const plane *frame, const double xyz[3], double st[2]) {
    st[0] = dot(xyz, frame->u);
    st[1] = dot(xyz, frame->v);
}

void plane_lift(const plane *frame, const double st[2], double xyz[3]) {
    for (int i = 0; i < 3; i++) xyz[i] = frame->origin[i] + st[0] * frame->u[i] + st[1] * frame->v[i];
}
