#!/usr/bin/env python3
"""Damages photographs and maps, and prints how well the lowrank command and its peers restore them, in Markdown.

    pip install numpy scipy scikit-image iris-sample-data netCDF4 opencv-python-headless
    python3 benchmarks/peers/pictures.py [--clip FILE] [photographs | maps]...

A clip is an .npz file of `frames` and `labels`, which are 255 where something moves and up to 50 where nothing does.
"""

import argparse
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import restorers
from kinds import Floats, Mask
from scipy import ndimage
from skimage import data, transform

COMMAND = Path(__file__).resolve().parents[2] / "apps/cli/bin/lowrank.js"
SIDE = 192
PEERS: dict[str, Callable[[Floats], Floats]] = {
    "3 x 3 median": restorers.median,
    "Adaptive median": restorers.adaptive_median,
    "Tensor robust PCA": restorers.tensor_robust_pca,
}
#: Of iris-sample-data: the file, its variable, and the part that is used.
MAPS = {
    "Air temperature": ("A1B_north_america.nc", "air_temperature", np.s_[:60]),
    "Sea temperature": ("ostia_monthly.nc", "surface_temperature", np.s_[:, :, 200:320]),
}
CLOUD_COVER = 0.4


def random_colours(picture: Floats, share: float, rng: np.random.Generator) -> Floats:
    return np.where(rng.random((SIDE, SIDE, 1)) < share, rng.random(picture.shape), picture)


def salt_and_pepper(picture: Floats, share: float, rng: np.random.Generator) -> Floats:
    return np.where(rng.random(picture.shape) < share, rng.integers(0, 2, picture.shape), picture)


DAMAGE: dict[str, Callable[[Floats, np.random.Generator], Floats]] = {
    "10% random colours": lambda picture, rng: random_colours(picture, 0.1, rng),
    "30% random colours": lambda picture, rng: random_colours(picture, 0.3, rng),
    "30% salt and pepper": lambda picture, rng: salt_and_pepper(picture, 0.3, rng),
    "undamaged": lambda picture, rng: picture,
}


def lowrank(values: Floats, command: str = "clean", result: str = "cleaned") -> Floats:
    with tempfile.TemporaryDirectory() as name:
        source, out = Path(name) / "input.npy", Path(name) / "out"
        np.save(source, values)
        subprocess.run(
            ["node", COMMAND, command, source, "-o", out, "--write", result], check=True, capture_output=True
        )
        return np.load(out / f"{result}.npy")


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_heading(*names: str) -> None:
    print()
    print_row(*names)
    print_row(*["---"] * len(names))


def decibels(found: Floats, truth: Floats) -> str:
    error = np.mean((np.clip(found, 0, 1) - truth) ** 2)
    return f"{-10 * np.log10(error):.1f}" if error else "∞"


def photographs() -> None:
    print_heading("Picture", "Input", *PEERS, "lowrank")
    for name in ("astronaut", "coffee"):
        whole = getattr(data, name)()
        truth = transform.resize(whole[:, : len(whole)], (SIDE, SIDE), anti_aliasing=True)
        for label, damage in DAMAGE.items():
            given = damage(truth, np.random.default_rng(0))
            results = [given, *(restore(given) for restore in PEERS.values()), lowrank(given)]
            print_row(f"{name.title()}, {label}", *(decibels(found, truth) for found in results))


def maps() -> None:
    import iris_sample_data
    import netCDF4

    print_heading("Maps", "DINEOF", "With inpainted residuals", "lowrank")
    for name, (file, variable, part) in MAPS.items():
        with netCDF4.Dataset(Path(iris_sample_data.path) / file) as source:
            truth = source[variable][part].astype(float).filled(np.nan)
        cover = ndimage.gaussian_filter(np.random.default_rng(0).standard_normal(truth.shape), (0, 3, 3), mode="wrap")
        given = np.where(cover > np.quantile(cover, 1 - CLOUD_COVER), np.nan, truth)
        is_scored = np.isnan(given) & ~np.isnan(truth)
        models = list(restorers.dineof(given))
        rivals = (models, [restorers.with_inpainted_residuals(given, model) for model in models[::2]], [lowrank(given)])
        errors = (min(np.abs(found - truth)[is_scored].mean() for found in own) for own in rivals)
        print_row(f"{name}, {' x '.join(map(str, truth.shape))}", *(f"{error:.3f}" for error in errors))


def f_measure(found: Mask, labels: Floats) -> str:
    moving = labels == 255
    return f"{2 * (found & moving).sum() / (moving.sum() + (found & (moving | (labels <= 50))).sum()):.3f}"


def clips(paths: list[Path]) -> None:
    print_heading("Clip", "MOG2", "lowrank")
    for path in paths:
        frames, labels = (np.load(path)[name] for name in ("frames", "labels"))
        ours = np.asarray((lowrank(frames, "background", "sparse") != 0).reshape(*labels.shape, -1).any(-1))
        print_row(path.stem, *(f_measure(found, labels) for found in (restorers.mixture_of_gaussians(frames), ours)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("tables", nargs="*")
    parser.add_argument("--clip", type=Path, action="append")
    arguments = parser.parse_args()
    for table in (photographs, maps):
        if table.__name__ in arguments.tables or not (arguments.tables or arguments.clip):
            table()
    if arguments.clip:
        clips(arguments.clip)
