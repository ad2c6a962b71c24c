"""Makes sure that each day has all its channels, since a sum that lacked one would look like any other."""

from collections.abc import Iterator, Sequence
from itertools import permutations

from ....language.calendar import DAY, as_date, instant_text
from ....language.diagnostics import capped
from ...base.sources_file import SourcesFile
from .channels import ChannelChoice
from .records import Channel, DayRecord, Faults

# The records of one NMI, by date.
Days = dict[int, list[DayRecord]]


class MeterChanges:
    """A meter is replaced if another at its NMI has readings only after its own have ended."""

    def __init__(self, records: Sequence[DayRecord]) -> None:
        meters: dict[str, dict[tuple[str, str], list[DayRecord]]] = {}
        for record in records:
            meters.setdefault(record.channel.nmi, {}).setdefault(_meter(record.channel), []).append(record)
        self._replaced: dict[tuple[str, tuple[str, str]], list[range]] = {}
        self.remarks: dict[str, None] = {}
        for nmi, held in meters.items():
            spans = {meter: _service(each) for meter, each in held.items()} if len(held) > 1 else {}
            ways = {meter: {record.channel.suffix[0] for record in held[meter]} for meter in spans}
            for (old, before), (new, after) in permutations(spans.items(), 2):
                # Both may have a share of the interval in which the change was made.
                latest_end = min(after.start + held[old][0].channel.seconds, after.stop - 1)
                if (
                    before
                    and before.start < after.start
                    and before.stop <= latest_end
                    and ways[old] <= ways[new]
                ):
                    since, until = max(before.stop, after.start), min(before.stop, after.start)
                    self._replaced.setdefault((nmi, old), []).append(range(since, after.stop))
                    self._replaced.setdefault((nmi, new), []).append(range(before.start, until))
                    self.remarks[f"A new meter gives {nmi} from {instant_text(after.start)}."] = None

    def is_replaced(self, channel: Channel, start: int, stop: int) -> bool:
        """Whether another meter was in service in place of this one, from `start` until `stop`."""
        spans = self._replaced.get((channel.nmi, _meter(channel)), ())
        return any(span.start <= start and stop <= span.stop for span in spans)


def check_coverage(
    records: Sequence[DayRecord],
    choice: ChannelChoice,
    changes: MeterChanges,
    settings: SourcesFile,
    faults: Faults,
) -> set[tuple[str, int]]:
    """Adds the faults and doubts. Gives each name and date whose sum is unknown for want of a channel."""
    unknown = set[tuple[str, int]]()
    by_nmi: dict[str, Days] = {}
    for record in records:
        by_nmi.setdefault(record.channel.nmi, {}).setdefault(record.date, []).append(record)
    owned: dict[str, list[str]] = {}
    for nmi, name in choice.names.items():
        owned.setdefault(name, []).append(nmi)
    for nmi, days in by_nmi.items():
        _require_listed(nmi, days, choice, faults)
        gaps = _unlisted_gaps(nmi, days, changes, settings, faults)
        unknown.update((choice.names[nmi], date) for date in gaps)
        _doubt_stale_estimates(days, settings, faults)
        for other in owned[choice.names[nmi]]:
            for date in sorted(days.keys() - by_nmi.get(other, {}).keys()):
                hint = "add its readings, or settle the days with and without it apart"
                message = f"{choice.names[nmi]} has no record of {other} for {as_date(date)}"
                faults.add(message, days[date][0].place, hint=hint)
    return unknown


def _doubt_stale_estimates(days: Days, settings: SourcesFile, faults: Faults) -> None:
    """Estimates are issued for days to come, and are not withdrawn if the meter is then taken out."""
    for old, new in (pair for day in days.values() for pair in permutations(day, 2)):
        if (
            "" < old.updated < new.updated
            and old.channel.suffix[0] == new.channel.suffix[0]
            and old.channel.suffix not in {*new.channel.listed, new.channel.suffix}
            and old.qualities[-1][0] == "E"
            and new.qualities[-1][0] not in "EN"
        ):
            faults.warn(
                "changed-channels",
                f"the estimates of {old} are added to later readings of {new.channel.suffix}, "
                f"whose 200 record does not list {old.channel.suffix}",
                old.place,
                new.place,
                key=str(old.channel),
                hint=settings.hint(
                    "remove the estimates if their meter had been replaced",
                    "acknowledge: [changed-channels]",
                    when="both were in service",
                ),
            )


def _require_listed(nmi: str, days: Days, choice: ChannelChoice, faults: Faults) -> None:
    ever = {record.channel.suffix for day in days.values() for record in day}
    for date, day in days.items():
        held = {record.channel.suffix for record in day}
        for record in day:
            for suffix in sorted(record.channel.listed - held):
                if not choice.is_chosen(nmi, suffix):
                    continue
                # Choosing channels would drop this one's readings on the days that have them.
                hint = "add its readings"
                if suffix not in ever:
                    hint = choice.choosing(nmi, ever, f"no energy passed through {suffix}", hint)
                faults.add(
                    f"{nmi} has no record of its {suffix} for {as_date(date)}", record.place, hint=hint
                )


def _unlisted_gaps(
    nmi: str, days: Days, changes: MeterChanges, settings: SourcesFile, faults: Faults
) -> Iterator[int]:
    """Some writers list only its own channel in each 200 record, so other days must show what is lacking."""
    channels: dict[str, dict[int, Channel]] = {}
    for date, day in sorted(days.items()):
        for record in day:
            channels.setdefault(record.channel.suffix, {})[date] = record.channel
    for suffix, held in channels.items():
        others = [r.channel for date in held for r in days[date] if r.channel.suffix != suffix]
        is_listed = bool(others) and all(suffix in other.listed for other in others)
        first, last, within, outside = min(held), max(held), [], []
        for date in sorted(days.keys() - held.keys()):
            if first < date < last:
                within.append(date)
            elif not is_listed and not changes.is_replaced(
                held[first if date < first else last], date * DAY, date * DAY + 1
            ):
                outside.append(date)
        yield from within
        if within:
            dates = ", ".join(capped([str(as_date(date)) for date in within], 5))
            message = f"{nmi} has no record of its {suffix} for {dates}, so its energy then counts as missing"
            faults.warn("lost-readings", message, days[within[0]][0].place, hint="add its readings")
        if outside:
            faults.warn(
                "changed-channels",
                f"{nmi} has its {suffix} only from {as_date(first)} to {as_date(last)}, "
                f"so on other days, such as {as_date(outside[0])}, it counts as nothing",
                days[outside[0]][0].place,
                hint=settings.hint(
                    "add its readings",
                    "acknowledge: [changed-channels]",
                    when="the channel was added or removed",
                ),
            )


def _meter(channel: Channel) -> tuple[str, str]:
    """Without a serial number, the figure in the suffix tells meters apart."""
    return channel.serial or channel.suffix[1:], channel.minutes


def _service(records: Sequence[DayRecord]) -> range:
    spans = [span for record in records if (span := record.read_span())]
    return range(min(span.start for span in spans), max(span.stop for span in spans)) if spans else range(0)
