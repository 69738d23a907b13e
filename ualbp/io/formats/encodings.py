"""From a text file's bytes to its text."""

import codecs
import re

from ualbp.errors import InputError
from ualbp.io.faults import option

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_SIGNS = "–—‘’“”„«»°ºª×µ€£½¼¾…²³±øØ•·§®™¿¡´\xa0"
_WESTERN = "àáâãäçèéêëìíîïñòóôõöùúûüßœ"
_TURKISH = "âçğıİîöşûü"
# The code pages of Excel's "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)", likeliest first.
_ALPHABETS = {"cp1252": _WESTERN, "cp1254": _TURKISH, "cp850": _WESTERN, "mac-roman": _WESTERN}
# Where each Chinese encoding keeps its punctuation and its everyday characters.
_COMMON_CODES = {
    "gb18030": ("gb2312", b"\xa1\xa1", b"\xd7\xf9"),
    "cp950": ("big5", b"\xa1\x40", b"\xc6\x7e"),
}
_SAMPLE = 100_000
_CONVINCING = 0.75


def marked_encoding(data: bytes) -> str | None:
    """Return the form of Unicode that a byte-order mark or a pattern of zero bytes shows."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(min(len(data), 2000) // 10, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decoded(data: bytes, encoding: str | None, source: str, notes: list[str]) -> str:
    """Return a table's text. A code page that had to be inferred is named in `notes`."""
    known = encoding or marked_encoding(data)
    try:
        return data.decode(known or "utf-8").lstrip("\ufeff")
    except UnicodeError as error:
        if known:
            raise InputError(f"{source} is not valid {known} text: {error}") from None
    _check_not_damaged_utf8(data, source)
    scores = {each: _plausibility(data, each) for each in (*_ALPHABETS, *_COMMON_CODES)}
    best = max(scores, key=scores.__getitem__)
    # Windows code pages are common enough to win a tie. The other two are equally rare.
    if scores[best] < _CONVINCING or (best == "cp850" and scores["mac-roman"] == scores[best]):
        raise InputError(
            f"{source} is not UTF-8, and its encoding is unclear: save it as 'CSV UTF-8', "
            f"or name the encoding, as in {option('encoding', 'cp1251')}"
        )
    notes.append(
        f"The file is not UTF-8, and was read as {best}. If letters look wrong, "
        f"name its encoding: {option('encoding', 'NAME')}"
    )
    return data.decode(best)


def _check_not_damaged_utf8(data: bytes, source: str) -> None:
    """One stray byte must not turn every other accented letter into two wrong ones."""
    text = data.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - stray > 2 * stray:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            f"{source}: line {line} has a byte that is not UTF-8, unlike the rest: retype the "
            f"line, or name the encoding with {option('encoding', 'NAME')}"
        )


def _plausibility(data: bytes, encoding: str) -> float:
    """Return the share of the characters beyond ASCII that people who use an encoding write."""
    try:
        text = data.decode(encoding)
    except UnicodeError:
        return 0
    start = re.search(r"[^\0-\x7f]", text)
    sample = text[max(0, start.start() - 1) :][:_SAMPLE] if start else ""
    runs = list(re.finditer(r"[^\0-\x7f]+", sample))
    usual = 0
    for run in runs:
        before, after = sample[run.start() - 1 : run.start()], sample[run.end() : run.end() + 1]
        inside_word = before.isalpha() and after.isalpha()
        if encoding in _COMMON_CODES:
            common, low, high = _COMMON_CODES[encoding]
            codes = (c.encode(common, "ignore") for c in run[0] if not inside_word)
            usual += sum(low <= code <= high for code in codes)
        else:
            letters = _ALPHABETS[encoding] + _ALPHABETS[encoding].upper()
            # No word in these languages has five accented letters in a row; Cyrillic would.
            usual += sum(c in letters for c in run[0] if len(run[0]) < 5)
            usual += sum(c in ("’´–\xa0" if inside_word else _SIGNS) for c in run[0])
    return usual / max(1, sum(len(run[0]) for run in runs))
