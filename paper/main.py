"""Regenerates the manual's measured tables, and the pictures in docs/images. Start it with `make paper`."""

import choices
import crack_elements
import cracks
import curved_solids
import level_sets
import line_sources
import method
import point_near_face
import point_sources
import polyhedra
import showcase
import tesseract
import tolerances

if __name__ == "__main__":
    of_paper = curved_solids, polyhedra, tesseract, point_sources, point_near_face, line_sources
    for study in (*of_paper, showcase, method, level_sets, cracks, crack_elements, tolerances, choices):
        study.run()
