"""Prefixes and units as they are written in Russian and Chinese."""

import re

_PAIRS = (
    "мк=µ м=m к=k М=M Г=G см=cm дм=dm г=g кгс=kgf т=t л=L с=s сек=s мин=min ч=h Н=N Па=Pa бар=bar Дж=J Вт=W "
    "В=V А=A Ом=Ω См=S Ф=F Гн=H Гц=Hz К=K С=C рад=rad об=rev моль=mol "
    "微=µ 毫=m 厘=c 千=k 兆=M 米=m 公里=km 克=g 公斤=kg 吨=t 升=L 秒=s 分钟=min 小时=h 牛=N 牛顿=N 帕=Pa "
    "焦=J 焦耳=J 瓦=W 伏=V 安=A 欧=Ω 欧姆=Ω 赫=Hz 赫兹=Hz 弧度=rad 转=rev 每=/"
)
_LATIN = {local: latin for local, _, latin in (pair.partition("=") for pair in _PAIRS.split())}
_PIECE = re.compile("|".join(sorted(_LATIN, key=len, reverse=True)))
_WORD = re.compile("[\u0400-\u04ff\u4e00-\u9fff]+")


def in_latin(text: str) -> str:
    """The same unit in international symbols. A word with any other letters in it is left alone."""
    return _WORD.sub(_word_in_latin, text)


def _word_in_latin(word: re.Match[str]) -> str:
    pieces = _PIECE.findall(word[0])
    return "".join(_LATIN[piece] for piece in pieces) if "".join(pieces) == word[0] else word[0]
