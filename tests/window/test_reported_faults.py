"""Faults that users report in similar tools."""

import os
import signal
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cmplxmu as cm
from cmplxmu._formats.gmsh.file import INSTALL_LINE
from tests.window.helpers import CASES, LEVELS, ROOT, SIGMA, SOLID, solve, transformer

each_level = pytest.mark.parametrize("level", LEVELS)


def run_python(source, folder=ROOT, first_path=ROOT, **variables):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (first_path, ROOT))), **variables}
    command = [sys.executable, "-B", "-c", textwrap.dedent(source)]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)


def coil(wire, turns=3, **keys):
    return transformer("planar", windings=[cm.Winding(wire=wire, turns=turns, x=1e-3)], **keys)


@each_level
def test_litz_wire_from_dc_to_100_mhz(level):
    wire = cm.Wire.parse("100x0.1 mm", outer_diameter=1.4e-3)
    result = solve(coil(wire, 1, frequencies=[0.0, 1.0, 1e3, 1e6, 1e8]), level)
    assert np.isfinite(result.impedance).all()
    assert (np.diff(result.resistance[:, 0, 0]) > 0).all()
    assert result.resistance[0, 0, 0] == pytest.approx(40e-3 / (SIGMA * 100 * np.pi * 0.05e-3**2), 1e-12)


def test_one_ampere_rms_loses_what_its_peak_does():
    result = solve(transformer(loss_angle=1.0))
    rms, peak = result.losses({"primary": 1.0}), result.losses({"primary": 1.4142}, amplitude="peak")
    assert_allclose(peak.total, rms.total, rtol=1e-4)
    assert_allclose(rms.total, result.resistance[:, 0, 0], rtol=1e-9)


@each_level
def test_a_layer_may_fill_the_window_exactly_and_no_more(level):
    wire = cm.Wire(0.63e-3, outer_diameter=0.7e-3)
    assert (solve(coil(wire, 10), level).resistance_ratio[1:] > 1).all()
    with pytest.raises(cm.InputError, match=r"leaves the window by 0\.7 mm"):
        coil(wire, 11)


@each_level
@pytest.mark.parametrize("model", ["exact", "nan-sullivan"])
def test_with_solid_and_litz_wire_r_is_positive_definite_and_the_losses_add_up(level, model):
    result, currents = solve(transformer(loss_angle=2.0), level, model=model), np.array([2.0, -3.0])
    for matrix in (result.resistance, result.winding_resistance, result.inductance):
        assert np.array_equal(matrix, matrix.swapaxes(1, 2))
        assert (np.linalg.eigvalsh(matrix) > 0).all()
    losses = result.losses(currents)
    copper, total = ((currents @ r @ currents) for r in (result.winding_resistance, result.resistance))
    assert losses.by_turn.shape == (3, 17)
    assert_allclose([losses.by_turn.sum(axis=1), losses.by_winding.sum(axis=1)], [copper, copper], rtol=1e-9)
    assert_allclose((losses.dc + losses.skin + losses.proximity).sum(axis=1) + losses.core, total, rtol=1e-9)
    assert_allclose(losses.by_winding[0], abs(currents) ** 2 * result.dc_resistance, rtol=1e-12)
    assert (losses.core[1:] > 0).all()
    assert_allclose(result.losses([1, 1j]).total, result.resistance.trace(axis1=1, axis2=2), rtol=1e-9)


def test_the_leakage_of_a_14_to_14_transformer_in_one_call():
    sections = [
        cm.Winding(name=name, wire=SOLID, turns=14, pitch=1e-3, x=x) for name, x in (("a", 1e-3), ("b", 3e-3))
    ]
    core = cm.Core(centre_leg=4e-3, outer_leg=4e-3, yoke=4e-3, mu_r=1e4)
    problem = transformer("planar", windings=sections, core=core, window=cm.Window(5e-3, 14e-3))
    # Two rows of wires: sheets at their centres, and each wire's own field within the row.
    per_metre = 14**2 * 2e-3 / 14e-3 + 28 * (np.log(1e-3 / (2 * np.pi * 0.4e-3)) + 0.25) / (2 * np.pi)
    assert solve(problem).leakage("a", "b")[0] == pytest.approx(4e-7 * np.pi * 40e-3 * per_metre, rel=3e-3)


