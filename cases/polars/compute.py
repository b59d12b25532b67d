"""Compute the built-in polars with XFOIL 6.99.

Run it in this folder as `xvfb-run -a python3 compute.py`. Debian's `xfoil` crashes
with graphics off, so it needs a display, and the package `xfonts-base`.
"""

import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

AIRFOILS = ["0009", "0012", "0015", "0018", "0021", "4412", "4415"]
REYNOLDS = [50_000, 100_000, 200_000, 500_000, 1_000_000, 3_000_000]
LAST_ANGLE = 20

Row = tuple[float, float, float, float]


def sweep(digits: str, reynolds: int, step: float) -> dict[float, Row]:
    """The whole degrees that converge, going from zero in steps of half a degree."""
    commands = [f"NACA {digits}", "PPAR", "N 200", "", "", "OPER", f"VISC {reynolds}"]
    commands += ["ITER 80", "CINC", "PACC", "polar", ""]
    commands += [f"ASEQ 0 {2 * step * LAST_ANGLE} {step}", "", "QUIT", ""]
    with tempfile.TemporaryDirectory() as folder:
        # XFOIL can loop for ever past stall; what it wrote until then holds.
        with suppress(subprocess.TimeoutExpired):
            subprocess.run(
                ["xfoil"],
                input="\n".join(commands).encode(),
                cwd=folder,
                capture_output=True,
                timeout=40,
                check=False,
            )
        lines = (Path(folder) / "polar").read_text().splitlines()[12:]
    rows = [[float(field) for field in line.split()] for line in lines]
    return {row[0]: (row[1], row[2], row[4], row[5]) for row in rows if row[0] % 1 == 0}


def main() -> None:
    for digits in AIRFOILS:
        lines = ["reynolds,alpha,cl,cd,cm,cpmin"]
        for reynolds in REYNOLDS:
            rows = {} if digits.startswith("00") else sweep(digits, reynolds, -0.5)
            rows |= sweep(digits, reynolds, 0.5)
            for angle, row in sorted(rows.items()):
                lines.append(f"{reynolds},{angle + 0.0:g},{','.join(map(str, row))}")
        Path(f"naca{digits}.csv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
