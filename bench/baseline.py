"""The SciPy baseline: baseline.py LINKS ZONES OUTPUT, on two workers.

It writes the matrix of time as raw float64s, as the benchmark asks of any peer.
"""
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

WORKERS = 2
ORIGINS_AT_A_TIME = 128


def read_graph(path: str) -> csr_matrix:
    """Keep the cheapest of parallel links, which a sparse matrix would add up."""
    links = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1, 2))
    links = links[np.lexsort((links[:, 2], links[:, 1], links[:, 0]))]
    first = np.ones(len(links), dtype=bool)
    first[1:] = (links[1:, :2] != links[:-1, :2]).any(axis=1)
    ends = links[first, :2].astype(np.int32)
    size = int(ends.max()) + 1
    return csr_matrix((links[first, 2], (ends[:, 0], ends[:, 1])), shape=(size, size))


def search(graph: csr_matrix, origins: NDArray[np.int32], zones: NDArray[np.int32]) -> bytes:
    return bytes(dijkstra(graph, indices=origins)[:, zones].tobytes())


def main(links: str, zones_path: str, output: str) -> None:
    graph = read_graph(links)
    zones = np.loadtxt(zones_path, skiprows=1, dtype=np.int32)
    batches = [zones[at:at + ORIGINS_AT_A_TIME] for at in range(0, len(zones), ORIGINS_AT_A_TIME)]
    with ProcessPoolExecutor(WORKERS) as pool, open(output, "wb") as file:
        file.writelines(pool.map(search, repeat(graph), batches, repeat(zones)))


if __name__ == "__main__":
    main(*sys.argv[1:])
