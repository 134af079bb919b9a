/* The virtual element of order 2 on a polyhedron, in the enhanced space.
 * Its unknowns are the values at vertices and edge midpoints, the mean on each face, and the mean on the cell. */
#ifndef ELEMENT_H
#define ELEMENT_H

#include "grid.h"
#include "sbc.h"

enum { MOST_DOFS = 16 + 24 + CELL_FACES + 1 };

typedef double (*function)(const double *x);

typedef struct {
    int n_dofs;
    /* The nodes, then n_nodes + face, then n_nodes + n_faces + cell. */
    int32_t dofs[MOST_DOFS];
    double stiffness[MOST_DOFS][MOST_DOFS], load[MOST_DOFS];
} element;

/* The mesh, with a rule for each of its faces and cells, and a region to work in. */
typedef struct {
    const grid *g;
    sbc_mesh *mesh;
    sbc_rule *face_rules, *cell_rules;
    sbc_region *face;
} geometry;

/* Ends the program unless the status is SBC_OK. */
void must(sbc_status status);

/* The node at the midpoint of the edge between two vertices, whose place is written to x. */
int32_t midpoint(const grid *g, int32_t a, int32_t b, double *x);

/* For -div grad u = source. The element must be zeros. */
void build_element(const geometry *on, int32_t cell, function source, element *e);

#endif
