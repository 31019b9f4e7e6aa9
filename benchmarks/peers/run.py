#!/usr/bin/env python3
"""Times the lowrank command against Python peers, in alternating runs on the same file and cores.

    python3 benchmarks/peers/run.py [--data DIR] [--repeats N] [--threads N] [NAME ...]

The first run installs the peers into a virtual environment. Our time is the whole command's, start-up and writing
included. A peer's is that of its solver call alone, at settings that were tuned against the truth.
DIR holds traffic/hangzhou.npy, series/italy_air.npz, series/beijing_pm25.npz, video/highway.npz, video/akiyo_rgb.npy
and science/amino.npy; without it, real data is left out.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
parser.add_argument("names", nargs="*")
parser.add_argument("--data", type=Path)
parser.add_argument("--repeats", type=int, default=3)
parser.add_argument("--threads", type=int, default=os.cpu_count())
parser.add_argument("--venv", type=Path, default=HERE / ".venv")
options = parser.parse_args()

if Path(sys.prefix).resolve() == options.venv.resolve():
    import comparisons

    comparisons.run(options)
else:
    python = options.venv / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", options.venv], check=True)
    subprocess.run(
        [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", HERE / "requirements.txt"],
        check=True,
    )
    subprocess.run(
        [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", HERE.parents[1] / "python"],
        check=True,
    )
    # A pinned OpenBLAS core type would keep NumPy from the processor's best kernels.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    # With this set, Node reads every certificate at start-up, though the command opens no connection.
    environment.pop("NODE_EXTRA_CA_CERTS", None)
    environment.update(OMP_NUM_THREADS=str(options.threads), OPENBLAS_NUM_THREADS=str(options.threads))
    sys.exit(subprocess.run([python, "-B", __file__, *sys.argv[1:]], env=environment).returncode)
