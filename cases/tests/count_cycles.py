"""Print the rainflow package's cycles in one period of each history, as JSON."""

import json
import sys

import rainflow  # type: ignore[import-untyped]


def period(history: list[float]) -> list[tuple[float, float]]:
    counts: dict[tuple[float, float], float] = {}
    for repeats, sign in [(3, 1), (2, -1)]:
        for size, mean, count, _, _ in rainflow.extract_cycles(history * repeats):
            counts[size, mean] = counts.get((size, mean), 0) + sign * count
    return sorted(
        cycle for cycle in counts if cycle[0] > 0 for _ in range(round(counts[cycle]))
    )


if __name__ == "__main__":
    json.dump([period(history) for history in json.loads(sys.argv[1])], sys.stdout)
