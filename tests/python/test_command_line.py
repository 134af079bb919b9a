"""python -m sbc"""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from shapes import close, squares

FILES = Path(__file__).with_name("files")


def run(*arguments):
    done = subprocess.run([sys.executable, "-m", "sbc", *map(str, arguments)], capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


def off(path, xy, cells):
    lines = [
        f"{len(xy)} {len(cells)} 0",
        *(f"{x} {y} 0" for x, y in xy),
        *(f"4 {a} {b} {c} {d}" for a, b, c, d in cells),
    ]
    path.write_text("\n".join(["OFF", *lines]))
    return path


def test_the_manual_shows_its_output():
    status, out, err = run(FILES / "mixed_raw.vtu", "--degree", 4, "--scheme", "compressed")
    assert (status, err) == (0, "") and "4.50000000000000 (volume)" in out
    assert out in (Path(__file__).parents[2] / "docs/python.md").read_text()


def test_the_rule_is_written(tmp_path):
    status, out, _ = run(FILES / "plate.off", "-d", 3, "-o", tmp_path / "rule.NPZ")
    with np.load(tmp_path / "rule.NPZ") as rule:
        close(rule["weights"] @ rule["points"][:, 0] ** 3, 40.5)
        assert status == 0 and len(rule["offsets"]) == 3 and f"points     {len(rule['weights'])} " in out
    assert run(FILES / "box.obj", "-o", tmp_path / "rule.vtu")[0] == 0
    assert 'Name="weight"' in (tmp_path / "rule.vtu").read_text()


def test_bad_cells_are_listed(tmp_path):
    xy, cells = squares(2)
    cells[1], xy[8] = cells[1, [0, 2, 1, 3]], np.nan
    status, out, _ = run(off(tmp_path / "bad.off", xy, cells))
    assert status == 3 and "0.500000000000000 (area)" in out
    crossed, not_finite = out.splitlines()[-2:]
    assert "cell 1: " in crossed and "cross" in crossed and "cell 3: " in not_finite


def test_a_large_file_shows_progress(tmp_path):
    status, out, err = run(off(tmp_path / "large.off", *squares(150)))
    assert status == 0 and "1.00000000000000 (area)" in out and "centroid   0.5 0.5\n" in out
    assert "checking 22500 elements" in err and "50%" in err


@pytest.mark.parametrize("name", ["absent.vtu", "noise.stl", "noise.msh", "noise.xyz", "noise.mesh", "."])
def test_an_unreadable_file_gets_one_line(tmp_path, name):
    if name.startswith("noise"):
        (tmp_path / name).write_bytes(np.random.default_rng(1).bytes(500))
    status, out, err = run(tmp_path / name)
    assert (status, out) == (1, "") and err.startswith(f"error: {tmp_path / name}: ") and err.count("\n") == 1
