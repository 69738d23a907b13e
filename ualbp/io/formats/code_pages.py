"""How much a text looks like what the users of each code page write."""

import re

_LETTER = r"[^\W\d_]"
_INSIDE_WORD = rf"(?<={_LETTER}).(?={_LETTER})"
# Signs stand beside words. Those that are letters in Polish stand only where a letter would not.
_SIGNS = (
    rf"[’´–\xa0]|(?!{_INSIDE_WORD})[—‘“”„«»°ºª×µ€½¼¾…²±øØ•·§®™]"
    rf"|(?<!{_LETTER})[¿¡]|£(?!{_LETTER})|(?<![a-ln-zó])³(?!{_LETTER})"
)
_VOWEL = "[aeiouyàáâãäèéêëíîïóôõöúûü]"


def _latin(letters: str) -> str:
    """Return a pattern that passes over what is foreign to an alphabet and captures the rest."""
    capital_after_small = "(?<=[a-z])[À-ÖØ-ÞŁŃŚŹŻ]"
    # No word in these languages is all accents, or has five in a row; Cyrillic would.
    all_accents = r"\b[µÀ-ž]{3,}\b(?![\u0300-\u0323])|\b[áâãåæêëìíîïòõùúûğ]\b(?![\u0300-\u0323])"
    long_run = r"(?=[^\0-\x7f]{0,4}[À-ž])[^\0-\x7f]{5,}"
    return rf"{capital_after_small}|(?i:{all_accents}|{long_run}|(?P<usual>{letters}|{_SIGNS}))"


# The bytes of ê, ñ and œ are Polish letters too, and those of ì and ò Vietnamese tones.
_WESTERN_LETTERS = (
    rf"[àáâãäçèéëíîïóôõöùúûüß]|ê(?!c[^h]|[bdgkz])|ñ(?={_VOWEL})|\bñ\b|œ(?=[iu])"
    r"|(?<![aeoyâêôãõ])[ìò](?!\w\w?\b)"
)
_WESTERN, _NORDIC = _latin(_WESTERN_LETTERS), _latin("[åäæéöø]")
_TURKISH = _latin("[âçİîöşûü]|(?-i:ı)|(?<=[aeıioöuü])ğ")
_POLISH = _latin(
    r"[óśłż]|(?<=\w)[ąę]|(?<=[adeiouyóąę])ź|\bź(?=[lr])|(?<=[aeiouyąęóśź])[ćń](?![aeiouy])"
)
_VIETNAMESE = _latin(r"[ăâêôơưàáèéíóùú₫]|\bđ|(?<=[aeiouyăâêôơư])[\u0300\u0301\u0303\u0309\u0323]")
_SOFT, _HARD = "аеёиоуыэюяіїє", "бвгґджзклмнпрстфхцчшщ"
# A word in one case or with a capital, whose letters can be spoken in their order.
_CYRILLIC = (
    rf"(?P<usual>(?<!{_LETTER})(?=(?:[Ѐ-Я]?[а-џґ]*|[Ѐ-ЯҐ]+)(?!{_LETTER}))"
    rf"(?i:(?![ыьъ]|\w{{0,30}}(?:[{_SOFT}й][ыьъ]|[{_HARD}]й|[{_HARD}]{{5}}|[{_SOFT}]{{4}}|[жчшщ][ыэя]))"
    rf"[{_SOFT}{_HARD}йьъ]+)(?!{_LETTER})|№(?!{_LETTER})|[«»–—°\xa0])"
)
# The code pages of Excel's "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)".
_ALPHABETS = {
    "cp1252": [_WESTERN, _NORDIC],
    "cp1254": [_TURKISH],
    "cp1250": [_POLISH],
    "cp1258": [_VIETNAMESE],
    "cp850": [_WESTERN],
    "mac-roman": [_WESTERN],
    "cp1251": [_CYRILLIC],
    "koi8-r": [_CYRILLIC],
    "cp866": [_CYRILLIC],
}
# Where each East Asian encoding keeps its punctuation and its everyday characters.
_COMMON_CODES = {
    "gb18030": ("gb2312", b"\xa1\xa1", b"\xd7\xf9"),
    "cp950": ("big5", b"\xa1\x40", b"\xc6\x7e"),
    "cp932": ("cp932", b"\x81\x40", b"\x98\x72"),
    "cp949": ("euc-kr", b"\xa1\xa1", b"\xa3\xfe"),
}
# All Korean syllables have the codes of everyday Chinese, so only the usual ones are a sign.
_SYLLABLES = frozenset(
    "가각간감갑값강같개거건검것겉게격결경계고곡공과관광교구국군권규균그극근글금급기긴길김까깎깔껑"
    "께꾸끝끼나날남납났낭내냉너널넣노녹농놓뇌누뉴는능니님다닥닦단닫달담답당대댐더덕덮데도독돌동되"
    "된될됨두뒤뒷듀듈드든들등디딩따딱때땜또뚜뚫라락란래랜램략량러런럼레렉렌렛려력련렬령로록론롤롯"
    "료루룹류률르른를름리릭린릴림립릿링마막만많말망맞매맥먼멀멍메며면명모목몰몸못무묶문미민밀밋및"
    "밑바밖반받발방배백밴밸버번벌범법벗베벤벨벽변별병보복본볼봉부북분불붕붙브블비빈빠빼뽑사삭산살"
    "삽상새색생샤샷서석선설섬성세센셀셋션소속손솔송쇄쇠쇼수순술숫스슬습승시식신실심십싱쌍쓰쓸씌아"
    "악안않알암압앞액야약양어언얼업없에엔여역연열염영옆예오온올옵와완왕외왼요용우운울움워원웨위윈"
    "윗유육윤융으은을음응의이인일읽임입있잉자작잔잘잠장재저적전절점접정제져조족존종좌죄주준줄중쥐"
    "증지직진집징짝째쪽차착참창찾채처척철첨청체초촉총최추축출충취측층치칙칠침칩칭카칼캐캡커컨컬컴"
    "컷케켓코콘콜콤쿠크클키킹타탁탄탈탑탕태택탭터턴테텍텔템토톱통투튜트특틀티팀팅파판팔패팩팬퍼펌"
    "페펜펠편평폐포폭폴표풀품풍프플피픽핀필핑하학한할함합항해행향허헤현협형호혼홀홈화확환활효후훅"
    "휠흡히힌힘"
)
# The likeliest first.
CODE_PAGES = (
    *(
        "cp1252",
        "cp1254",
        "cp1250",
        "cp1258",
        "cp932",
        "cp850",
        "mac-roman",
    ),
    *("gb18030", "cp950", "cp949", "cp1251", "koi8-r", "cp866"),
)


