"""Runs the workloads named, or all of them, and prints the tables of docs/performance.md."""

import os
import sys

from tests.benchmarks import beams, buildings, clients, frames, package, rating, scaling, selection

TABLES = {
    "work | peer | ours | the peer | times as fast | peak memory, ours / the peer's | answers differ by": {
        "beams": beams.batch_of_beams,
        "truck": beams.truck_envelope,
        "frame": frames.medium_frame,
        "tables": frames.frame_as_tables,
        "loaded-frame": frames.loaded_frame,
        "large-frame": frames.large_frame,
        "modes": buildings.modes,
        "second-order": buildings.second_order,
        "sizing": buildings.sizing,
    },
    "work | against | time | its time | times as long": {
        "selection": selection.selection,
        "package": package.package,
        "rating": rating.rating,
        "command": clients.command,
        "decoding": clients.decoding,
    },
    "work | time | times as long | peak memory": {"scaling": scaling.scaling, "sizing-scaling": scaling.sizing},
}

if __name__ == "__main__":
    known = [name for workloads in TABLES.values() for name in workloads]
    chosen = sys.argv[1:] or known
    if not set(chosen) <= set(known):
        sys.exit(f"The workloads are {', '.join(known)}.")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    for header, workloads in TABLES.items():
        if set(workloads) & set(chosen):
            print(f"\n| {header} |\n" + "| --- " * (header.count("|") + 1) + "|", flush=True)
        for name in filter(chosen.__contains__, workloads):
            for row in workloads[name]():
                print(row, flush=True)
