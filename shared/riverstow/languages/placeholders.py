"""Fills in the placeholders of a message.

A message is a Python format string with named placeholders. Besides Python's own formats, it may use these:

    {kg:tonnes}               1234500 as 1,234.5 t
    {name:quoted}             "Wuhan", cleaned and cut to 80 characters
    {clause:capitalised}      a text with its first letter in upper case
    {day:in_words}            a date, as 1 March 2027
    {due:time}                a local time that is given as text, such as 2027-03-01 06:00
    {count:# box|# boxes}     the first form for 1 and the second otherwise, where # is the count, as 1,200
    {names}                   a list or a tuple, with commas between its items
    {names:quoted/ and }      the same, with a format for each item and another separator after the slash
"""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime
from functools import cache, lru_cache
from numbers import Number
from string import Formatter
from typing import Any

from riverstow.languages.catalogues import catalogue, key_of
from riverstow.languages.choice import ENGLISH, current_language
from riverstow.languages.figures import date_text, number, time_text, tonnes, tonnes_text
from riverstow.languages.user_text import quoted


class Translatable(str):
    """A translatable is English text that knows how to say itself in another language."""

    __slots__ = ()

    def in_current_language(self) -> str:
        raise NotImplementedError


class _Keyword(Translatable):
    label: str

    def in_current_language(self) -> str:
        return translated(self.label)


def keyword(key: str, label: str) -> str:
    """Returns a key such as "full_empty", which English shows as it is and other languages by its label."""
    word = _Keyword(key)
    word.label = label
    return word


def translated(text: str) -> str:
    """Returns a notice in the current language, and any other string as it is."""
    if isinstance(text, Translatable) and current_language() != ENGLISH:
        return text.in_current_language()
    return text


def in_english(message: str, values: Mapping[str, Any]) -> str:
    """Returns a message with its placeholders filled in, whatever the current language."""
    return "".join(
        [text + _english(values[name], form) if name else text for text, name, form in parts(message)]
    )


def looked_up(domain: str, context: str | None, message: str, values: Mapping[str, Any]) -> str:
    """Returns a message in the current language. It keeps its English words if no translation can be used."""
    if (language := current_language()) == ENGLISH:
        return in_english(message, values)
    if translation := catalogue(language, domain).get(key_of(message, context)):
        with suppress(LookupError, TypeError, ValueError):
            return _filled(translation, values)
    return _filled(message, values)


@lru_cache(maxsize=8192)
def parts(message: str) -> list[tuple[str, str | None, str]]:
    """Returns each stretch of a message's words, with the name and the format of the placeholder after it."""
    return [(text, name, form or "") for text, name, form, _ in Formatter().parse(message)]


def _english(value: Any, form: str) -> str:
    if "|" in form:
        return _plural(value, form, f"{value:,}")
    if type(value) in (list, tuple):
        form, _, separator = form.partition("/")
        return (separator or ", ").join(_english(one, form) for one in value)
    if form == "tonnes":
        return tonnes_text(value)
    if form == "capitalised":
        return capitalised(str(value))
    if form == "in_words":
        return f"{value.day} {value:%B %Y}"
    if form == "time":
        return str(value)
    return quoted(str(value)) if form == "quoted" else format(value, form)


def _filled(message: str, values: Mapping[str, Any]) -> str:
    return "".join(
        [text + _foreign(values[name], form) if name else text for text, name, form in parts(message)]
    )


def _foreign(value: Any, form: str) -> str:
    if "|" in form:
        return _plural(value, form, number(value, ","))
    form, _, separator = form.partition("/")
    if type(value) in (list, tuple):
        return (separator or _comma(current_language())).join(_foreign(one, form) for one in value)
    if form == "tonnes":
        return tonnes(value)
    if form == "quoted":
        return quoted(str(value))
    if form == "time":
        day, _, time = value.partition(" ")
        return f"{date_text(date.fromisoformat(day))} {time}"
    if isinstance(value, bool):
        return looked_up("notices", *(("fact_yes", "yes") if value else ("fact_no", "no")), {})
    if isinstance(value, Number):
        return number(value, form)
    if isinstance(value, date):
        return (
            time_text(value) if isinstance(value, datetime) else date_text(value, in_words=form == "in_words")
        )
    # Formatting an object such as a violation gives a notice.
    return _english(translated(value if isinstance(value, str) else format(value)), form)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _plural(value: Any, form: str, count: str) -> str:
    return form.split("|")[0 if value == 1 else 1].replace("#", count)


@cache
def _comma(language: str) -> str:
    from babel import Locale

    return str(Locale(language).list_patterns["standard"]["middle"].format("", ""))