def plausibility(text: str, code_page: str) -> float:
    """Return the share of the characters beyond ASCII that the code page's users would write."""
    if code_page in _ALPHABETS:
        found = (re.findall(pattern, text) for pattern in _ALPHABETS[code_page])
        usual = max(_beyond_ascii("".join(each)) for each in found)
    else:
        common, low, high = _COMMON_CODES[code_page]
        # An accented letter and the one after it make a character too, but inside a word.
        in_word = r"(?<=[A-Za-z])[^\0-\x7f]+(?=[A-Za-z])"
        # In MS-DOS and on a Macintosh, the same goes for Japanese and a word's ends.
        in_word += r"|(?<=[a-z])[^\0-\x7f]|[^\0-\x7f](?=[a-z]{2})" * (code_page == "cp932")
        runs = re.sub(rf"{in_word}|[\0-\x7f]+", "", text)
        usual = sum(c in _SYLLABLES or low <= c.encode(common, "ignore") <= high for c in runs)
    share = usual / max(1, _beyond_ascii(text))
    # Greek and Hebrew have their letters in the same place, and most of their words can be spoken.
    return share**3 if _ALPHABETS.get(code_page) == [_CYRILLIC] else share


def may_be_hebrew(text: str, code_page: str) -> bool:
    """Whether Cyrillic text has the bytes of Hebrew words, whose final letters only end a word."""
    if _ALPHABETS.get(code_page) != [_CYRILLIC]:
        return False
    hebrew = text.encode(code_page).decode("cp1255", "replace")
    return not re.search(r"[^\0-\x7fא-ת]|[ךםןףץ][א-ת]|[א-ת][כמנ]\b", hebrew)


def _beyond_ascii(text: str) -> int:
    return len(text) - len(text.encode("ascii", "ignore"))
