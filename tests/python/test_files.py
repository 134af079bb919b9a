"""Mesh files. Those in the folder `files` were written by VTK 9.7 or Gmsh 4.15, or are made up."""

import os
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import meshio
import numpy as np
import pytest

import sbc
from shapes import CUBE, CUBE_FACES, close, squares

FILES = Path(__file__).with_name("files")
BOX = CUBE * [1.5, 2, 3]
TRIANGLES = np.array(CUBE_FACES)[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)
MEASURES = {
    "assembly.inp": [1.5, 1.5],
    "box.obj": [9],
    "box.vtp": [6],
    "box_strips.vtk": [6],
    "coloured_box.ply": [6],
    "format_4_0.msh": [0.5] * 4,
    "mixed_binary.vtk": [1.5] * 3,
    "mixed_lzma.vtu": [1.5] * 3,
    "mixed_raw.vtu": [1.5] * 3,
    "pieces.vtu": [1.5, 1.5, 1 / 6],
    "plate.off": [3.5, 2.5],
    "some_groups_binary.msh": [0.5] * 4,
    "two_groups.msh": [0.5] * 4,
}
SURFACES = ["stl", "ply", "obj", "off", "vtu", "vtk", "msh", "inp"]


def written(folder, ending, points, cells, binary=False):
    path, keywords = (
        folder / f"mesh.{ending}",
        {"binary": binary} if ending not in ("obj", "off", "inp", "mesh") else {},
    )
    blocks = [(kind, np.array(rows, np.int32)) for kind, rows in cells.items()]
    meshio.write(path, meshio.Mesh(points, blocks), "gmsh22" if ending == "msh" else None, **keywords)
    return path


@pytest.fixture(params=[*SURFACES, "box.obj", "assembly.inp", "pieces.vtu", "plate.off", "format_4_0.msh"])
def text_file(request, tmp_path):
    name = request.param
    return FILES / name if "." in name else written(tmp_path, name, BOX, {"triangle": TRIANGLES})


@pytest.mark.parametrize("name", MEASURES)
def test_samples(name):
    close(sbc.read_mesh(FILES / name).measures(), MEASURES[name])


def test_instances_are_placed():
    close(sbc.read_mesh(FILES / "assembly.inp").centroids(), [(0.75, 0.5, 0.5), (-0.5, 2.75, 0.5)])


def test_files_that_name_others(tmp_path):
    head, nodes = (FILES / "assembly.inp").read_text().split("*Node, nset=Top")
    (tmp_path / "Rest.inp").write_text("*Node" + nodes)
    (tmp_path / "main.inp").write_text(head + "*INCLUDE, INPUT=Rest.inp")
    close(sbc.read_mesh(tmp_path / "main.inp").measures(), [1.5, 1.5])
    pieces = "".join(f'<Piece Source="{FILES / name}"/>' for name in ("mixed_raw.vtu", "pieces.vtu"))
    (tmp_path / "all.pvtu").write_text(f"<VTKFile><PUnstructuredGrid>{pieces}</PUnstructuredGrid></VTKFile>")
    close(sbc.read_mesh(tmp_path / "all.pvtu").measures(), [*[1.5] * 5, 1 / 6])


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("ending", SURFACES)
def test_a_closed_surface_is_one_cell(tmp_path, ending, binary):
    close(sbc.read_mesh(written(tmp_path, ending, BOX, {"triangle": TRIANGLES}, binary)).measures(), [9])


@pytest.mark.parametrize("ending", ["vtu", "vtk", "msh", "inp", "mesh"])
def test_boundary_elements_are_no_cells(tmp_path, ending):
    cells = {"line": [[0, 1]], "triangle": TRIANGLES, "hexahedron": [range(8)], "tetra": [[0, 1, 3, 4]]}
    close(sbc.read_mesh(written(tmp_path, ending, BOX, cells)).measures(), [9, 1.5])


@pytest.mark.parametrize("ending", ["vtu", "vtk", "msh", "inp"])
def test_curved_elements_are_read_by_their_corners(tmp_path, ending):
    path = written(
        tmp_path, ending, np.vstack([BOX, np.full((2, 3), 7)]), {"tetra10": [[0, 1, 3, 4, 2, *range(5, 10)]]}
    )
    with pytest.warns(sbc.MeshWarning, match="corners") as caught:
        close(sbc.read_mesh(path).measures(), [1.5])
    assert caught[0].filename == __file__


def test_threads_that_read_leave_the_streams_alone(monkeypatch):
    streams, read, delays = (sys.stdout, sys.stderr), meshio.read, [0.05, 0.02]
    # The first thread to enter is the first to leave.
    monkeypatch.setattr(meshio, "read", lambda *arguments: time.sleep(delays.pop()) or read(*arguments))
    with ThreadPoolExecutor(2) as pool:
        assert [len(mesh) for mesh in pool.map(sbc.read_mesh, [FILES / "two_groups.msh"] * 2)] == [4, 4]
    assert (sys.stdout, sys.stderr) == streams


@pytest.mark.parametrize("binary", [False, True])
def test_a_planar_stl_file_is_a_mesh_in_its_order(tmp_path, binary):
    xy, cells = squares(2)
    triangles = cells[::-1, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)
    path = written(tmp_path, "stl", np.pad(xy, ((0, 0), (0, 1))), {"triangle": triangles}, binary)
    path.write_bytes(path.read_bytes() + b"\n\n")
    close(sbc.read_mesh(path).centroids(), xy[triangles].mean(axis=1))


