"""Integrands, and what becomes of their exceptions and of Ctrl-C."""

import signal
from concurrent.futures import ThreadPoolExecutor
from math import e, erf, pi, sqrt

import numpy as np
import pytest

import sbc
from shapes import U, circle, close, squares, unit_box


class Mine(Exception):
    pass


def fail(*_):
    raise Mine


def test_values_of_any_shape():
    square = unit_box(2)
    close(sbc.Region.polygon(U).integrate(lambda x: x[:, 0] * x[:, 1]), 14.25)
    assert isinstance(square.integrate(lambda x: 2), float)
    close(square.integrate(lambda x: x), [0.5, 0.5])
    close(square.integrate(lambda x: x[:, :1]), [0.5])
    close(square.integrate(lambda x: x[:, :, None] * x[:, None]), [[1 / 3, 1 / 4], [1 / 4, 1 / 3]])
    close(square.integrate(lambda x: np.exp(1j * pi * x[:, 0]), degree=25), 2j / pi)
    close(sbc.Region.box([0, 0], [1, 0]).integrate(lambda x: x), [0, 0])


def test_the_points_may_be_kept_or_changed():
    kept = []

    def f(x):
        kept.append(x)
        x -= 1
        return x[:, 0]

    close(unit_box(3).integrate(f, degree=30), -0.5)
    close(np.concatenate(kept) + 1, unit_box(3).rule(degree=30).points)


@pytest.mark.parametrize(
    ("f", "words"),
    [
        (lambda x: x.T, "shape"),
        (lambda x: None, "numbers"),
        (lambda x: np.full(len(x), np.nan), "NaN|finite"),
        (lambda x: np.zeros((len(x), np.random.default_rng().integers(1, 10**4))), "changed"),
    ],
)
def test_bad_values(f, words):
    with pytest.raises(sbc.CallbackError, match=words):
        unit_box(3).integrate(f, degree=30)


@pytest.mark.parametrize(
    "use", [lambda f: unit_box(2).cut_rules(f), lambda f: sbc.RegionBuilder(2).add_mapped(f).end()]
)
def test_bad_results_of_level_sets_and_patches(use):
    with pytest.raises(sbc.CallbackError, match="pair"):
        use(lambda x: x[:, 0])
    with pytest.raises(sbc.CallbackError, match="shape"):
        use(lambda x: (x[:, 0], [1, 0, 0]))
    with pytest.raises(sbc.ArgumentError, match="high"):
        use(lambda x: sbc.Region.box([0], [1, 1]))


def test_mesh_integrals():
    mesh = sbc.Mesh.polygons(*squares(8), threads=3)
    close(mesh.integrate(lambda x: x), mesh.centroids() / 64)
    close(mesh.integrate(lambda x, cell: cell, cells=range(2, 5), pass_cell=True), np.array([2, 3, 4]) / 64)


def test_adaptive():
    peak = unit_box(2).integrate_adaptive(lambda x: np.exp(-400 * ((x - 0.5) ** 2).sum(axis=1)), rtol=1e-10)
    assert abs(peak.value - (sqrt(pi) * erf(10) / 20) ** 2) <= max(peak.error, 1e-17) <= 1e-10 * peak.value
    close(unit_box(2).integrate_adaptive(np.exp, rtol=1e-13).value, [e - 1, e - 1])
    with pytest.raises(sbc.ToleranceError) as caught:
        unit_box(2).integrate_adaptive(lambda x: x.sum(axis=1) < 0.7, rtol=1e-13, max_evaluations=20_000)
    best = caught.value.best
    assert abs(best.value - 0.245) < best.error < 0.1 and 0 < best.evaluations <= 20_000


@pytest.mark.parametrize(
    "call",
    [
        lambda: unit_box(2).integrate(fail),
        lambda: unit_box(2).integrate_adaptive(fail),
        lambda: unit_box(2).integrate(lambda x: unit_box(1).integrate(fail)),
        lambda: sbc.Mesh.polygons(*squares(30), threads=4).integrate(lambda x: x[0, 0] < 0.9 or fail()),
        lambda: sbc.RegionBuilder(2).add_mapped(fail).end(),
    ],
)
def test_an_exception_comes_through(call, capfd):
    with pytest.raises(Mine):
        call()
    assert capfd.readouterr() == ("", "")
    close(unit_box(2).integrate(lambda x: 1), 1)


def test_each_thread_gets_its_own_exception():
    def integral(k):
        def f(x):
            raise Mine(k)

        try:
            return disc.integrate(f if k % 2 else lambda x: k / pi)
        except Mine as error:
            return error.args[0]

    disc = sbc.RegionBuilder(2).add_mapped(circle).end()
    with ThreadPoolExecutor(4) as pool:
        close(list(pool.map(integral, range(40))), np.arange(40), 1e-9)


@pytest.mark.parametrize("delay", np.linspace(0.001, 0.01, 25))
def test_ctrl_c_stops_an_adaptive_call(delay, capfd):
    """The timer's signal has Ctrl-C's handler. It comes in the library or in the integrand, as chance has it."""
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, delay)
            unit_box(4).integrate_adaptive(lambda x: x.sum(axis=1) < 1.7, rtol=1e-14, max_evaluations=10**8)
    finally:
        signal.signal(signal.SIGALRM, before)
    assert capfd.readouterr() == ("", "")


def test_the_handler_of_ctrl_c_is_put_back():
    before = signal.getsignal(signal.SIGINT)
    unit_box(2).integrate(lambda x: 1)
    assert signal.getsignal(signal.SIGINT) is before