def test_a_wire_in_no_catalogue():
    with pytest.warns(cm.CmplxmuWarning, match="outer diameter of 437x0.063 mm wire is estimated"):
        result = cm.solve(coil(cm.Wire.parse("437x0.063 mm")))
    assert result.dc_resistance[0] == pytest.approx(3 * 40e-3 / (SIGMA * 437 * np.pi * 0.0315e-3**2))


@pytest.mark.parametrize(("level", "bound"), [("turns", 0.01), ("block", 0.025)])
@pytest.mark.parametrize("name", ["primary", "secondary"])
def test_one_winding_resolved_and_one_homogenized(level, bound, name):
    problem = transformer()
    mixed, fast, full = (
        solve(problem, level, resolve=name),
        solve(problem, level),
        solve(problem, "strands"),
    )
    assert fast.unknowns < mixed.unknowns < full.unknowns
    assert_allclose(*(r.resistance.diagonal(axis1=1, axis2=2) for r in (mixed, full)), rtol=bound)
    assert_allclose(*(r.leakage("primary", "secondary") for r in (mixed, full)), rtol=0.006)


@each_level
def test_twist_take_up_adds_to_every_loss(level):
    problem = transformer(frequencies=[0.0, 1e3])
    twisted = replace(problem, windings=[replace(s, length_factor=1.04) for s in problem.windings])
    longer, plain = solve(twisted, level), solve(problem, level)
    assert_allclose(longer.resistance[0], 1.04 * plain.resistance[0], rtol=1e-12)
    assert_allclose(np.diff(longer.resistance, axis=0), 1.04 * np.diff(plain.resistance, axis=0), rtol=1e-3)
    assert_allclose(longer.inductance, plain.inductance, rtol=1e-5)


def test_without_libglu_all_works_but_a_drawn_geometry_which_says_what_to_install(tmp_path):
    failure = "libGLU.so.1: cannot open shared object file: No such file or directory"
    (tmp_path / "gmsh.py").write_text(f"raise OSError({failure!r})", encoding="utf-8")
    run = run_python(
        f"""
        from cmplxmu.cli import main

        wire = ["100x0.1 mm", "--outer-diameter", "1.4mm", "--freq", "100k"]
        assert main(["material", *wire]) == 0
        assert main(["export", *wire, "--format", "femm", "-o", "library.dat"]) == 0
        assert main(["design", "--freq", "100k", "--turns", "10", "--breadth", "20mm"]) == 0
        assert main(["solve", {str(CASES / "etd34_litz.toml")!r}]) == 0
        assert main(["solve", {str(ROOT / "meshes" / "motor_slot.toml")!r}]) == 2
        """,
        folder=tmp_path,
        first_path=tmp_path,
    )
    assert run.returncode == 0, run.stderr
    assert run.stderr.count(INSTALL_LINE) == run.stderr.count("libGLU.so.1") == 1


@pytest.mark.filterwarnings("ignore::cmplxmu.CmplxmuWarning")
def test_solves_in_several_threads_at_once():
    jobs = [(transformer(symmetry), level) for symmetry in ("axisymmetric", "planar") for level in LEVELS[:2]]
    alone = [solve(*job).impedance for job in jobs]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda job: cm.solve(*job).impedance, 2 * jobs))
    assert_allclose(together, 2 * alone, rtol=1e-9)


