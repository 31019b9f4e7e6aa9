"""CP and Tucker models by least squares, beside TensorLy and pyttb, in the processor's seconds on one thread.

lowrank runs until it stops by itself. A peer gets its own default start, no test of convergence, and about the fewest
iterations that bring its error on the observed cells within 0.2% of lowrank's. If it takes too long, its time so far is
a lower bound. The real arrays come with TensorLy, but for Bro's amino acids.
"""

import contextlib
import json
import logging
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import problems
from kinds import Floats
from threadpoolctl import threadpool_limits

SCRIPT = Path(__file__).resolve().parents[1] / "dist/decomposition.js"
SLACK = 1.002
#: A peer is stopped once a run has taken so many times lowrank's time.
PATIENCE = 4
HOLES = 0.5
Peer = Callable[[Floats, Any, int], Floats]


def _filled(given: Floats) -> tuple[Floats, Floats | None]:
    holes = np.isnan(given)
    return np.where(holes, np.nanmean(given), given), (~holes).astype(float) if holes.any() else None


def tensorly_cp(given: Floats, rank: int, iterations: int) -> Floats:
    import tensorly as tl

    start, mask = _filled(given)
    return tl.cp_to_tensor(tl.decomposition.parafac(start, rank, iterations, tol=0, mask=mask, random_state=0))


def tensorly_tucker(given: Floats, rank: list[int], iterations: int) -> Floats:
    import tensorly as tl

    start, mask = _filled(given)
    return tl.tucker_to_tensor(tl.decomposition.tucker(start, rank, n_iter_max=iterations, tol=0, mask=mask))


def pyttb_cp(given: Floats, rank: int, iterations: int) -> Floats:
    import pyttb as ttb
    from pyttb.gcp.handles import Objectives
    from pyttb.gcp.optimizers import LBFGSB

    np.random.seed(0)
    start, mask = _filled(given)
    if mask is None:
        return ttb.cp_als(ttb.tensor(start), rank, stoptol=0, maxiters=iterations, printitn=0)[0].double()
    solver = LBFGSB(maxiter=iterations, factr=0, pgtol=0)
    return ttb.gcp_opt(ttb.tensor(start), rank, Objectives.GAUSSIAN, solver, mask=ttb.tensor(mask), printitn=0)[
        0
    ].double()


def pyttb_tucker(given: Floats, rank: list[int], iterations: int) -> Floats:
    import pyttb as ttb

    np.random.seed(0)
    return ttb.tucker_als(ttb.tensor(given), rank, stoptol=0, maxiters=iterations, printitn=0)[0].double()


def arrays(data: Path | None) -> Iterator[tuple[str, Floats, str, Any]]:
    from tensorly import cp_to_tensor, datasets

    rng = np.random.default_rng(0)

    def noisy(truth: Floats, share: float) -> Floats:
        return truth + share * truth.std() * rng.standard_normal(truth.shape)

    apart = [rng.standard_normal((100, 10)) for _ in range(3)]
    alike = [rng.standard_normal((60, 5)) + 1.5 * rng.standard_normal((60, 1)) for _ in range(3)]
    yield "Planted", noisy(cp_to_tensor((None, apart)), 0.1), "cp", 10
    yield "Planted, components alike", noisy(cp_to_tensor((np.geomspace(1, 10, 5), alike)), 0.01), "cp", 5
    if data:
        yield "Amino acids", np.load(data / "science/amino.npy").astype(float), "cp", 3
    yield "Kinetic fluorescence", np.asarray(datasets.load_kinetic().tensor, float), "cp", 4
    yield "Planted", noisy(problems.tucker(rng, (100, 100, 100), 10), 0.1), "tucker", [10, 10, 10]
    yield "Indian Pines", np.asarray(datasets.load_indian_pines().tensor, float), "tucker", [30, 30, 10]


def peer_seconds(peer: Peer, given: Floats, rank: Any, target: float, limit: float, repeats: int) -> tuple[float, bool]:
    """Its median time, and whether it reached the target."""

    def attempt(iterations: int) -> tuple[float, bool]:
        start = time.process_time()
        with threadpool_limits(1), contextlib.redirect_stdout(None):
            estimate = peer(given, rank, iterations)
        seconds = time.process_time() - start
        return seconds, bool(np.sqrt(np.nansum((estimate - given) ** 2) / np.nansum(given**2)) <= target)

    peer(given[(slice(12),) * given.ndim], 2 if isinstance(rank, int) else [2] * given.ndim, 1)
    failed, enough = 0, 1
    while not (tried := attempt(enough))[1]:
        if tried[0] > limit:
            return tried
        failed, enough = enough, 2 * enough
    while enough - failed > max(1, enough // 8):
        middle = (failed + enough) // 2
        failed, enough = (failed, middle) if attempt(middle)[1] else (middle, enough)
    return float(np.median([attempt(enough)[0] for _ in range(repeats)])), True


def compare(title: str, given: Floats, model: str, rank: Any, repeats: int, path: Path) -> list[str]:
    np.save(path, np.ascontiguousarray(given))
    options = json.dumps({"model": model, "rank": rank, "loss": "squared"})
    command = ["node", "--experimental-wasm-relaxed-simd", str(SCRIPT), str(path)]
    runs = [json.loads(subprocess.check_output([*command, name, options, str(repeats)])) for name in ("wasm", "native")]
    ours = [float(np.median([run["seconds"] for run in own])) for own in runs]
    error, has_holes = runs[0][0]["error"], np.isnan(given).any()
    # pyttb has no Tucker model of an array with holes.
    peers = [tensorly_cp, pyttb_cp] if model == "cp" else [tensorly_tucker, None if has_holes else pyttb_tucker]
    times = [peer and peer_seconds(peer, given, rank, SLACK * error, PATIENCE * ours[0], repeats) for peer in peers]
    best, is_exact = min(own for own in times if own)
    return [
        f"{title}, {' x '.join(map(str, given.shape))}",
        f"{model} {','.join(map(str, np.ravel(rank)))}",
        f"{np.isnan(given).mean():.0%}",
        f"{error:.3g}",
        *(f"{'' if own[1] else '> '}{own[0]:.2g}" if own else "" for own in times),
        *(f"{seconds:.2g}, {'' if is_exact else '> '}{best / seconds:.2g}" for seconds in ours),
    ]


def run(data: Path | None, repeats: int, path: Path) -> None:
    # pyttb warns of copies at every iteration.
    logging.disable(logging.WARNING)
    header = ["Array", "Model", "Holes", "Error", "TensorLy", "pyttb", "`wasm`, and times as fast", "`native`"]
    print("|", " | ".join(header), "|\n|" + " --- |" * len(header))
    for title, whole, model, rank in arrays(data):
        holed = np.where(np.random.default_rng(1).random(whole.shape) < HOLES, np.nan, whole)
        for given in (whole, holed):
            print("|", " | ".join(compare(title, given, model, rank, repeats, path)), "|", flush=True)
