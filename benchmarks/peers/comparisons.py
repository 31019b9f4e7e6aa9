"""Each comparison prints one line per ratio: the median over the runs, and their range."""

import argparse
import contextlib
import ctypes
import itertools
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import accuracy
import decompositions
import imputers
import iteration
import lrtc_tnn
import numpy as np
import pandas as pd
import problems
from kinds import Floats, Problem
from threadpoolctl import threadpool_limits

Result = TypeVar("Result")
ROOT = Path(__file__).resolve().parents[2]
# The usual figure, ru_maxrss, would include this Python process, from which the command is forked.
REPORT_PEAK = (
    "data:text/javascript,import fs from 'node:fs'; process.on('exit', () =>"
    " console.log(fs.readFileSync('/proc/self/status', 'utf8').match(/VmHWM:.*?([0-9]+)/)[1]))"
).replace("?", "%3F")

BACKENDS = ("wasm", "native")

# The peers' settings: of those tried against the truth, the ones that reached the lowest error soonest.
ROBUST_PCA = dict(reg_E=0.042, mu_init=4e-3, learning_rate=1.32, n_iter_max=53)
ALTERNATING = dict(tol=1e-7, gamma=0.3)
MASKED_TUCKER = dict(n_iter_max=400)


def spread(values: Any) -> str:
    return f"{np.median(values):.3g} ({min(values):.3g} to {max(values):.3g})"


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


class Bench:
    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.options, self.input, self.out = options, folder / "input.npy", folder / "out"

    def use_hourly_tables(self) -> None:
        self.input = self.input.with_suffix(".csv")

    def save(self, given: Floats) -> None:
        if self.input.suffix == ".npy":
            return np.save(self.input, np.ascontiguousarray(given))
        times = pd.date_range("2023-01-01", periods=len(given), freq="h", name="time")
        pd.DataFrame(given, times).add_prefix("x").to_csv(self.input, float_format="%.8g")

    def load(self, name: str) -> Floats:
        path = self.out / f"{name}{self.input.suffix}"
        return np.load(path) if path.suffix == ".npy" else pd.read_csv(path, index_col=0).to_numpy()

    def ours(self, *flags: str, command: str = "clean", threads: int | None = None) -> float:
        """The command's seconds."""
        shutil.rmtree(self.out, ignore_errors=True)
        return timed(lambda: self.launch([], command, list(flags), threads))[0]

    def peak_megabytes(self, backend: str) -> float:
        return int(self.launch(["--import", REPORT_PEAK], "clean", ["--force", "--backend", backend])) * 1024 / 1e6

    def launch(self, node_flags: list[str], command: str, flags: list[str], threads: int | None = None) -> bytes:
        words = [command, self.input, "--out", self.out, "--quiet", "--threads", str(threads or self.options.threads)]
        line = ["node", *node_flags, ROOT / "apps/cli/bin/lowrank.js", *words, *flags]
        return subprocess.run([*map(str, line)], check=True, capture_output=True).stdout

    def fastest(self, measure: Callable[[], tuple[float, Result]]) -> tuple[float, Result]:
        """A peer may be slower on several threads than on one, so it gets the better of both."""
        results = []
        for count in {1, self.options.threads}:
            with threadpool_limits(count), contextlib.redirect_stdout(None):
                results.append(measure())
        return min(results, key=lambda result: result[0])

    def versus(
        self,
        problem: Problem,
        peer_name: str,
        peer: Callable[[Floats], list[Floats]],
        variants: list[str],
        output: str = "lowrank",
    ) -> None:
        given, error_of = problem
        self.save(given)
        variants = [f"{flags} --backend {backend}" for flags in variants for backend in BACKENDS]
        peer_times, our_errors = [], {}
        our_times: dict[str, list[float]] = {flags: [] for flags in variants}
        for _ in range(self.options.repeats):
            seconds, estimates = self.fastest(lambda: timed(lambda: peer(given)))
            peer_times.append(seconds)
            for flags in variants:
                our_times[flags].append(self.ours(*flags.split()))
                our_errors[flags] = error_of(self.load(output))
        print(f"  {peer_name}: {spread(peer_times)} s, error {min(map(error_of, estimates)):.4g}")
        for flags, times in our_times.items():
            ratios = np.divide(peer_times, times)
            print(f"  lowrank {flags}: {spread(times)} s, error {our_errors[flags]:.4g}, faster by {spread(ratios)}")


def robust_tensor(bench: Bench) -> None:
    from tensorly.decomposition import robust_pca

    def peer(given: Floats) -> list[Floats]:
        unit = given.std()
        return [unit * robust_pca(given / unit, verbose=0, tol=0, **ROBUST_PCA)[0]]

    variants = ["--rank 10 --tolerance 1e-6", "--rank 10", ""]
    bench.versus(problems.planted((100,) * 3, 10, outliers=0.2), "TensorLy robust_pca", peer, variants)