def sheet(tmp_path, place):
    xy, cells = squares(3)
    return sbc.read_mesh(written(tmp_path, "obj", np.column_stack(place(*xy.T)), {"quad": cells}))


@pytest.mark.parametrize(
    ("place", "area"),
    [
        (lambda x, y: (x, y, 0 * x + 5), 1),
        (lambda x, y: (x, 0 * x - 2, y), 1),
        (lambda x, y: (x + 1000, y, 3 * x + y), 11**0.5),
    ],
)
def test_a_planar_mesh_is_2d(tmp_path, place, area):
    mesh = sheet(tmp_path, place)
    close([mesh.dim, mesh.measures().sum()], [2, area], 1e-12)
    close(mesh.frame.lift(mesh.centroids()[4]), np.ravel(place(np.array([0.5]), np.array([0.5]))), 1e-12)


def test_a_mesh_in_z_0_keeps_its_coordinates(tmp_path):
    mesh = sheet(tmp_path, lambda x, y: (x, y, 1e-17 * x * y))
    assert mesh.frame is None and np.array_equal(mesh.centroids(), sbc.Mesh.polygons(*squares(3)).centroids())


def test_a_shell_is_never_silently_flattened(tmp_path):
    with pytest.raises(sbc.GeometryError, match="neither lie in one plane nor bound a solid: .*open"):
        sheet(tmp_path, lambda x, y: (x, y, 1e-3 * x * y))
    with pytest.warns(sbc.MeshWarning, match="projected"):
        assert sheet(tmp_path, lambda x, y: (x, y, 1e-7 * x * y)).dim == 2
    plate = sbc.read_mesh(written(tmp_path, "obj", CUBE * [1, 1, 1e-9], {"quad": CUBE_FACES}))
    close(plate.measures() * 1e9, [1])


SAVED = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "blank lines and trailing blanks": lambda text: text.replace("\n", " \t\n").replace(">", ">\n").encode() + b"\n\n",
    "tabs": lambda text: re.sub(r"(?<=\d) (?=\d)", "\t", text).encode(),
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "a code page": lambda text: re.sub("Created|written|box|Two", "Körper", text).encode("cp1252"),
    "upper case": lambda text: (text if "<" in text else text.upper()).encode(),
    "lower case": lambda text: (text if "<" in text else text.lower()).encode(),
    "Fortran's exponents": lambda text: re.sub(r"\b1\.5\b", "0.15D+01", text).encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_as_people_save_them(text_file, tmp_path, way):
    path = tmp_path / f"My Mesh{text_file.suffix.upper()}"
    path.write_bytes(SAVED[way](text_file.read_text()))
    assert np.array_equal(sbc.read_mesh(path).moments(1), sbc.read_mesh(text_file).moments(1))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_in_another_format(tmp_path, encoding):
    path = written(tmp_path, "mesh", BOX, {"triangle": TRIANGLES})
    path.write_bytes(path.read_text().encode(encoding))
    close(sbc.read_mesh(path).measures(), [9])


@pytest.mark.filterwarnings("ignore::sbc.MeshWarning")
@pytest.mark.parametrize("name", [*MEASURES.keys() - {"assembly.inp", "box.obj"}, "stl"])
def test_a_file_that_is_cut_short_is_refused_or_right(tmp_path, name):
    source = FILES / name if "." in name else written(tmp_path, name, BOX, {"triangle": TRIANGLES}, binary=True)
    data, path = source.read_bytes(), tmp_path / f"short{source.suffix}"
    for length in range(0, len(data), len(data) // 23):
        path.write_bytes(data[:length])
        try:
            close(sbc.read_mesh(path).measures(), MEASURES.get(name, [9]))
        except sbc.Error as error:
            assert str(error).startswith(str(path)) and "\n" not in str(error)


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("plate.off", "1.5 2 0", "1,5 2 0", "line 7: expected a number, found '1,5' .use decimal points"),
        ("plate.off", "7 2 0", "7 3 0", "3 faces, but 9 lines"),
        ("plate.off", "4 6", "4 7", "not among its 7"),
        ("box.obj", "v 1.5 2 0", "v 1,5 2 0", "line 5: expected a number"),
        ("box.obj", "f 1 5", "f 0 5", "not among its 8"),
        ("assembly.inp", "C3D8RT", "U1", "type 'U1'"),
        ("assembly.inp", "*Node, nset=Top", "*Ngen", "NGEN is not supported"),
        ("assembly.inp", "15, 16, 17", "15, 16, 19", "node 19"),
        ("pieces.vtu", "11 10", "41 10", "type 41"),
        ("pieces.vtu", "4 3 0 1 4", "5 3 0 1 4", "list of faces"),
        ("pieces.vtu", "4 5 6 7 0", "4 5 6 8 0", "its piece"),
        ("two_groups.msh", "$EndElements", "", r"no whole section \$Elements"),
    ],
)
def test_a_fault_is_named(tmp_path, name, old, new, words):
    (tmp_path / name).write_text((FILES / name).read_text().replace(old, new))
    with pytest.raises(sbc.FileError, match=words):
        sbc.read_mesh(tmp_path / name)


@pytest.mark.skipif("SBC_TEST_DATA" not in os.environ, reason="SBC_TEST_DATA is not set")
@pytest.mark.parametrize(
    ("name", "measure"), [("szilassi", 1045.2), ("echidnahedron", 51.40576474654084), ("Slices3", 1), ("Ulike2", 1)]
)
def test_public_files(name, measure):
    close(sbc.read_mesh(Path(os.environ["SBC_TEST_DATA"], f"off/{name}.off")).measures().sum(), measure)
