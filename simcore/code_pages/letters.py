"""A first, loose test of a code page: whether the letters that it gives can share a word."""

# ruff: noqa: RUF001  The letters that look like Latin ones are meant.
import re
import unicodedata

_SAMPLE_WORDS = 200
_SAMPLE_BYTES = 20_000
_SURE_LETTERS = 8
# The letters that can share a word, one family of languages to a string.
_LATIN = {
    "cp1252": ("àáâãäçèéêëíîïñóôõöùúûüÿßœªº", "àèéìòùç", "æøåé", "åäöéšž"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("âçğıîöşüûİ",),
}
_GREEK = r"(?!.*σ$)(?!.*ς.)(?=[^άέήίόύώ]*[άέήίόύώ][^άέήίόύώ]*$)[ά-ώ]+|[α-ρσ-ω]{0,3}[α-ρςτ-ω]"
_SPELLING = {
    "cp1251": r"(?![ыьъ])(?!.*[аеиоуыэюяй][ыьъ])(?=.*[аеёиоуыэюяіїєъ]|.{1,2}$)[а-џґ]+",
    "cp1253": _GREEK,
    "cp1255": r"(?!.*[ךםןףץ].)[א-ת]+",
    "cp1256": r"[ء-ْپچژکگ]+",
}
# Double-byte pages, each with the character set that holds its everyday characters.
_DOUBLE_BYTE = {
    "cp932": ("shift_jis", r"[\u3005-\u30ff\u4e00-\u9fff]+"),
    "gbk": ("gb2312", r"[\u4e00-\u9fff]+"),
    "cp949": ("cp949", r"[\uac00-\ud7a3]+"),
    "cp950": ("big5", r"[\u4e00-\u9fff]+"),
}
_PUNCTUATION = re.compile(
    r"[\x00-@\[-`{-\x7f\xa0«»\u2010-\u2027€™°®©§·×´№،\u3000-\u3002\u300c-\u300f\uff01-\uff20]+"
)


def plausible_code_pages(content: bytes) -> list[str]:
    """The pages under which the bytes read as words. Western wins outright, being the commonest."""
    first = re.search(rb"[\x80-\xff]", content)
    start = content.rfind(b"\n", 0, first.start()) + 1 if first else 0
    readings: dict[str, str] = {}
    candidates = [*_LATIN, *_SPELLING, *_DOUBLE_BYTE]
    while candidates:
        page = candidates.pop(0)
        sample = content[start : start + _SAMPLE_BYTES].decode(page, "ignore")
        words = foreign_words(sample)
        if all(is_word(word, page) for word in words[:_SAMPLE_WORDS]) and decodes(content, page):
            if page == "cp1252":
                return [page]
            # Double-byte text hardly ever keeps to upper and lower case for this long.
            if page in ("cp1251", "cp1253") and sum(map(len, words)) >= _SURE_LETTERS:
                candidates = [other for other in candidates if other not in _DOUBLE_BYTE]
            readings.setdefault(sample, page)
    return list(readings.values())


def foreign_words(text: str) -> list[str]:
    """The words that are not all ASCII."""
    return [word for word in _PUNCTUATION.split(text) if not word.isascii()]


def decodes(content: bytes, page: str) -> bool:
    """Whether the page has a character for all of the bytes."""
    try:
        content.decode(page)
    except UnicodeDecodeError:
        return False
    return True


def is_word(word: str, page: str) -> bool:
    """Whether these letters can make a word in a language of the page."""
    if page in _DOUBLE_BYTE:
        standard, script = _DOUBLE_BYTE[page]
        native = re.sub(r"[A-Za-z]{2,}$|^[A-Za-z]+", "", word)
        everyday = native.encode(standard, "ignore").decode(standard) == native
        glued = len(native) == 1 and native != word  # more likely an accent and the next letter
        return everyday and not glued and bool(re.fullmatch(script, native))
    if page in _SPELLING:
        cased = word[1:] == word[1:].lower() or word == word.upper()
        return cased and bool(re.fullmatch(_SPELLING[page], word.lower()))
    foreign = {letter for letter in word if not letter.isascii()}
    if len(word) == 1 and unicodedata.category(word)[0] in "SPN":  # a sign on its own: £, ½
        return page == "cp1252"
    if len(word) > (2 if page == "cp1252" else 4) and not re.search(r"[A-Za-z]", word):
        return False
    return any(foreign <= set(letters + letters.upper()) for letters in _LATIN[page])