def one_iteration(bench: Bench) -> None:
    # Limits on threads reach only what is loaded.
    import torch  # noqa: F401

    given, _ = problems.planted((100,) * 3, 10, outliers=0.2)
    bench.save(given)
    script = [
        "node",
        "--experimental-wasm-relaxed-simd",
        f"{ROOT}/benchmarks/dist/iteration.js",
        str(bench.input),
        "10",
    ]
    times: dict[str, list[float]] = {style: [] for style in ("lowrank", "numpy", "torch", "in place")}

    def measure(style: str) -> tuple[float, None]:
        return iteration.seconds_per_iteration(style, given, 10), None

    for _ in range(bench.options.repeats):
        times["lowrank"].append(float(subprocess.check_output([*script, str(bench.options.threads)])))
        for style in list(times)[1:]:
            times[style].append(bench.fastest(partial(measure, style))[0])
    for style, seconds in times.items():
        ratios = np.divide(seconds, times["lowrank"])
        print(f"  {style}: {spread(np.multiply(seconds, 1000))} ms, over ours {spread(ratios)}")


def robust_matrix(bench: Bench) -> None:
    from rpca import RobustPCA

    def peer(given: Floats) -> list[Floats]:
        unit = given.std()
        # It takes out the column means, outliers and all, which costs one more component.
        fit = RobustPCA(n_components=11, verbose=False, **ALTERNATING).fit(given / unit)
        return [unit * (fit.low_rank_ + fit.mean_)]

    problem = problems.planted((2000, 2000), 10, outliers=0.1, size=10)
    bench.versus(problem, "rpca", peer, ["--rank 10", "--rank 10 --tolerance 1e-7 --write lowrank,sparse"])


def completion(bench: Bench) -> None:
    from tensorly import tucker_to_tensor
    from tensorly.decomposition import tucker

    def peer(given: Floats) -> list[Floats]:
        seen = ~np.isnan(given)
        start = np.where(seen, given, 0)
        return [tucker_to_tensor(tucker(start, rank=[5] * 3, mask=seen, tol=0, **MASKED_TUCKER))]

    bench.versus(problems.planted((200,) * 3, 5, observed=0.02), "TensorLy tucker", peer, ["--rank 5"])


def hangzhou(bench: Bench) -> None:
    def peer(given: Floats) -> list[Floats]:
        return [lrtc_tnn.complete(given, theta, rho) for theta in (0.05, 0.1, 0.2, 0.3) for rho in (1e-5, 1e-4, 1e-3)]

    problem = problems.hidden(bench.options.data / "traffic/hangzhou.npy", 0.3)
    bench.versus(problem, "LRTC-TNN, 12 settings", peer, [""], output="cleaned")


def sensor_table(bench: Bench, name: str, lags: list[int]) -> None:
    truth = np.load(bench.options.data / "series" / f"{name}.npz")["values"].astype(float)
    hidden = accuracy.outages(truth.shape, np.random.default_rng(2))
    given = np.where(hidden, np.nan, truth)
    centre, unit = np.nanmean(given, 0), np.nanstd(given, 0)

    def peer(table: Floats) -> list[Floats]:
        return [centre + unit * imputers.with_trees((table - centre) / unit, lags, 24)]

    problem = given, lambda filled: np.nanmean((np.abs(filled - truth) / unit)[hidden])
    bench.versus(problem, f"{name}, VAR and trees", peer, [""], output="cleaned")


def sensor_tables(bench: Bench) -> None:
    bench.use_hourly_tables()
    sensor_table(bench, "italy_air", [1, 2, 3, 23, 24, 25])
    sensor_table(bench, "beijing_pm25", [1, 2])


def factors(bench: Bench) -> None:
    decompositions.run(bench.options.data, bench.options.repeats, bench.input)


def one_row(_bench: Bench) -> None:
    """The processor's time, in Python and in its Node, for `Imputer.transform` of one row."""
    import lowrank
    from sklearn.datasets import load_breast_cancer

    def spent() -> float:
        children = Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()
        ticks = sum(
            int(count) for child in children for count in Path(f"/proc/{child}/stat").read_text().split()[13:15]
        )
        return time.process_time() + ticks / os.sysconf("SC_CLK_TCK")

    rng = np.random.default_rng(0)
    levels = np.sin(np.arange(2000) * np.pi / 12)[:, None] * rng.normal(size=8) + rng.normal(0, 0.1, (2000, 1)).cumsum(
        0
    )
    series = pd.DataFrame(rng.normal(levels, 0.1), pd.date_range("2024", periods=2000, freq="h"))
    for name, table, count in (("Records", load_breast_cancer(as_frame=True).data, 200), ("Hourly series", series, 10)):
        given = table.mask(rng.random(table.shape) < 0.15)
        imputer = lowrank.Imputer(n_jobs=1).fit(given[:-count])
        start = spent()
        for row in range(len(given) - count, len(given)):
            imputer.transform(given[row : row + 1])
        print(f"  {name}, {table.shape[1]} columns: {1000 * (spent() - start) / count:.3g} ms")


