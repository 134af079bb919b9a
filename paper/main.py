"""Regenerates the tables of docs/accuracy.md and the pictures in docs/images. Start it with `make paper`."""

import curved_solids
import level_sets
import line_sources
import point_near_face
import point_sources
import polyhedra
import showcase
import tesseract

if __name__ == "__main__":
    for study in (curved_solids, polyhedra, tesseract, point_sources, point_near_face, line_sources, showcase, level_sets):
        study.run()