@pytest.mark.gmsh
@pytest.mark.parametrize("path", [CASES / "etd34_litz.toml", ROOT / "meshes" / "charging_pad.toml"])
def test_a_callers_gmsh_session_is_left_alone(path):
    import gmsh

    problem = cm.Problem.load(path)
    alone = solve(problem).impedance
    options = {
        "General.Terminal": 1,
        "General.AbortOnError": 0,
        "Mesh.ElementOrder": 3,
        "Mesh.MeshSizeMax": 0.4,
    }

    def state():
        nodes = gmsh.model.mesh.getNodes()
        values = [gmsh.option.getNumber(name) for name in options]
        return gmsh.model.list(), gmsh.model.getCurrent(), nodes[0].tolist(), nodes[1].tolist(), values

    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.model.add("theirs")
        gmsh.model.occ.addDisk(0, 0, 0, 1, 1)
        gmsh.model.occ.synchronize()
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.mesh.generate(2)
        before = state()
        assert_allclose(solve.__wrapped__(problem).impedance, alone, rtol=1e-9)
        assert state() == before
    finally:
        gmsh.finalize()


@pytest.mark.parametrize(
    "path",
    [CASES / "etd34_litz.toml", pytest.param(ROOT / "meshes" / "motor_slot.toml", marks=pytest.mark.gmsh)],
)
def test_a_solve_leaves_the_environment_and_the_locale_alone(path):
    run = run_python(
        f"""
        import locale, subprocess, sys
        import cmplxmu as cm

        def state():
            # A child sees what native code set, which os.environ does not.
            child = [sys.executable, "-c", "import os; print(sorted(os.environ.items()))"]
            return subprocess.check_output(child), locale.setlocale(locale.LC_ALL)

        before = state()
        cm.solve(cm.Problem.load({str(path)!r}))
        assert state() == before
        """,
        LC_ALL="C.UTF-8",
    )
    assert run.returncode == 0, run.stderr


@pytest.mark.skipif(not hasattr(signal, "SIGPIPE"), reason="needs POSIX signals")
def test_a_callers_signal_handlers_still_run():
    run = run_python(
        """
        import os, signal, threading
        from tests.window.helpers import solve, transformer

        caught, numbers = [], [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1]
        for number in numbers:
            signal.signal(number, lambda number, frame: caught.append(number))
        solve(transformer(), "block")
        worker = threading.Thread(target=solve, args=(transformer(), "turns"))
        worker.start()
        worker.join()
        for number in numbers:
            signal.raise_signal(number)
        assert caught == numbers
        reader, writer = os.pipe()
        os.close(reader)
        try:
            os.write(writer, b"x")
        except BrokenPipeError:
            print("alive")
        """
    )
    assert (run.returncode, run.stdout, run.stderr) == (0, "alive\n", "")


@pytest.mark.gmsh
def test_a_read_only_folder_and_no_scratch_files(tmp_path):
    for name in ("motor_slot.toml", "motor_slot.geo"):
        (tmp_path / name).write_bytes((ROOT / "meshes" / name).read_bytes())
    (tmp_path / "coil.toml").write_bytes((CASES / "etd34_litz.toml").read_bytes())
    # A superuser may write anyway, and then the folder's time shows even a file that was removed again.
    before = tmp_path.stat().st_mtime_ns
    tmp_path.chmod(0o555)
    try:
        source = """
            from cmplxmu.cli import main
            assert main(["solve", "coil.toml"]) == main(["solve", "motor_slot.toml"]) == 0
            """
        run = run_python(source, tmp_path, **dict.fromkeys(("TMPDIR", "TEMP"), str(tmp_path)))
    finally:
        tmp_path.chmod(0o755)
    assert run.returncode == 0, run.stderr
    assert tmp_path.stat().st_mtime_ns == before


def test_the_callers_threads_for_linear_algebra_come_back_after_solves_that_overlap():
    from threadpoolctl import threadpool_info, threadpool_limits

    def counts():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    problem, during = cm.Problem.load(CASES / "litz_inductor.toml"), []
    cm.solve(problem)
    with threadpool_limits(2, "blas"), ThreadPoolExecutor(2) as pool:
        before = counts()
        others = [pool.submit(cm.solve, problem) for _ in range(3)]
        cm.solve(problem, progress=lambda _: during.append(counts()))
        assert all(other.result().unknowns for other in others)
        assert counts() == before
    assert during
    assert all(count <= {1} for count in during)