def highway(bench: Bench) -> None:
    frames = np.moveaxis(np.load(bench.options.data / "video/highway.npz")["frames"], -1, 0)
    bench.save(frames)
    times = [bench.ours(command="background") for _ in range(bench.options.repeats)]
    print(f"  lowrank: {spread(times)} s, faster than the clip by {spread(np.divide(len(frames) / 25, times))}")


def small_matrix(bench: Bench) -> None:
    given, _ = problems.planted((100, 100), 3, outliers=0.05, size=10, observed=0.8)
    noise = 0.05 * np.nanstd(given) * np.random.default_rng(1).standard_normal(given.shape)
    for name, matrix in (("exact", given), ("noisy", given + noise)):
        bench.save(matrix)
        print(f"  {name}: {spread([bench.ours() for _ in range(3 * bench.options.repeats)])} s")


def threads(bench: Bench) -> None:
    exact, _ = problems.planted((200,) * 3, 10, outliers=0.1)
    jobs = {"200³ by scaled-gd": (exact, ["--method", "scaled-gd", "--rank", "10"]), "200³ with no flags": (exact, [])}
    if bench.options.data:
        jobs["Akiyo with 90% holes"] = (problems.hidden(bench.options.data / "video/akiyo_rgb.npy", 0.9)[0], [])
        readings = np.load(bench.options.data / "series/beijing_pm25.npz")["values"].astype(float)
        lost = accuracy.outages(readings.shape, np.random.default_rng(2))
        jobs["Beijing with outages"] = (np.where(lost, np.nan, readings), [])
    for (name, (given, flags)), backend in itertools.product(jobs.items(), BACKENDS):
        if given.ndim == 2:
            bench.use_hourly_tables()
        bench.save(given)
        runs = [
            [bench.ours(*flags, "--backend", backend, threads=count) for count in (1, 2)]
            for _ in range(bench.options.repeats)
        ]
        one, two = np.transpose(runs)
        print(f"  {name}, {backend}: {spread(two)} s on two threads, faster than one by {spread(one / two)}")


def memory(bench: Bench) -> None:
    inputs: dict[Any, Floats] = {
        shape: problems.planted(shape, 10, outliers=0.1)[0] for shape in ((100,) * 3, (2000, 2000), (200,) * 3)
    }
    if bench.options.data:
        inputs["Hangzhou"] = problems.hidden(bench.options.data / "traffic/hangzhou.npy", 0.3)[0]
        inputs["Akiyo"] = problems.hidden(bench.options.data / "video/akiyo_rgb.npy", 0.9)[0]
    for name, given in inputs.items():
        bench.save(given)
        peaks = ", ".join(f"{backend} {bench.peak_megabytes(backend):.0f} MB" for backend in BACKENDS)
        print(f"  {name}: {peaks} at most, for an input of {given.nbytes / 1e6:.0f} MB")


def machine(_bench: Bench) -> None:
    """What native code reaches here: the yardstick for the sweep's GFLOP/s and GB/s."""
    for kind in (np.float64, np.float32):
        matrix = np.ones((3000, 3000), kind)
        seconds = min(timed(partial(np.matmul, matrix, matrix))[0] for _ in range(3))
        print(f"  {kind.__name__} matrix product: {2 * 3000**3 / seconds / 1e9:.0f} GFLOP/s")
    matrix, vector = np.ones((8000, 8000)), np.ones(8000)
    print(
        f"  reading memory: {matrix.nbytes / min(timed(lambda: matrix @ vector)[0] for _ in range(5)) / 1e9:.1f} GB/s"
    )


COMPARISONS = [
    robust_tensor,
    one_iteration,
    robust_matrix,
    completion,
    factors,
    one_row,
    hangzhou,
    sensor_tables,
    highway,
    small_matrix,
    threads,
    memory,
    machine,
]


def keep_freed_memory() -> None:
    """By default glibc hands each large temporary back, which can make NumPy and PyTorch several times slower."""
    trim_threshold, most_mappings = -1, -4
    mallopt = ctypes.CDLL(None).mallopt
    mallopt(trim_threshold, 2**31 - 1)
    mallopt(most_mappings, 0)


def run(options: argparse.Namespace) -> None:
    keep_freed_memory()
    for comparison in COMPARISONS:
        lacks_data = comparison in (hangzhou, sensor_tables, highway) and not options.data
        if not lacks_data and (not options.names or comparison.__name__ in options.names):
            print(comparison.__name__, flush=True)
            with tempfile.TemporaryDirectory() as folder:
                comparison(Bench(options, Path(folder)))
