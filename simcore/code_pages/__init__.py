"""Tells Windows code pages apart, which no file declares, by which one spells everyday words."""

import re
from collections.abc import Sequence

from simcore.code_pages.languages import IMPOSSIBLE, LANGUAGES, ODD, WESTERN, Language
from simcore.code_pages.letters import decodes, foreign_words, is_word, plausible_code_pages

__all__ = ["likely_code_pages", "plausible_code_pages"]

_WINDOWS, _WINDOW_BYTES = 8, 10_000
_MOST_WORDS, _LONGEST_WORD = 150, 60
_MARGIN = 2 * ODD  # One odd word is no proof.
_SURE_SYLLABLES = 20
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_SIGNS = re.compile(
    r"[¿¡](?=[A-ZÁÉÍÓÚ])|¿(?=[a-z][^?\n]{0,100}\?)|(?<=\dm)[²³]|(?<=\b[ck]m)[²³]|(?<=\bm)[²³]|\bµ(?=\w\b)"
)
# What a short word of another script looks like in a Latin page: «Í§, which is not Í in quotes.
_JUMBLE = re.compile(
    r"(?<![A-Za-z])(?:[¡-ª¬-º¼-¿][¡-ÿ]|[¡-ÿ][¡-ª¬-º¼-¿]|«[À-ÿ](?=\W|$))(?![A-Za-z»])"
)
# Double-byte pages, each with the first bytes of the characters that make up nearly all of a text.
_EVERYDAY = {
    "cp932": range(0x81, 0x99),
    "gbk": range(0xB0, 0xD8),
    "cp949": range(0xB0, 0xC9),
    "cp950": range(0xA4, 0xC7),
}


def likely_code_pages(content: bytes) -> list[str]:
    """The pages that the bytes may be in, the likeliest first. No two give the same words."""
    sample = _sample(content)
    texts = {page: sample.decode(page, "ignore") for page in (*LANGUAGES, *_EVERYDAY)}
    words = {page: _words(text) for page, text in texts.items() if decodes(content, page)}
    if "cp1252" in words and any(not _oddness_among([one], words["cp1252"]) for one in WESTERN):
        return ["cp1252"]  # It is by far the commonest.
    oddness = {page: _oddness(page, its) for page, its in words.items()}
    if oddness.get("cp949") == 0 and len(set("".join(words["cp949"]))) >= _SURE_SYLLABLES:
        oddness.pop("gbk", None)  # Chinese would not keep to the bytes of Korean for so long.
    readings: dict[str, str] = {}
    for page in sorted(oddness, key=oddness.__getitem__):
        readings.setdefault(texts[page], page)
    if not readings:
        return []
    best, *rivals = readings.values()
    rivals = [page for page in rivals if oddness[page] < oddness[best] + _MARGIN]
    # A narrow lead is enough if the letters alone allow no other page. Where all readings are
    # poor, as with unusual names, only a Western one is believed.
    loose = [texts[page] for page in plausible_code_pages(content)]
    is_tied = rivals and oddness[rivals[0]] == oddness[best]
    is_poor = oddness[best] > ODD * max(1, 0.75 * len(words[best]))
    if best == "cp1252" and not (is_tied or _oddness_among(WESTERN, words[best])):
        return [best]
    if loose == [texts[best]] and (best == "cp1252" if is_poor else not is_tied):
        return [best]
    return [] if is_poor else [best, *rivals]


def _sample(content: bytes) -> bytes:
    """Stretches from all over the file, each from the first line with a byte outside ASCII."""
    windows, start = [], 0
    while found := _HIGH_BYTE.search(content, start):
        earliest = max(start, found.start() - _WINDOW_BYTES // 2)
        first = content.rfind(b"\n", earliest, found.start()) + 1 or earliest
        window = content[first : first + _WINDOW_BYTES]
        if first + _WINDOW_BYTES < len(content) and (end := window.rfind(b"\n")) > 0:
            window = window[:end]
        windows.append(window)
        start = content.find(b"\n", first + max(len(window), len(content) // _WINDOWS)) + 1
        if not start:
            break
    return b"\n".join(windows)


def _words(text: str) -> list[str]:
    """An even sample of the different words that are not all ASCII."""
    found = foreign_words(_SIGNS.sub(" ", text)) + _JUMBLE.findall(text)
    words = list(dict.fromkeys(word[:_LONGEST_WORD] for word in found))
    return words[:: len(words) // _MOST_WORDS + 1]


def _oddness_among(western: Sequence[Language], words: Sequence[str]) -> int:
    """With each word in any of these languages, as in a list of names."""
    signs = {word for word in words if len(word) == 1 and not word.isalpha()}
    return sum(
        0
        if word in signs and is_word(word, "cp1252")
        else min(one.oddness(word) for one in western)
        for word in words
    )


def _oddness(page: str, words: Sequence[str]) -> int:
    """How far the words are from any one of the page's languages."""
    if page in _EVERYDAY:
        return sum(_double_byte_oddness(word, page) for word in words)
    by_language = [[language.oddness(word) for word in words] for language in LANGUAGES[page]]
    borrowed = [min(word) + ODD for word in zip(*by_language, strict=True)]
    best = min(sum(map(min, own, borrowed)) for own in by_language)
    return min(best, _oddness_among(WESTERN, words)) if page == "cp1252" else best


def _double_byte_oddness(word: str, page: str) -> int:
    if not is_word(word, page):
        return IMPOSSIBLE
    pairs = [letter.encode(page) for letter in word if not letter.isascii()]
    rare = sum(
        pair[0] not in _EVERYDAY[page] or (page == "cp949" and pair[-1] < 0xA1) for pair in pairs
    )
    return min(IMPOSSIBLE, ODD * rare)
