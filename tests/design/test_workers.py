"""Scans in real processes, which are killed; and on a real Dask cluster on this machine's loopback."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import psutil
import pytest
from threadpoolctl import threadpool_info

from cmplxmu import CmplxmuWarning, Problem
from cmplxmu.design import scan
from cmplxmu.design._scan.dispatch import dispatch
from cmplxmu.design._scan.job import Job
from cmplxmu.design._scan.workers import local_workers
from tests.cli.helpers import run
from tests.design.helpers import read_rows, small_file


def assert_complete(output, designs):
    rows = read_rows(output)
    assert sorted((int(row["design"]), float(row["frequency_hz"])) for row in rows) == [
        (design + 1, frequency) for design in range(designs) for frequency in (5e4, 2e5)
    ]
    assert {row["status"] for row in rows} == {"ok"}
    inductances = [float(row["inductance_h"]) for row in sorted(rows, key=lambda row: float(row["gap_m"]))][
        ::2
    ]
    assert inductances == sorted(inductances, reverse=True)


def start_scan(folder, designs):
    """A scan in a process of its own that has written some rows, its workers, and its command."""
    output = folder / "out.csv"
    words = ["scan", small_file(folder), "--vary", f"gap=0.2..1mm:{designs}", "-o", output, "--workers", "2"]
    # A shell's background job ignores Ctrl-C and hands that on, whereas a handler is reset in the child.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen([sys.executable, "-m", "cmplxmu", *map(str, words)], stderr=subprocess.PIPE)
    signal.signal(signal.SIGINT, before)
    wait_for(lambda: output.exists() and output.read_bytes().count(b"\n") > 2)
    return process, psutil.Process(process.pid).children(recursive=True), words


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_killed_scan_leaves_no_workers_and_resumes(tmp_path):
    process, children, _ = start_scan(tmp_path, 24)
    with process:
        process.kill()
        assert len(children) >= 2
        wait_for(lambda: all(map(has_ended, children)))
    with ThreadPoolExecutor(1) as thread:
        summary = scan(small_file(tmp_path), {"gap": "0.2..1mm:24"}, tmp_path / "out.csv", executor=thread)
    assert 0 < summary.resumed < 24
    assert_complete(tmp_path / "out.csv", 24)


@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot send Ctrl-C to one process on Windows")
def test_a_running_scan_keeps_others_out_and_ends_on_ctrl_c(tmp_path):
    process, children, words = start_scan(tmp_path, 5000)
    with process:
        try:
            assert "another scan is writing" in run(*words).refusal
        finally:
            process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == 130
    wait_for(lambda: all(map(has_ended, children)))
    assert (tmp_path / "out.csv").read_bytes().endswith(b"\n")


def test_a_dead_worker_of_the_callers_pool_costs_no_design(tmp_path):
    def kill_a_worker(done, total):
        if done == 1:
            multiprocessing.active_children()[0].kill()

    file, output = small_file(tmp_path), tmp_path / "out.csv"
    pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
    with pool, pytest.warns(CmplxmuWarning, match="a worker died"):
        scan(file, {"gap": "0.2..1mm:4"}, output, executor=pool, workers=1, progress=kill_a_worker)
    assert_complete(output, 4)
    assert multiprocessing.active_children() == []


class Fatal:
    """Ends the worker that receives it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_only_the_design_that_kills_its_worker_fails(tmp_path):
    # An unknown level is refused at once, which spares the workers the solver's imports.
    harmless = Job(Problem.load(small_file(tmp_path)), "unknown", "exact", None)
    statuses = []
    jobs = enumerate([harmless, Fatal(), harmless, harmless, harmless])
    dispatch(jobs, lambda index, rows: statuses.append((index, rows[0]["status"])), None, 1)
    assert sorted(statuses) == list(enumerate(["refused", "failed", "refused", "refused", "refused"]))


def test_a_worker_has_one_thread(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    with local_workers(1) as pool:
        pool.submit(exec, "import scipy.linalg").result()
        assert {library["num_threads"] for library in pool.submit(threadpool_info).result()} <= {1}


def test_a_script_without_a_main_guard_is_told_so(tmp_path):
    small_file(tmp_path)
    (tmp_path / "go.py").write_text(
        "from cmplxmu.design import scan\nscan('small.toml', {'gap': '1mm'}, 'out.csv')\n"
    )
    done = subprocess.run(
        [sys.executable, "go.py"], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert "__main__" in done.stderr.splitlines()[-1]
    assert read_rows(tmp_path / "out.csv") == []


def test_a_missing_dask_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    words = ("--vary", "gap=1mm", "-o", tmp_path / "out.csv", "--scheduler", "tcp://127.0.0.1:0")
    assert "pip install" in run("scan", small_file(tmp_path), *words).refusal


def test_a_dask_cluster_loses_a_worker_and_no_design(tmp_path):
    distributed = pytest.importorskip("distributed")
    file, output = small_file(tmp_path), tmp_path / "out.csv"
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path / "dask"),
    )
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        victim, other = map(psutil.Process, client.run(os.getpid).values())
        sockets = [
            each for process in (psutil.Process(), victim, other) for each in process.net_connections()
        ]
        assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}

        def kill_a_worker(done, total):
            if done == 3:
                victim.kill()

        scan(
            file,
            {"gap": "0.2..1mm:12"},
            output,
            executor=client.get_executor(),
            workers=2,
            progress=kill_a_worker,
        )
        assert has_ended(victim)
        assert_complete(output, 12)

        output.write_bytes(output.read_bytes()[:-300])
        words = (
            "--vary",
            "gap=0.2..1mm:12",
            "-o",
            output,
            "--scheduler",
            cluster.scheduler_address,
            "--json",
        )
        assert run("scan", file, *words).json["resumed"] < 12
        assert_complete(output, 12)
