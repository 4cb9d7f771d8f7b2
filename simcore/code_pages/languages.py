"""How the languages of the Windows code pages spell, as far as that tells their pages apart."""

# ruff: noqa: RUF001  The letters that look like Latin ones are meant.
import re
from typing import NamedTuple

ODD, IMPOSSIBLE = 1, 3

_VOWELS = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýăąāēėęěīįıőơūůűųư"
_V, _C = f"[{_VOWELS}]", rf"[^\W{_VOWELS}]"
_NO_VOWEL = f"^{_C}{{2,}}$"
_DOUBLED = rf"({_C})\1"
_TONE = "[\u0300\u0301\u0303\u0309\u0323]"


class Language(NamedTuple):
    """A word's letters outside ASCII are among `letters`, and it hardly ever matches `odd`."""

    letters: str
    odd: str
    latin: bool = True
    accents: str = ""  # of which a long word has one, unless it is in capitals

    def oddness(self, word: str) -> int:
        """0 for an everyday word, `ODD` for an unlikely one, and else `IMPOSSIBLE`."""
        lower = word.replace("İ", "i").lower()
        if self.latin:
            if not re.fullmatch(f"[a-z{self.letters}]+", lower):
                return IMPOSSIBLE
            if len(word) > 4 and not re.search("[a-z]", lower):
                return IMPOSSIBLE
        elif not re.fullmatch(f"[{self.letters}]+", lower):
            return IMPOSSIBLE
        miscased = word[1:] != word[1:].lower() and word != word.upper()
        odd = min(2, len(re.findall(self.odd, lower)))
        if self.accents and len(word) > 4 and not word.isupper():
            odd += set(lower).isdisjoint(self.accents)
        return min(IMPOSSIBLE, ODD * odd + (ODD if self.latin else IMPOSSIBLE) * miscased)


def _script(letters: str, odd: str, accents: str = "") -> Language:
    return Language(letters, odd, False, accents)


