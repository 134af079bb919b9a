/* One large cell, made here because it is not convex or not tidy. Each job reports its result over the closed form.
 * Arguments: sides; and for a wavy outline waves, band (0 or 1) and turned (0 or 1). */
#include <math.h>
#include <stdlib.h>

#include "job.h"

static int n, n_faces;
static double *xy, *xyz, area;
static int32_t *offsets, *corners;
static sbc_region *region, *sides[4];
static sbc_rule *rule;

/* Waves run round a circle, or along both sides of a band, which has no star point. */
static void make_outline(int waves, int band) {
    n = int_argument("sides");
    xy = allocate(n, 2 * sizeof *xy);
    for (int k = 0; k < n; k++) {
        double t = 2 * acos(-1.0) * k / n, radius = 1 + 0.3 * sin(waves * t), along = k < n / 2 ? k : n - 1 - k;
        xy[2 * k] = band ? 4 * along / n : radius * cos(t);
        xy[2 * k + 1] = band ? 0.3 * sin(waves * 2 * acos(-1.0) * along / n) + (k < n / 2 ? 0 : 0.2) : radius * sin(t);
    }
    for (int k = 0, j = n - 1; k < n; j = k++) area += 0.5 * (xy[2 * j] * xy[2 * k + 1] - xy[2 * k] * xy[2 * j + 1]);
    xyz = allocate(2 * n, 3 * sizeof *xyz);
    for (int k = 0; k < 2 * n; k++) {
        xyz[3 * k] = xy[2 * (k % n)];
        xyz[3 * k + 1] = xy[2 * (k % n) + 1];
        xyz[3 * k + 2] = k / n;
    }
    offsets = allocate(4 * n, sizeof *offsets);
    corners = allocate(12 * n, sizeof *corners);
    offsets[0] = 0;
    region = sbc_region_new();
    rule = sbc_rule_new();
    for (int k = 0; k < 4; k++) sides[k] = sbc_region_new();
}

static void turn(double *x, int count, int dim, int a, int b, double angle) {
    for (int k = 0; k < count; k++, x += dim) {
        double first = x[a];
        x[a] = cos(angle) * first - sin(angle) * x[b];
        x[b] = sin(angle) * first + cos(angle) * x[b];
    }
}

/* From a random corner, in a random direction. */
static void add_face(int size, const int32_t *loop) {
    int start = rand() % size, step = rand() % 2 ? 1 : size - 1;
    for (int k = 0; k < size; k++) corners[offsets[n_faces] + k] = loop[(start + (int64_t)k * step) % size];
    offsets[n_faces + 1] = offsets[n_faces] + size;
    n_faces++;
}

static void setup_wavy(void) {
    make_outline(int_argument("waves"), int_argument("band"));
    if (int_argument("turned")) {
        turn(xy, n, 2, 0, 1, 0.7);
        for (int axis = 0; axis < 3; axis++) turn(xyz, 2 * n, 3, axis, (axis + 1) % 3, 0.7 + axis);
    }
    int32_t *numbers = allocate(2 * n, sizeof *numbers);
    for (int k = 0; k < 2 * n; k++) numbers[k] = k;
    add_face(n, numbers);
    add_face(n, numbers + n);
    for (int left = n; left > 0; left--) {
        int place = rand() % left, k = numbers[place], next = (k + 1) % n;
        numbers[place] = numbers[left - 1];
        add_face(4, (int32_t[]){k, next, next + n, k + n});
    }
}

static void report_measure(const sbc_region *first, const sbc_region *second, double exact) {
    double measures[2] = {0, 0};
    if (!checking) return;
    must(sbc_region_moments(first, 0, NULL, 1, measures));
    if (second) must(sbc_region_moments(second, 0, NULL, 1, measures + 1));
    report_value((measures[0] + measures[1]) / exact);
}

static void report_geometry(void) {
    double measure, centroid[3], diameter;
    must(sbc_region_geometry(region, &measure, centroid, &diameter));
    report_value(measure / area);
}

static void set_polyhedron(void) {
    must(sbc_region_set_polyhedron(region, 2 * n, xyz, n_faces, offsets, corners, SBC_ZERO_BASED));
    report_geometry();
}

static void set_polygon(void) {
    must(sbc_region_set_polygon(region, n, xy, 0, NULL, SBC_ZERO_BASED));
    report_geometry();
}

/* Both planes pass through the cylinder's center, so each leaves half. */
static void first_cut(void) {
    must(sbc_region_split(region, (double[]){0, 0, 0.5}, (double[]){0.1, 0.2, 1}, sides[0], sides[1]));
    report_measure(sides[0], NULL, area / 2);
}

static void second_cut(void) {
    must(sbc_region_split(sides[0], (double[]){0, 0, 0.5}, (double[]){1, 0.3, 0.1}, sides[2], sides[3]));
    report_measure(sides[2], sides[3], area / 2);
}

/* A cylinder as an STL file has it: four long thin triangles for each side. */
static void setup_cylinder(void) {
    make_outline(0, 0);
    for (int k = 0; k < n; k++) {
        int next = (k + 1) % n;
        add_face(3, (int32_t[]){k, next, next + n});
        add_face(3, (int32_t[]){k, next + n, k + n});
        for (int end = 0; k > 0 && next > 0 && end <= n; end += n) add_face(3, (int32_t[]){end, end + k, end + next});
    }
    set_polyhedron();
    first_cut();
}

/* A speck at one vertex, which has a few of the cylinder's faces and a part for each. */
static void setup_speck(void) {
    setup_cylinder();
    double depth = 1e-3 / n / n;
    must(sbc_region_split(region, (double[]){depth - 1, 0, 0}, (double[]){1, 0, 1}, sides[0], sides[1]));
}

static void speck_boundary(void) {
    must(sbc_rule_build_boundary(rule, sides[0], NULL));
    report_value(sbc_rule_parts(rule) / (n_faces + 1.0));
}

static void whole_boundary(void) {
    must(sbc_rule_build_boundary(rule, region, NULL));
    report_value(sbc_rule_parts(rule) / (double)n_faces);
}

const job growth_jobs[] = {
    {"wavy_prism", setup_wavy, set_polyhedron},
    {"wavy_polygon", setup_wavy, set_polygon},
    {"first_cut", setup_cylinder, first_cut},
    {"second_cut", setup_cylinder, second_cut},
    {"speck_boundary", setup_speck, speck_boundary},
    {"whole_boundary", setup_cylinder, whole_boundary},
    {NULL, NULL, NULL},
};
