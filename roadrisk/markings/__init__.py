"""Road markings: from readings to segments, cycles, clusters and lifetimes."""