_FRENCH = (
    rf"(?<!^)(?<!^[lç])(?<!déj)(?<!voil)(?<!del)à|à.|ç(?![aouâû])|(?<![aeou])[ëï]|ï(?:$|[aou])|(?<!^o)ù|ù.|"
    rf"è(?!s$|{_C}{{1,2}}[eé])|(?<![iuoé])(?<!{_C})è|ê(?!t|[mnlv][eéê]|ch|qu)|ô$|"
    r"â(?!ch|t[eéio]|tre|t$|g[eé]|[mnc]e|[bp]?l[eé])|î(?!t[re]|t$|n[eé]|le|ch)|"
    r"û(?!(?<=^[dm]û)$|t[eés]|t$|r[es]?$|ret|l[eé]|ch|ment)|[kw]|œ(?![uid])"
)
_PORTUGUESE = (
    r"ã(?!o|e|s?$)|(?<!nh|[re]m|aç|cr)(?<!^[lf])ã$|õ(?!e)|ç(?![aouãõáéíóú])|à(?!s?$|qu)|.à|â(?![mn][^i]|[mn]i[aco])|"
    rf"ê(?![mnsxl]|$)|ô$|[ky]|í[iíj]|[ºª].|..[ºª]|{_C}í{_V}{_V}"
)
# These are by far the commonest in files that are not UTF-8, and they mix in a list of names.
WESTERN = (
    Language("àâçéèêëîïôùûüÿœ", _FRENCH),
    Language("áàâãçéêíóôõúüºª", _PORTUGUESE),
    Language(
        "áéíóúüñºª",
        rf"(?<!{_V})(?<!^)ñ|ñ(?!{_V})|k.*[íú]|[áíú].*k|w.*ñ|í[iíj]|á{_V}|..[ºª]|[ºª].|(?<![rtlmpcnbjsz])á$|iná$",
    ),
    Language("àèéìòù", rf"[àèìòù].|[jkwxy]|{_V}[èì]$(?<!cioè)(?<!oè)|(?<![tdrlnpcifmsv])à|^[ìòù]$"),
    Language(
        "àòçéíóúü", rf"[kwy]|^sà|{_V}[àò]|[àò](?:{_V}|s|$)|^ò|ç(?![aou])|í[iíj]|[àò].*[àòéíóú]"
    ),
    Language("äöüßé", r"^ß|^[äöü]{2}$"),
    Language("éèëïöü", r"(?<![aeiou])[ëï]|è|ï$|ï[ou]"),
    Language(
        "æøåé",
        rf"[æøå]{{2}}|[æø](?![y]|is|e[rn]){_V}|{_V}ø(?![ey])|[aouy]æ|(?<!^)(?<!tr)(?<!kn)æ$|[zq]|(?<=...)(?<!j)ø$",
    ),
    Language("åäöéšž", rf"[šž].*[šž]|{_NO_VOWEL}"),
)
_ESTONIAN = Language("õäöüšž", r"[cqwxyz]|õ$|õ[^aeiouõ]$|[äöü]õ|õ[äöü]|^[^õ]*[aeiou][^aeiou]õ")
_ALBANIAN = Language("çë", r"w|ç$(?<![aeiouyë]ç)|[aeou]ë(?!r)")
_POLISH = Language(
    "ąćęłńóśźż",
    rf"[qvx]|[ćńśź]{_V}|^[ąęń]|[ąę]{_V}|[aeouy][ąę]|ó$|ó{_V}|[łż]i|{_NO_VOWEL}|"
    r"[ąę][mnjrh]|(?<![śźaeiouyóąę])ć|(?<![aeiouyó])ń",
)
_THAI_CONSONANT, _THAI_MARK = "[ก-ฮ]", "[\u0e31\u0e34-\u0e3a\u0e47]"
_GREEK_ACCENT = "[άέήίόύώΐΰ]"
LANGUAGES = {
    "cp1252": (
        *WESTERN,
        _ALBANIAN,
        Language(  # Icelandic and Faroese
            "áðéíóúýþæöø",
            rf"^ð|[cqwz]|þ$|þ(?![jrv]|{_V})|{_V}þ{_V}|(?<![rgf])(?<!{_V})ð|[yý]ý|ý[yý]|{_NO_VOWEL}|"
            r"ð[tk]|[áíóúýæ][áíóúýæ]|ý.*ý",
        ),
        Language(
            "àçèéíïòóúü", rf"[kwy]|[àèò].*[àèòéíóú]|ç[eiï]|è{_V}|{_NO_VOWEL}|^[ìò]|ò{_V}"
        ),  # Catalan
        _ESTONIAN,
    ),
    "cp1250": (
        _POLISH,
        Language(  # Czech
            "áčďéěíňóřšťúůýž",
            rf"[qw]|(?<![bdfmnptv])ě|ě{_V}|[řčšžcj][yý]|[rl]ř|řr|^ů|[ďťň][eiěíy]|^[^rl{_VOWELS}]{{2,}}$|"
            rf"{_V}[áéíýůě]|[áéíýů]{_V}|ý[^cmšhrsbvztkdlpžřčn]|[^{_VOWELS}rln]č(?!{_V})",
        ),
        Language(  # Slovak
            "áäčďéíĺľňóôŕšťúýž",
            rf"[qw]|(?<![bmpv])ä|{_V}[ĺŕ]|[ĺŕ](?!{_C})|[čšžcj][yý]|[ďťňľ][eiíy]|[áéíýú]{_V}|"
            rf"^[^rlĺŕ{_VOWELS}]{{2,}}$|ô$",
        ),
        Language("áéíóöőúüű", rf"[őű][őű]|[aou][őű]|{_NO_VOWEL}"),  # Hungarian
        Language("ăâîşţ", rf"[kqwy]|^[ăâ]|[âî]$|ă[aeo]|(?<!^)(?<!^[rn]e)î|{_NO_VOWEL}"),  # Romanian
        Language(
            "čćđšž", rf"[qwxy]|{_DOUBLED}|^[^r{_VOWELS}]{{2,}}$|[čć]s$|đ$(?<![aeu]đ)"
        ),  # Croatian, Slovene
        _ALBANIAN,
    ),
    "cp1254": (
        Language(
            "âçğıöşüî",
            rf"[qwx]|(?<!{_V})ğ|[aeiouıöü][ıöü]|[ıöü][aeiou]|^(?!şr){_C}[çş]|^[çş]{_C}|{_NO_VOWEL}|"
            rf"[eiöü]{_C}+ı|î(?!$)|â$(?<!l[â])|{_C}{{2}}[çş]{_C}",
        ),
    ),
    "cp1257": (
        Language(  # Lithuanian
            "ąčęėįšųūž",
            rf"[qwx]|{_DOUBLED}|{_NO_VOWEL}|č(?![aeiouyėęįįūk]|$)|[ąęų][aeiouy]|[aeoy][ąęėų]|^[ęų]|"
            r"(?<!^)(?<!ne)į(?!$|[sšž])|[sdtzg]h|^[tnms]ė$|^pėr|ų(?![sžj]|$)|[ąę][mnlrv](?!.)|č$",
        ),
        Language(  # Latvian
            "āčēģīķļņšūž",
            rf"[qwxy]|{_NO_VOWEL}|[āēīū][āēīūaeo]|[ou]ū|^ņ{_C}|[ģķ][āaouū]?[ģķ]",
        ),
        _ESTONIAN,
    ),
    "cp1258": (
        Language(  # Vietnamese, whose words are one syllable each
            "àáâăèéêíóôơùúưđ\u0300\u0301\u0303\u0309\u0323",
            rf"^(?!(?:[bcdđghklmnprstvx]|[cgknpt]h|ngh?|tr|qu)?(?:{_V}{_TONE}?){{1,3}}(?:[cmnpt]|ch|n[gh])?$)|"
            rf"[àáèéíóùú\u0300-\u0323].*[àáèéíóùú\u0300-\u0323]|[ăâ]{_TONE}?$|ă[aeiou]",
        ),
    ),
    "cp1251": (
        _script(
            "а-яё",
            r"^[ыьъ]|[аеиоуыэюяйьъ][ыь]|[аеиоуыэюяй]ъ|^[^аеёиоуыэюяъ]{2,}$|[^аеёиоуыэюяъ]{5}|"
            r"[^аеёиоуыэюя]й|^й[^ое]|[жшчщкгх]ы|[чщжш]я|[бвгджзклмнпрстфхцчшщ]э|(.)\1\1|[аеиоуыэюя]{4}",
        ),
        _script(
            "а-щьюяіїєґ",
            r"^[ьи]|[аеиоуюяійїє]ь|^[^аеиоуюяіїє]{2,}$|[^аеиоуюяіїє]{5}|[^аеиоуюяіїє]й|[аеиоуюяі]{3}",
        ),
        _script(
            "а-зй-шы-яёіў",
            r"^[ыь]|[аеіоуыэюя][ыь]|^[^аеёіоуыэюя]{2,}$|[^аеёіоуыэюя]{5}|[^аеёіоуыэюя][йў]|^й|^[^іў]*$",
        ),
        _script("а-ик-шђјљњћџѓќѕ", r"^[^аеиоур]{2,}$|[^аеиоур]{5}|[аеиоу]{3}|(.)\1"),
    ),
    "cp1253": (
        _script(
            "ΐά-ώ",
            rf"ς.|σ$|{_GREEK_ACCENT}.*{_GREEK_ACCENT}|[βγδζθκλμξπτφχψ]$|^[^αεηιουωάέήίόύώ]{{2,}}$|"
            r"[^αεηιουωάέήίόύώ]{4}|(?<![αεουάέό])[ϊϋΐΰ]",
            "άέήίόύώΐΰ",
        ),
    ),
    "cp1255": (_script("א-ת", r"[ךםןףץ].|[כמנ]$|(.)\1\1|^.$"),),
    "cp1256": (
        _script(
            "ء-ْپچژکگ", r"[ةى].|^[ةىئؤءً-ْ]|[ً-ْ]{3}|ء.{2}|(?<![اوي])ء.|.{2}[إآ].*[إآأ]|اا|^.$(?<!و)"
        ),
    ),
    "cp874": (
        _script(
            "\u0e01-\u0e3a\u0e40-\u0e4e",
            rf"[เ-ไ](?!{_THAI_CONSONANT})|(?<!{_THAI_CONSONANT}){_THAI_MARK}|^[ะ-ฺๅ-๎]|"
            r"(?<![ก-ฮัิ-ู])[่-์]|(?<![ก-ฮ่-๋])[าำ]|(?<![ก-ฮ่-๋า])ะ|[ฃฅฦๅฺํ๎]|[ั็][่-๋]?(?![ก-ฮ่-๋])|"
            r"^[ก-ฮ]{5,}$|[ก-ฮ]{12}|^.$",
        ),
    ),
}
