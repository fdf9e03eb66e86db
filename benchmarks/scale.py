"""`roadrisk markings` on large files, against a process that only reads them with pandas."""

import tempfile
from pathlib import Path

from benchmarks.measure import finish, processes, report
from benchmarks.networks import write_network

with tempfile.TemporaryDirectory() as folder:
    times = {}
    for readings in (100_000, 1_000_000, 10_000_000):
        path = write_network(Path(folder) / "network.csv", readings)
        (reading, _), (times[readings], memory) = processes(
            ["-c", "import sys, pandas; pandas.read_csv(sys.argv[1])", path],
            ["-m", "roadrisk", "markings", path, "--json"],
            rounds=5 if readings < 10**7 else 1,
        )
        what = f"{readings:,} readings: {times[readings]:.2f} s against {reading:.2f} s to read"
        report(what, times[readings] / reading, at_most=8, unit="×")
        report("  peak memory", memory, at_most=1.5 if readings < 10**7 else None, unit=" GB")
        if readings // 10 in times:
            report("  against a tenth of the rows", times[readings] / times[readings // 10], at_most=12, unit="×")
finish()
