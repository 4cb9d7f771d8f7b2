"""Any text, written so that pdflatex prints it as it is, with no package."""

import re
import unicodedata

_MATHS = {
    "±": r"\pm", "−": "-", "×": r"\times", "≈": r"\approx", "≤": r"\leq", "≥": r"\geq",
    "≠": r"\neq", "→": r"\rightarrow", "←": r"\leftarrow", "∞": r"\infty", "★": r"\star",
    "·": r"\cdot", "~": r"\sim", "µ": r"\mu",
}  # fmt: skip
_SIGNS = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # which the end of the row before would read
    **{sign: rf"\ensuremath{{{name}}}" for sign, name in _MATHS.items()},
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "`": r"\textasciigrave{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}",
    "–": "--", "—": "---", "“": "``", "”": "''", "‘": "`", "’": "'",  # noqa: RUF001
    "…": r"\dots{}", "°": r"\textdegree{}", "£": r"\pounds{}", "€": r"\texteuro{}", "§": r"\S{}",
    "ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ø": r"\o{}",
    "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}",  # noqa: RUF001
}  # fmt: skip
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_SIGNS |= {
    sign: rf"\ensuremath{{\{name}}}"
    for sign, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK.split(), strict=True)
}
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0323": "d",
    "\u0327": "c",
}  # fmt: skip
# TeX would join each of these pairs into another sign.
_JOINING = re.compile(r"(?<=[-–—])(?=[-–—])|(?<=['’”])(?=['’”])|(?<=[!?‘“])(?=[‘“])")  # noqa: RUF001


def latex_text(text: str) -> str:
    """A character that pdflatex lacks, such as a Chinese one, becomes its number: `[U+4E2D]`."""
    parts = _JOINING.split(unicodedata.normalize("NFC", text))
    return "{}".join("".join(_sign(sign) or _number(sign) for sign in part) for part in parts)


def lacking(text: str) -> list[str]:
    """Those characters, once each."""
    return [sign for sign in dict.fromkeys(unicodedata.normalize("NFC", text)) if not _sign(sign)]


def _sign(sign: str) -> str:
    if sign in _SIGNS or sign.isascii():
        return _SIGNS.get(sign, sign)
    letter, *marks = list(unicodedata.normalize("NFD", sign))
    if not (letter.isascii() and letter.isalpha() and all(mark in _ACCENTS for mark in marks)):
        return ""
    for mark in marks:
        letter = f"\\{_ACCENTS[mark]}{{{letter}}}"
    return letter


def _number(sign: str) -> str:
    return f"{{[}}U+{ord(sign):04X}{{]}}"
