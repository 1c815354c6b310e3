"""Say which item each name in a file of quantities belongs to."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from forwardbuy.buying.inputs.lines import LineFile, Names
from forwardbuy.buying.inputs.meanings import FileKind, key_of
from forwardbuy.buying.notices import Notice, doubtful, file_notices
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.cells import listed, plain_name, quoted, words_of

# Odoo writes "[R-1] Pellets", and ERPNext "R-1: Pellets".
_CODE_AND_NAME = re.compile(r"\[(.+?)\] *(.+)|(\S+): (.+)")


class Material(NamedTuple):
    """An item's name and site in a list, if it is in one, and the names of its series of prices."""

    item: str
    series: tuple[str, ...]
    site: str = ""


@dataclass(frozen=True)
class Match:
    """The names that an item's lines bear, what the buyer must know of that, or why it stops."""

    names: Sequence[Names] = ()
    notices: Sequence[Notice] = ()
    fault: str = ""


def _words(name: str) -> frozenset[str]:
    return frozenset(words_of(name))


def _spellings(name: str) -> list[str]:
    """Return a name, and the code and the name that it joins. SAP pads a code with zeros."""
    joined = _CODE_AND_NAME.fullmatch(name)
    parts = [name, *filter(None, joined.groups() if joined else ())]
    return [plain_name(part.lstrip("0") if part.isdigit() else part) for part in parts]


def _listed(names: Iterable[Names]) -> str:
    return listed(each[0] for each in names if each)


class _Index:
    """A file's names, to be looked up whole or by their words."""

    def __init__(self, names: Iterable[Names]) -> None:
        self._exact: dict[str, list[Names]] = defaultdict(list)
        self._respelt: dict[str, list[Names]] = defaultdict(list)
        self._by_word: dict[str, set[Names]] = defaultdict(set)
        self._by_letters: dict[str, list[Names]] = defaultdict(list)
        for each in names:
            for name in each:
                self._exact[plain_name(name)].append(each)
                for spelling in _spellings(name):
                    self._respelt[spelling].append(each)
                for word in _words(name):
                    self._by_word[word].add(each)
                self._by_letters[key_of(name)].append(each)

    def whole(self, name: str, rivals: frozenset[str] = frozenset()) -> list[Names]:
        """Return the lines' names that are this one, but none that is exactly one of `rivals`."""
        spellings = _spellings(name)[:2]  # Of a code and a name, only the code is an item's alone.
        respelt = [
            each
            for spelling in spellings
            for each in self._respelt.get(spelling, [])
            if rivals.isdisjoint(map(plain_name, each))
        ]
        return list(dict.fromkeys([*self._exact.get(plain_name(name), []), *respelt]))

    def exactly(self, name: str) -> list[Names]:
        """Return the lines' names that are this one, but for letter case and spacing."""
        return self._exact.get(plain_name(name), [])

    def with_letters(self, name: str) -> list[Names]:
        """Return the lines' names that are this one but for punctuation, as M2 is M-2."""
        return self._by_letters.get(key_of(name), [])

    def with_words(self, name: str) -> list[Names]:
        """Return the lines' names that have every word of this one."""
        bearers = sorted((self._by_word.get(word, set()) for word in _words(name)), key=len)
        return sorted(set.intersection(*bearers)) if bearers else []


def _loose_match(material: Material, index: _Index, taken: set[Names]) -> Match:
    """Return the one longer name that has all the words of the item's, or of its series'."""
    for name in filter(None, [material.item, *material.series[:1]]):
        near = [each for each in index.with_words(name) if each not in taken]
        if len(near) == 1:
            text = f"{quoted(name)} was taken to mean the lines of {_listed(near)}."
            return Match(near, [doubtful(text)])
        if near:
            return Match(
                fault=f"{quoted(name)} could be any of {_listed(near)}. Give the item the whole "
                "name or code that its lines have."
            )
    return Match()


def _first_found(
    matches: dict[Material, Match], find: Callable[[Material, set[Names]], Match]
) -> None:
    """Try a weaker match for the items that have none, among the names that no item has."""
    taken = {each for match in matches.values() for each in match.names}
    for material, match in matches.items():
        if not (match.names or match.fault):
            matches[material] = find(material, taken)


def _without_shared(matches: dict[Material, Match]) -> dict[Material, Match]:
    """Stop the items for which the same goods would count twice."""
    items: dict[Names, set[str]] = defaultdict(set)
    for material, match in matches.items():
        for each in match.names:
            items[each].add(material.item)
    checked = dict(matches)
    for material, match in matches.items():
        if shared := next((items[each] for each in match.names if len(items[each]) > 1), None):
            first, second, *_ = map(quoted, sorted(shared))
            checked[material] = Match(
                match.names,
                fault=f"The same lines fit {first} and {second}, so neither order can be "
                "trusted. Give each item its own lines, under its name.",
            )
    return checked


