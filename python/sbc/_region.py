"""One domain: how it is made from flat faces, and what it can tell."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Ragged, floats, integers, lists, offsets_of, optional_floats
from ._errors import ToleranceError
from ._header import base_flag, flags
from ._integrand import Estimate, Integrand
from ._level_set import LevelFunction, LevelSet, level_set_handles
from ._library import Handle, Owner, lib
from ._options import Keywords, Options, Unpack, options_handle
from ._reference import room_for_monomials
from ._relay import Callback
from ._rule import CrackRules, CutRules, Rule, build
from ._shapes import shape_of


class Frame(NamedTuple):
    """A plane in space: its `origin`, two unit `axes` as rows, and their cross product, the `normal`."""

    origin: Floats
    axes: Floats
    normal: Floats

    def lift(self, points: ArrayLike) -> Floats:
        """From the plane's own coordinates, of the shape (..., 2), to those of space."""
        return self.origin + floats("points", points) @ self.axes


def region_handle(function: Callable[..., int] | None = None, *arguments: object) -> Handle:
    """A new handle, which `function` fills."""
    handle = Handle(lib.sbc_region_new, lib.sbc_region_free)
    if function:
        function(handle, *arguments)
    return handle


class Region(Owner):
    """One domain, held as its oriented boundary. It never changes, and threads may share it.

    It is made by `polygon`, `polyhedron`, `element`, `box`, `polytope`, `halfspaces` or `face`, by `Mesh.cell`, or from
    curved patches by a `RegionBuilder`. Closure is checked and orientation is worked out, unless `as_given` is true:
    the result is then the oriented integral, with its sign. With `one_based`, the given vertex numbers count from 1.

    The methods that make rules or integrate take the keywords of `Options`, or such an object, or both.
    """

    @classmethod
    def polygon(cls, vertices: ArrayLike, holes: Iterable[ArrayLike] = (), *, as_given: bool = False) -> Region:
        """A polygon, from vertices of the shape (n, 2). A loop of `holes` that lies outside it is a further piece."""
        loops = [floats("vertices", vertices, (None, 2)), *(floats("a hole", hole, (None, 2)) for hole in holes)]
        xy, offsets = np.concatenate(loops), integers("the loops", offsets_of([len(loop) for loop in loops]))
        return cls(
            region_handle(lib.sbc_region_set_polygon, len(xy), xy, len(loops), offsets, flags(as_given=as_given))
        )

    @classmethod
    def polyhedron(
        cls,
        vertices: ArrayLike,
        faces: Ragged,
        *,
        offsets: ArrayLike | None = None,
        one_based: bool = False,
        as_given: bool = False,
    ) -> Region:
        """A polyhedron, convex or not. Each face lists its vertices in turn; or `offsets` divide one flat array."""
        xyz, chosen = floats("vertices", vertices, (None, 3)), base_flag(one_based) | flags(as_given=as_given)
        return cls(region_handle(lib.sbc_region_set_polyhedron, len(xyz), xyz, *lists("faces", faces, offsets), chosen))

    @classmethod
    def element(cls, shape: str | int, corners: ArrayLike) -> Region:
        """A "triangle", "quadrilateral", "tetrahedron", "hexahedron", "wedge" or "pyramid", in VTK's order."""
        element = shape_of(shape)
        x = floats("corners", corners, (element.n_corners, element.dim))
        return cls(region_handle(lib.sbc_region_set_element, element.number, x))

    @classmethod
    def box(cls, low: ArrayLike, high: ArrayLike) -> Region:
        """The box along the axes between two corners, in any dimension."""
        corner = floats("low", low, (None,))
        return cls(region_handle(lib.sbc_region_set_box, len(corner), corner, floats("high", high, corner.shape)))

    @classmethod
    def polytope(
        cls, vertices: ArrayLike, facets: Ragged, *, offsets: ArrayLike | None = None, one_based: bool = False
    ) -> Region:
        """A polytope in any dimension from 2. Its facets are convex, and list their vertices in any order."""
        x, sets = floats("vertices", vertices, (None, None)), lists("facets", facets, offsets)
        return cls(region_handle(lib.sbc_region_set_polytope, x.shape[1], len(x), x, *sets, base_flag(one_based)))

    @classmethod
    def halfspaces(cls, normals: ArrayLike, bounds: ArrayLike) -> Region:
        """The points x with normals @ x <= bounds."""
        rows = floats("normals", normals, (None, None))
        limits = floats("bounds", bounds, (len(rows),))
        return cls(region_handle(lib.sbc_region_set_halfspaces, rows.shape[1], len(rows), rows, limits))

    @classmethod
    def face(cls, vertices: ArrayLike) -> tuple[Region, Frame]:
        """A polygon in space, as a 2D region in its own plane, and that plane, whose origin is the centroid."""
        xyz, frame = floats("vertices", vertices, (None, 3)), np.empty((4, 3))
        return cls(region_handle(lib.sbc_region_set_face, len(xyz), xyz, frame)), Frame(frame[0], frame[1:3], frame[3])

    @property
    def dim(self) -> int:
        """The dimension."""
        return int(lib.sbc_region_dim(self._handle))

    @property
    def measure(self) -> float:
        """The length, area or volume."""
        lib.sbc_region_geometry(self._handle, measure := np.empty(1), None, None)
        return float(measure[0])

    @property
    def centroid(self) -> Floats:
        """The centroid; with zero measure, the average of the vertices."""
        lib.sbc_region_geometry(self._handle, None, centroid := np.empty(self.dim), None)
        return centroid

    @property
    def diameter(self) -> float:
        """The greatest distance between two points, which for a curved region is a sampled estimate."""
        lib.sbc_region_geometry(self._handle, None, None, diameter := np.empty(1))
        return float(diameter[0])

    def moments(self, degree: int, *, center: ArrayLike | None = None, scale: float = 1) -> Floats:
        """The integral of each monomial of (x - center) / scale up to a degree, in the order of `monomial_index`."""
        moments = np.empty(room_for_monomials(self.dim, degree))
        lib.sbc_region_moments(self._handle, degree, optional_floats("center", center, (self.dim,)), scale, moments)
        return moments

    def split(self, point: ArrayLike, normal: ArrayLike) -> tuple[Region, Region]:
        """The sides below and above a plane. Each keeps this region's parts, and gains the cut as one last part."""
        plane = floats("point", point, (self.dim,)), floats("normal", normal, (self.dim,))
        lib.sbc_region_split(self._handle, *plane, below := region_handle(), above := region_handle())
        return Region(below), Region(above)

    def split_level_set(self, values: ArrayLike) -> tuple[Region, Region]:
        """As `split`, by a level set with a value for each of the vertices that this region or its mesh came from."""
        array, below, above = floats("values", values, (None,)), region_handle(), region_handle()
        lib.sbc_region_split_level_set(self._handle, len(array), array, below, above)
        return Region(below), Region(above)

    def _build(self, function: Callable[..., int], n_rules: int, *arguments: object) -> list[Rule]:
        return build(function, n_rules, self._handle, *arguments, region=self._handle)

    def rule(self, options: Options | None = None, **keywords: Unpack[Keywords]) -> Rule:
        """A volume rule, as in `region.rule(degree=4, scheme="positive")`."""
        return self._build(lib.sbc_rule_build, 1, options_handle(options, keywords))[0]

    def boundary_rule(self, options: Options | None = None, **keywords: Unpack[Keywords]) -> Rule:
        """A rule with outward normals, and a part for each edge, face or patch."""
        return self._build(lib.sbc_rule_build_boundary, 1, options_handle(options, keywords))[0]

    def simplices(self) -> Rule:
        """Simplices that tile a polygon or polyhedron. Their corners are `points.reshape(-1, dim + 1, dim)`."""
        return self._build(lib.sbc_rule_build_simplices, 1)[0]

    def boundary_simplices(self) -> Rule:
        """Outward segments or triangles that tile each part of the boundary: `points.reshape(-1, dim, dim)`."""
        return self._build(lib.sbc_rule_build_boundary_simplices, 1)[0]

    def cut_rules(
        self,
        phi: LevelSet | LevelFunction,
        psi: LevelSet | LevelFunction | None = None,
        options: Options | None = None,
        **keywords: Unpack[Keywords],
    ) -> CutRules:
        """Rules for the sides and the zero sets of one or two smooth level sets. A callable is `LevelSet.function`."""
        arguments = *level_set_handles(self.dim, phi, psi), options_handle(options, keywords)
        return CutRules(*self._build(lib.sbc_rule_build_cut, 2, *arguments))

    def cut_boundary_rule(
        self,
        phi: LevelSet | LevelFunction,
        psi: LevelSet | LevelFunction | None = None,
        options: Options | None = None,
        **keywords: Unpack[Keywords],
    ) -> Rule:
        """As `boundary_rule`, with side s of part k as part 2 k + s, or 4 k + s with psi."""
        arguments = *level_set_handles(self.dim, phi, psi), options_handle(options, keywords)
        return self._build(lib.sbc_rule_build_cut_boundary, 1, *arguments)[0]

    def crack_rules(
        self,
        phi: LevelSet | LevelFunction,
        psi: LevelSet | LevelFunction,
        options: Options | None = None,
        **keywords: Unpack[Keywords],
    ) -> CrackRules:
        """Rules for crack-tip enrichment. The crack is where phi = 0 and psi < 0, and r = hypot(phi, psi)."""
        arguments = *level_set_handles(self.dim, phi, psi), options_handle(options, keywords)
        return CrackRules(*self._build(lib.sbc_rule_build_crack, 3, *arguments))

    def integrate(
        self, f: Callable[[Floats], ArrayLike], options: Options | None = None, **keywords: Unpack[Keywords]
    ) -> Any:
        """The integral of f, with the points that `rule` would give, but in bounded memory.

        `f(x)` gets blocks of points of the shape (n, dim), and returns real or complex values of the shape (n, ...).
        """
        integrand, chosen = Integrand(f, self.dim), options_handle(options, keywords)

        def call(callback: Callback, n_values: int) -> Floats:
            lib.sbc_integrate(self._handle, chosen, callback, None, n_values, result := np.empty(n_values))
            return result

        return integrand.shaped(integrand.run(call))

    def integrate_adaptive(
        self,
        f: Callable[[Floats], ArrayLike],
        options: Options | None = None,
        *,
        rtol: float = 1e-8,
        atol: float = 0,
        max_evaluations: int = 10_000_000,
        **keywords: Unpack[Keywords],
    ) -> Estimate:
        """As `integrate`, but refines until each error is below max(atol, rtol * abs(value)), or at round-off.

        Of the options only the singular ones count. If `max_evaluations` points do not suffice, it raises a
        `ToleranceError` that holds the best estimate. A complex value has a complex error, part by part.
        """
        integrand, chosen = Integrand(f, self.dim), options_handle(options, keywords)

        def call(callback: Callback, n_values: int) -> Estimate:
            # They stay NaN if the call fails before it has an estimate.
            values, errors, count = np.full(n_values, np.nan), np.full(n_values, np.nan), np.zeros(1, np.int64)

            def estimate() -> Estimate:
                return Estimate(integrand.shaped(values), integrand.shaped(errors), int(count[0]))

            try:
                lib.sbc_integrate_adaptive(
                    self._handle, chosen, callback, None, n_values, rtol, atol, max_evaluations, values, errors, count
                )
            except ToleranceError as error:
                error.best = error.best or estimate()
                raise
            return estimate()

        return integrand.run(call)

    def __copy__(self) -> Region:
        return Region(self._handle.copied(lib.sbc_region_copy))

    def __repr__(self) -> str:
        return f"<sbc.Region: dim={self.dim}>"
