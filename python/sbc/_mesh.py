"""Many polygons or polyhedra, checked and prepared once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Floats, Integers, Ragged, floats, integers, lists, optional_floats
from ._errors import ArgumentError, Error
from ._header import base_flag, flags
from ._integrand import Integrand
from ._level_set import LevelFunction, LevelSet, level_set_handles
from ._library import Handle, Owner, lib
from ._options import Keywords, Options, Unpack, options_handle
from ._reference import room_for_monomials
from ._region import Frame, Region, region_handle
from ._relay import Callback
from ._rule import CutRules, Rule, build
from ._shapes import shape_of

# Consecutive cells or faces; None is all of them.
Span = slice | range | None


def _filled(function: Callable[..., int], *arguments: object, threads: int, one_based: bool, **chosen: bool) -> Handle:
    handle = Handle(lib.sbc_mesh_new, lib.sbc_mesh_free)
    lib.sbc_mesh_set_threads(handle, threads)
    function(handle, *arguments, base_flag(one_based) | flags(**chosen))
    return handle


class Mesh(Owner):
    """Many cells, from `polygons`, `polyhedra`, `elements` or `read_mesh`. It never changes, and threads may share it.

    `len` gives the number of cells. Results have a row or a part for each cell, or for the slice or range `cells`.
    A list of lists may also be given as a 2D array, or as a flat one with offsets.

    one_based: the given vertex and face numbers count from 1, as do those in messages, and face -k is face k reversed.
        The methods and callables still count cells from 0.
    threads: how many the mesh's calls may use; 0 is every processor. Results have the same bits for any number.
    skip_bad: a cell that would be refused becomes empty instead, and `bad_cells` tells why.
    as_given: orientation and closure are trusted.
    """

    _frame: Frame | None = None

    def __init__(self, handle: Handle, dim: int = 0, base: int = 0, n_cells: int = 0, n_faces: int = 0) -> None:
        super().__init__(handle)
        self._dim, self._base, self._n_cells, self._n_faces = dim, int(base), n_cells, n_faces

    @classmethod
    def polygons(
        cls,
        vertices: ArrayLike,
        cells: Ragged,
        *,
        offsets: ArrayLike | None = None,
        one_based: bool = False,
        threads: int = 1,
        skip_bad: bool = False,
        as_given: bool = False,
    ) -> Mesh:
        """Polygons on vertices of the shape (n, 2). Each cell lists its vertices in turn."""
        xy, loops = floats("vertices", vertices, (None, 2)), lists("cells", cells, offsets)
        handle = _filled(
            lib.sbc_mesh_set_polygons,
            len(xy),
            xy,
            *loops,
            threads=threads,
            one_based=one_based,
            skip_bad=skip_bad,
            as_given=as_given,
        )
        return cls(handle, 2, one_based, loops.n)

    @classmethod
    def polyhedra(
        cls,
        vertices: ArrayLike,
        faces: Ragged,
        cells: Ragged,
        *,
        face_offsets: ArrayLike | None = None,
        cell_offsets: ArrayLike | None = None,
        one_based: bool = False,
        threads: int = 1,
        skip_bad: bool = False,
        as_given: bool = False,
    ) -> Mesh:
        """Polyhedra on vertices of the shape (n, 3). Each face lists its vertices in turn, and each cell its faces."""
        xyz = floats("vertices", vertices, (None, 3))
        loops, shells = lists("faces", faces, face_offsets), lists("cells", cells, cell_offsets)
        arguments = len(xyz), xyz, *loops, *shells
        handle = _filled(
            lib.sbc_mesh_set_polyhedra,
            *arguments,
            threads=threads,
            one_based=one_based,
            skip_bad=skip_bad,
            as_given=as_given,
        )
        return cls(handle, 3, one_based, shells.n, loops.n)

    @classmethod
    def elements(
        cls,
        vertices: ArrayLike,
        shapes: str | int | Sequence[str] | ArrayLike,
        cells: Ragged,
        *,
        offsets: ArrayLike | None = None,
        one_based: bool = False,
        threads: int = 1,
        skip_bad: bool = False,
    ) -> Mesh:
        """Standard elements, as for `Region.element`, with one shape for all or one for each.

        Entries past a cell's corners, such as padding or mid-side nodes, are ignored.
        """
        x, nodes = floats("vertices", vertices, (None, None)), lists("cells", cells, offsets)
        keys, which = np.unique(np.ravel(shapes), return_inverse=True)
        if len(which) not in (1, nodes.n):
            raise ArgumentError(f"there are {len(which)} shapes for {nodes.n} cells")
        kinds = [shape_of(key.item()) for key in keys]
        numbers = integers("shapes", [kind.number for kind in kinds])[which]
        arguments = x.shape[1], len(x), x, nodes.n, len(numbers), numbers, nodes.offsets, nodes.items
        handle = _filled(lib.sbc_mesh_set_elements, *arguments, threads=threads, one_based=one_based, skip_bad=skip_bad)
        return cls(handle, x.shape[1], one_based, nodes.n)

    def _span(self, span: Span, total: int | None = None) -> tuple[int, int]:
        """The library's first and count."""
        every = range(len(self) if total is None else total)
        chosen = every if span is None else every[span] if isinstance(span, slice) else span
        if not isinstance(chosen, range) or chosen.step != 1:
            raise ArgumentError(f"cells and faces are chosen by a slice or range with the step 1, not by {span!r}")
        return self._base + chosen.start, len(chosen)

    def __len__(self) -> int:
        return self._n_cells

    @property
    def dim(self) -> int:
        """The dimension, 2 or 3."""
        return self._dim

    @property
    def n_faces(self) -> int:
        """The number of faces of a mesh of polyhedra, and else 0."""
        return self._n_faces

    @property
    def frame(self) -> Frame | None:
        """The plane in space of a planar mesh that a file stored off z = 0, and else None."""
        return self._frame

    def cell(self, k: int) -> Region:
        """Cell k, which counts from the end if it is negative. A skipped cell raises its error."""
        if not -len(self) <= k < len(self):
            raise IndexError(f"there is no cell {k} among {len(self)}")
        return Region(region_handle(lib.sbc_region_set_cell, self._handle, self._base + k % len(self)))

    def bad_cells(self) -> dict[int, Error]:
        """The cells that `skip_bad` skipped, each with the error that says why."""
        lib.sbc_mesh_statuses(self._handle, *self._span(None), statuses := np.empty(len(self), np.int32))
        errors = {}
        for k in np.flatnonzero(statuses):
            try:
                self.cell(int(k))
            except Error as error:
                errors[int(k)] = error.with_traceback(None)
        return errors

    def measures(self, cells: Span = None) -> Floats:
        """The areas or volumes."""
        first, count = self._span(cells)
        lib.sbc_mesh_geometry(self._handle, first, count, measures := np.empty(count), None, None)
        return measures

    def centroids(self, cells: Span = None) -> Floats:
        """The centroids, as rows."""
        first, count = self._span(cells)
        lib.sbc_mesh_geometry(self._handle, first, count, None, centroids := np.empty((count, self.dim)), None)
        return centroids

    def diameters(self, cells: Span = None) -> Floats:
        """The diameters."""
        first, count = self._span(cells)
        lib.sbc_mesh_geometry(self._handle, first, count, None, None, diameters := np.empty(count))
        return diameters

    def signs(self, cells: Span = None) -> Integers:
        """For each cell's edges or faces in turn: 1 if its own normal leaves the cell, -1 if it enters, 0 if empty."""
        first, count = self._span(cells)
        lib.sbc_mesh_sign_count(self._handle, first, count, n_signs := np.zeros(1, np.int32))
        signs = np.empty(n_signs[0], np.int32)
        lib.sbc_mesh_signs(self._handle, first, count, signs)
        return signs

    def moments(
        self, degree: int, *, centers: ArrayLike | None = None, scales: ArrayLike | None = None, cells: Span = None
    ) -> Floats:
        """As `Region.moments`, a row for each cell. `centers` and `scales` have one too."""
        first, count = self._span(cells)
        frames = optional_floats("centers", centers, (count, self.dim)), optional_floats("scales", scales, (count,))
        moments = np.empty((count, room_for_monomials(self.dim, degree)))
        lib.sbc_mesh_moments(self._handle, first, count, degree, *frames, moments)
        return moments

    def rule(self, options: Options | None = None, *, cells: Span = None, **keywords: Unpack[Keywords]) -> Rule:
        """A volume rule with a part for each cell."""
        span = self._span(cells)
        return build(lib.sbc_rule_build_cells, 1, self._handle, *span, options_handle(options, keywords))[0]

    def face_rule(self, options: Options | None = None, *, faces: Span = None, **keywords: Unpack[Keywords]) -> Rule:
        """A part for each face of a mesh of polyhedra, with right-hand normals: both neighbours see the same points."""
        span = self._span(faces, self.n_faces)
        return build(lib.sbc_rule_build_faces, 1, self._handle, *span, options_handle(options, keywords))[0]

    def cut_rules(
        self,
        phi: LevelSet | LevelFunction,
        psi: LevelSet | LevelFunction | None = None,
        options: Options | None = None,
        *,
        cells: Span = None,
        **keywords: Unpack[Keywords],
    ) -> CutRules:
        """As `Region.cut_rules`, with each cell's parts in turn."""
        span, level_sets = self._span(cells), level_set_handles(self.dim, phi, psi, base=self._base)
        chosen = options_handle(options, keywords)
        return CutRules(*build(lib.sbc_rule_build_cut_cells, 2, self._handle, *span, *level_sets, chosen))

    def integrate(
        self,
        f: Callable[..., ArrayLike],
        options: Options | None = None,
        *,
        cells: Span = None,
        pass_cell: bool = False,
        **keywords: Unpack[Keywords],
    ) -> NDArray[Any]:
        """As `Region.integrate`, a row for each cell. With `pass_cell`, f is called as `f(x, cell)`.

        It is called at least once for each cell. Where the rule fits in memory, `Rule.integrate_parts` is faster.
        """
        first, count = self._span(cells)
        integrand, chosen = Integrand(f, self.dim, pass_cell, self._base), options_handle(options, keywords)

        def call(callback: Callback, n_values: int) -> Floats:
            results = np.empty((count, n_values))
            lib.sbc_mesh_integrate(self._handle, first, count, chosen, callback, None, n_values, results)
            return results

        return np.asarray(integrand.shaped(integrand.run(call)))

    def __copy__(self) -> Mesh:
        twin = Mesh(self._handle.copied(lib.sbc_mesh_copy), self.dim, self._base, self._n_cells, self.n_faces)
        twin._frame = self._frame
        return twin

    def __repr__(self) -> str:
        return f"<sbc.Mesh: dim={self.dim}, cells={len(self)}>"