def _mapped_matches(materials: Sequence[Material], file: LineFile) -> dict[Material, Match]:
    """Give each item of a list the lines under its whole name or code, and no others."""
    index, items = _Index(file.names), frozenset(plain_name(each.item) for each in materials)
    matches = {}
    for material in materials:
        exact, respelt = index.exactly(material.item), index.whole(material.item, items)
        if exact and (others := [each for each in respelt if each not in exact]):
            text = f"The lines of {_listed(others)} were not counted: that is another spelling."
            matches[material] = Match(exact, [doubtful(text)])
        elif exact:
            matches[material] = Match(exact)
        elif respelt:
            notices = file_notices([f"The lines are those of {_listed(respelt)}."])
            matches[material] = Match(respelt, notices)
        else:
            matches[material] = Match()
    # There may be nothing on order, but a file of stock or demand is there for its lines.
    if any(file.names) and not any(match.names for match in matches.values()):
        cause = (
            f"No line is for an item of the list: the lines are for {_listed(file.names)}. Check "
            "that the mapping's column for item has the list's names or codes."
        )
        if file.kind is not FileKind.OPEN_ORDERS:
            raise ForwardbuyError(cause)
        file.notices.append(doubtful(cause))
    return _without_shared(_with_near_names(matches, index))


def match_items(
    materials: Sequence[Material], file: LineFile, other_series: Iterable[str]
) -> dict[Material, Match]:
    """Return each item's lines, by the distinct names that the file's lines bear.

    An item takes the lines under its whole name or code. Unless a list's file is mapped, it may
    take those under its series' name instead. A part of a name is then enough for demand, where
    months or items run across as in a planner's sheet, or where nothing in the file has a whole
    name of an item.
    """
    if file.is_mapped and any(material.item for material in materials):
        return _mapped_matches(materials, file)
    names, is_across = file.names, file.is_across
    are_deliveries = file.kind in (FileKind.OPEN_ORDERS, FileKind.STOCK)
    if not any(names):
        matches = dict.fromkeys(materials, Match(names))
        return _without_shared(matches) if are_deliveries else matches
    index = _Index(names)
    items = frozenset(plain_name(material.item) for material in materials)

    def by_series(material: Material, taken: set[Names]) -> Match:
        found = (index.whole(name) for name in material.series)
        free = [each for each in next(filter(None, found), []) if each not in taken]
        if taken:  # The file has the list's codes, so a line with another code is another item's.
            free = [each for each in free if len(each) == 1 and len(_spellings(each[0])) == 1]
        if not (free and material.item):
            return Match(free)
        notice = f"The lines are those of {_listed(free)}, by the name of the item's prices."
        have_codes = any(len(each) > 1 for each in free)
        return Match(free, [doubtful(notice)] if have_codes else file_notices([notice]))

    matches = {material: Match(index.whole(material.item, items)) for material in materials}
    _first_found(matches, by_series)
    if is_across or not (are_deliveries and any(match.names for match in matches.values())):
        _first_found(matches, lambda material, taken: _loose_match(material, index, taken))
    if any(match.names or match.fault for match in matches.values()):
        matches = _with_near_names(matches, index)
        return _without_shared(matches) if are_deliveries else matches
    # A file of one material, given for one item, may call it by any name but another series'.
    is_list = any(material.item for material in materials)
    is_of_one = len({plain_name(each[0]) for each in names if each}) == 1 and not is_list
    if is_of_one and not any(map(index.with_words, other_series)):
        notice = f"The lines are those of {_listed(names)}, the only item in the file."
        return dict.fromkeys(materials, Match(list(filter(None, names)), [doubtful(notice)]))
    raise ForwardbuyError(
        f"No line is for {'an item of the list' if is_list else 'this item'}: the lines "
        f"are for {_listed(names)}. Give items the whole names or codes that their lines have, or "
        "say which column holds those with --column item=HEADING. If every line is for this, give "
        "the column that was taken as --column ignore=HEADING."
    )


def _with_near_names(matches: dict[Material, Match], index: _Index) -> dict[Material, Match]:
    """Name the lines that no item takes, though they have all the words of an item's name."""
    taken, noted = {each for match in matches.values() for each in match.names}, dict(matches)
    for material, match in matches.items():
        name = material.item or "".join(material.series[:1])
        slips = [each for each in index.with_letters(name) if each not in taken]
        if near := slips + [each for each in index.with_words(name) if each not in taken]:
            text = f"The lines of {_listed(near)} were not counted: that is not the whole name."
            is_slip = slips or any(_words(other) == _words(name) for each in near for other in each)
            notices = file_notices([text]) if match.names and not is_slip else [doubtful(text)]
            noted[material] = replace(match, notices=[*match.notices, *notices])
    return noted
