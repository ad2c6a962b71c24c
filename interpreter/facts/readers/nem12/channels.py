"""Which of the meters and channels in NEM12 files are read, and what is said of the others."""

import re
from collections.abc import Iterable, Iterator

from ....language.diagnostics import Diagnostic, capped, did_you_mean, warning
from ...base.sources_file import SourcesFile
from ...values.cell_parsers import name_key
from .records import SIGNS, TO_MWH, Channel, Faults

_SKIP = "skip"


class ChannelChoice:
    """`names` says what each NMI that is read belongs to."""

    def __init__(self, settings: SourcesFile, seconds: int, faults: Faults) -> None:
        self._settings, self._seconds, self._faults = settings, seconds, faults
        self._mapped = {nmi.upper(): node.text() for nmi, node in settings.mapping("meters").items()}
        # A name that is spelt in two ways still has one set of meters to add up.
        spellings = {name_key(name): name for name in reversed(self._mapped.values())}
        self.names = {nmi: spellings[name_key(name)] for nmi, name in self._mapped.items() if name != _SKIP}
        self._node = node = settings.fields.get("channels")
        lists = {} if node is None else node.content if isinstance(node.content, dict) else {"": node}
        self._chosen = {
            nmi.upper(): {item.text().upper() for item in each.items()} for nmi, each in lists.items()
        }
        for nmi, each in lists.items():
            if nmi and nmi.upper() not in self._mapped:
                raise each.error(f"the NMI {nmi} is not under `meters`", did_you_mean(nmi, self._mapped))
        self._present: dict[str, dict[str, Channel]] = {}

    def is_chosen(self, nmi: str, suffix: str) -> bool:
        chosen = self._chosen.get(nmi) or self._chosen.get("")
        return not chosen or suffix in chosen

    def is_wanted(self, channel: Channel) -> bool:
        """Notes the channel, and any fault in it."""
        nmi, suffix, place = channel.nmi, channel.suffix, channel.place
        self._present.setdefault(nmi, {}).setdefault(suffix, channel)
        if nmi not in self.names or not self.is_chosen(nmi, suffix) or suffix[:1] not in SIGNS:
            return False
        if channel.unit.lower() not in TO_MWH:
            self._faults.add(
                f"the channel {suffix} of {nmi} is in {channel.unit!r}, not Wh, kWh or MWh", place
            )
        elif not re.fullmatch("[1-9][0-9]{0,3}", channel.minutes) or self._seconds % channel.seconds:
            self._faults.add(
                f"readings of {channel.minutes!r} minutes do not add up to {self._seconds // 60}", place
            )
        else:
            return True
        return False

    def require_readable(self) -> None:
        """Once every file has been read, so that a hint can keep all of a meter's channels."""
        for nmi, channels in self._present.items():
            place = next(iter(channels.values())).place
            if nmi not in self._mapped:
                hint = self._settings.hint("", f"meters: {{{nmi}: NAME}}", f"meters: {{{nmi}: {_SKIP}}}")
                self._faults.add(f"the NMI {nmi} is not mapped to a name", place, hint=hint)
            elif nmi in self.names and not self.read(nmi):
                held = f"{nmi} has only {_listed(channels)}"
                if any(suffix[:1] in SIGNS for suffix in channels):
                    message = f"{held}, and `channels` chooses no E or B among them"
                    hint = self.choosing(nmi, self._signed(nmi))
                else:
                    message = f"{held}, and no E or B channel to read"
                    hint = (
                        "ask the meter data provider for the channels of energy consumed (E) and sent out (B)"
                    )
                if any(map(self.read, self.names)):
                    message += ", so none of its energy is read"
                    self._faults.warn("meter-without-energy", message, place, hint=hint)
                else:
                    self._faults.add(message, place, hint=hint)
            elif nmi in self.names:
                for suffix, channel in channels.items():
                    if _is_other_energy(channel) and self.is_chosen(nmi, suffix):
                        listed = _listed(self.read(nmi))
                        hint = self.choosing(nmi, self.read(nmi), f"{suffix} only repeats or checks {listed}")
                        self._faults.add(
                            f"the channel {suffix} of {nmi} is energy, but neither E nor B",
                            channel.place,
                            hint=hint,
                        )

    def read(self, nmi: str) -> list[str]:
        return [suffix for suffix in self._signed(nmi) if self.is_chosen(nmi, suffix)]

    def choosing(self, nmi: str, suffixes: Iterable[str], when: str = "", otherwise: str = "") -> str:
        """A hint that leaves every other meter's channels as they are."""
        return self._settings.hint(
            otherwise, f"channels: {{{nmi}: [{', '.join(sorted(suffixes))}]}}", when=when
        )

    def doubts(self) -> Iterator[Diagnostic]:
        unread = [
            self._present[nmi][suffix]
            for nmi in self.names
            for suffix in self._signed(nmi)
            if not self.is_chosen(nmi, suffix)
        ]
        if unread:
            yield warning(
                f"`channels` leaves out the energy in {_listed(map(str, unread))}",
                unread[0].place,
                code="unread-channels",
                hint=self._settings.hint(
                    "add each to `channels`", "acknowledge: [unread-channels]", when="that is meant"
                ),
            )
        for nmi, chosen in self._chosen.items():
            read = {suffix for each in ([nmi] if nmi else self.names) for suffix in self.read(each)}
            if self._node and (absent := sorted(chosen - read)) and (not nmi or nmi in self.names):
                yield warning(
                    f"`channels` chooses {_listed(absent)}, "
                    f"but the files have no such E or B channel for {nmi or 'any meter'}",
                    self._node.key_place,
                    code="absent-channels",
                    hint="add the file that holds it, or take it out of `channels`",
                )

    def remarks(self) -> Iterator[str]:
        if skipped := [nmi for nmi in self._present if nmi not in self.names]:
            yield f"These meters are skipped: {_listed(skipped)}."
        if absent := [nmi for nmi in self.names if nmi not in self._present]:
            yield f"These meters are under `meters`, but in no file: {_listed(absent)}."
        unread = [
            f"{channel} ({channel.unit})"
            for nmi in self.names
            for suffix, channel in self._present.get(nmi, {}).items()
            if suffix not in self.read(nmi)
        ]
        if unread:
            yield f"These channels are not read: {_listed(unread)}."

    def _signed(self, nmi: str) -> list[str]:
        return [suffix for suffix in self._present.get(nmi, ()) if suffix[:1] in SIGNS]


def _is_other_energy(channel: Channel) -> bool:
    return channel.suffix[:1] not in SIGNS and channel.unit.lower() in TO_MWH


def _listed(items: Iterable[str]) -> str:
    return ", ".join(capped(list(items), 10))
