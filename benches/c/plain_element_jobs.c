/* The baseline for standard elements. It checks nothing: each must be convex, outward, and have no corner in a cut.
 * Arguments: those of make_grid, and degree, which is 2 for a rule. */
#include <math.h>
#include <string.h>

#include "elements.h"
#include "job.h"
#include "koehl.h"

enum { MAX_VERTICES = 96, MAX_POINTS = 256 };

/* Three edges meet at each vertex, and still do after a cut. A face that comes in by one link leaves by the next. */
typedef struct {
    vector x[MAX_VERTICES];
    unsigned char links[MAX_VERTICES][3], live[MAX_VERTICES];
    int n_made, n_live;
} solid;

static element_grid grid;
static int degree, n_points;
static series sums;
static solid whole;
static double *moments, points[3 * MAX_POINTS], normals[3 * MAX_POINTS], weights[MAX_POINTS];

static vector at(const double *x) { return (vector){x[0], x[1], x[2]}; }
static vector along(vector a, double t, vector b) { return (vector){a.x + t * b.x, a.y + t * b.y, a.z + t * b.z}; }
static vector minus(vector a, vector b) { return along(a, -1, b); }
static double dot(vector a, vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

static void setup(void) {
    grid = make_grid();
    degree = int_argument("degree");
    sums = make_series(grid.dim, degree);
    moments = allocate(sums.n, sizeof *moments);
    unsigned char after[8][8], some[8];
    for (int k = 0; k < grid.n_faces * grid.face_size; k++) {
        const int32_t *loop = grid.faces + k / grid.face_size * grid.face_size;
        const int from = grid.faces[k], vertex = loop[(k + 1) % grid.face_size];
        after[vertex][from] = loop[(k + 2) % grid.face_size], some[vertex] = from;
    }
    for (int vertex = 0; grid.dim == 3 && vertex < grid.n_corners; vertex++)
        for (int k = 0, link = some[vertex]; k < 3; k++, link = after[vertex][link]) whole.links[vertex][k] = link;
}

static void load(solid *to, int cell, vector origin) {
    const double *x = corners_of(&grid, cell);
    to->n_made = to->n_live = grid.n_corners;
    memcpy(to->links, whole.links, 8 * sizeof *to->links);
    for (int k = 0; k < grid.n_corners; k++) to->x[k] = minus(at(x + 3 * k), origin), to->live[k] = k;
}

static int link_to(const solid *in, int vertex, int other) {
    return (in->links[vertex][1] == other) + 2 * (in->links[vertex][2] == other);
}

static const int NEXT[3] = {1, 2, 0};

/* Keeps the part where sign times the height is negative. */
static void keep(solid *s, const double *heights, double sign) {
    const int first_new = s->n_made;
    int n_kept = 0;
    for (int k = 0; k < s->n_live; k++) {
        const int vertex = s->live[k];
        if (sign * heights[vertex] >= 0) continue;
        s->live[n_kept++] = vertex;
        for (int link = 0; link < 3; link++) {
            const int other = s->links[vertex][link];
            if (sign * heights[other] < 0) continue;
            const double t = heights[vertex] / (heights[vertex] - heights[other]);
            s->x[s->n_made] = along(s->x[vertex], t, minus(s->x[other], s->x[vertex]));
            s->links[s->n_made][0] = vertex, s->links[vertex][link] = s->n_made++;
        }
    }
    for (int made = first_new; made < s->n_made; made++) {
        int from = made, to = s->links[made][0];
        while (to < first_new) {
            const int next = s->links[to][NEXT[link_to(s, to, from)]];
            from = to, to = next;
        }
        s->links[to][1] = made, s->links[made][2] = to, s->live[n_kept++] = made;
    }
    s->n_live = n_kept;
}

/* Visits the triangles of each face that has one of the first n_old vertices. */
static inline void walk(const solid *s, int n_old, void (*visit)(vector, vector, vector)) {
    unsigned char done[MAX_VERTICES] = {0};
    for (int k = 0; k < s->n_live && s->live[k] < n_old; k++)
        for (int link = 0, start = s->live[k]; link < 3; link++) {
            if (done[start] >> link & 1) continue;
            for (int from = start, to = s->links[start][link];;) {
                const int out = NEXT[link_to(s, to, from)], next = s->links[to][out];
                done[to] |= 1 << out;
                if (next == start) break;
                visit(s->x[start], s->x[to], s->x[next]);
                from = to, to = next;
            }
        }
}

static void add_cone(vector a, vector b, vector c) { add_tetrahedron(&sums, a, b, c); }

static void take_moments(void) {
    finish_series(&sums, moments);
    if (checking) report_value(digest_of_moments(grid.dim, degree, moments));
}

/* They are about the first corner, so a flat face that holds it needs no cones. A warped face is the fan from
 * the average of its corners. */
static void element_moments(void) {
    for (int cell = 0; cell < grid.n_cells; cell++) {
        const double *x = corners_of(&grid, cell), *center = x;
        vector v[8];
        for (int k = 0; k < grid.n_corners; k++, x += grid.dim)
            v[k] = (vector){x[0] - center[0], x[1] - center[1], grid.dim == 3 ? x[2] - center[2] : 0};
        for (int k = 2; grid.dim == 2 && k < grid.n_corners; k++) add_triangle(&sums, v[k - 1], v[k]);
        for (int face = 0; face < grid.n_faces; face++) {
            const int32_t *loop = grid.faces + face * grid.face_size;
            vector hub = {0, 0, 0};
            if (!grid.is_warped && (loop[0] == 0 || loop[1] == 0)) continue;
            for (int k = 2; !grid.is_warped && k < grid.face_size; k++)
                add_cone(v[loop[0]], v[loop[k - 1]], v[loop[k]]);
            for (int k = 0; grid.is_warped && k < 4; k++) hub = along(hub, 0.25, v[loop[k]]);
            for (int k = 0; grid.is_warped && k < 4; k++) add_cone(hub, v[loop[k]], v[loop[(k + 1) % 4]]);
        }
        take_moments();
    }
}

/* The center lies in the cut, which therefore needs no cones. */
static void cuts(void) {
    for (int cell = 0; cell < grid.n_cells; cell++)
        for (int sign = 1; sign >= -1; sign -= 2) {
            solid side;
            double heights[8];
            load(&side, cell, at(grid.knives[cell].point));
            for (int k = 0; k < grid.n_corners; k++) heights[k] = dot(side.x[k], at(grid.knives[cell].normal));
            keep(&side, heights, sign);
            walk(&side, grid.n_corners, add_cone);
            take_moments();
        }
}

static void clips(void) {
    for (int cell = 0; cell < grid.n_cells; cell++) {
        const vector center = at(grid.knives[cell].point);
        solid left;
        double heights[MAX_VERTICES];
        load(&left, cell, center);
        for (const plane *wall = grid.walls + cell * grid.n_faces, *end = wall + grid.n_faces; wall < end; wall++) {
            const double offset = dot(minus(at(wall->point), center), at(wall->normal));
            for (int k = 0; k < left.n_live; k++)
                heights[left.live[k]] = dot(left.x[left.live[k]], at(wall->normal)) - offset;
            keep(&left, heights, 1);
        }
        walk(&left, MAX_VERTICES, add_cone);
        take_moments();
    }
}

static void add_point(vector x, double weight) {
    memcpy(points + 3 * n_points, &x, sizeof x);
    weights[n_points++] = weight;
}

static double digest(int cell, const double *unit_normals) {
    observe(points), observe(weights), observe(normals);
    if (!checking) return 0;
    report_points(n_points);
    return digest_of_rule(grid.knives[cell].point, n_points, points, weights, unit_normals);
}

static vector apex;

/* The four-point rule of degree 2. */
static void map_cone(vector a, vector b, vector c) {
    const double near = (5 - sqrt(5)) / 20, more = 1 - 4 * near;
    a = minus(a, apex), b = minus(b, apex), c = minus(c, apex);
    const vector first = along(apex, near, along(along(a, 1, b), 1, c));
    const double weight = triple(a, b, c) / 24;
    add_point(first, weight), add_point(along(first, more, a), weight);
    add_point(along(first, more, b), weight), add_point(along(first, more, c), weight);
}

/* The cut is the fan from the average of its corners, from which both sides are swept. */
static void level_set_rules(void) {
    for (int cell = 0; cell < grid.n_cells; cell++) {
        double sum = 0;
        for (int k = 0; k < 2; k++) {
            solid side;
            load(&side, cell, (vector){0, 0, 0});
            keep(&side, grid.levels + cell * grid.n_corners, 1 - 2 * k);
            const int n_new = side.n_made - grid.n_corners;
            apex = n_new ? (vector){0, 0, 0} : side.x[0], n_points = 0;
            for (int made = grid.n_corners; made < side.n_made; made++) apex = along(apex, 1.0 / n_new, side.x[made]);
            walk(&side, grid.n_corners, map_cone);
            sum += (1 + k) * digest(cell, NULL);
        }
        if (checking) report_value(sum);
    }
}

/* The three-point rule of degree 2 on each triangle. */
static void boundary_rules(void) {
    for (int cell = 0; cell < grid.n_cells; cell++) {
        const double *x = corners_of(&grid, cell);
        n_points = 0;
        const int32_t *end = grid.faces + grid.n_faces * grid.face_size;
        for (const int32_t *loop = grid.faces; loop < end; loop += grid.face_size)
            for (int k = 2; k < grid.face_size; k++) {
                const vector o = at(x + 3 * loop[0]);
                const vector a = minus(at(x + 3 * loop[k - 1]), o), b = minus(at(x + 3 * loop[k]), o);
                const vector area = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
                const double length = sqrt(dot(area, area));
                const vector first = along(o, 1.0 / 6, along(a, 1, b));
                const vector unit = along((vector){0, 0, 0}, 1 / length, area);
                for (int q = 0; q < 3; q++) memcpy(normals + 3 * (n_points + q), &unit, sizeof unit);
                add_point(first, length / 6);
                add_point(along(first, 0.5, a), length / 6);
                add_point(along(first, 0.5, b), length / 6);
            }
        report_value(digest(cell, normals));
    }
}

const job plain_element_jobs[] = {
    {"plain_element_moments", setup, element_moments},
    {"plain_element_cuts", setup, cuts},
    {"plain_element_clips", setup, clips},
    {"plain_element_level_sets", setup, level_set_rules},
    {"plain_element_boundaries", setup, boundary_rules},
    {NULL, NULL, NULL},
};
