"""Parquet as pyarrow and pandas write it, checked against what pyarrow reads back."""

import datetime as dt
import io
from decimal import Decimal
from fractions import Fraction

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from meter_files import opened, readings
from wemrules import WemrulesError
from wemrules.facts.base.sources_file import SourcesFile
from wemrules.facts.headers.headings import Headings, Wanted
from wemrules.facts.readers.parquet import ParquetFile
from wemrules.facts.readers.partitions import partition_files
from wemrules.facts.readers.unpacking import File

EIGHT, MIDNIGHT = "2011-10-02 08:00", dt.datetime(2011, 10, 2, tzinfo=dt.UTC)


def written(table, **options):
    file = io.BytesIO()
    pq.write_table(pa.Table.from_pandas(table) if isinstance(table, pd.DataFrame) else table, file, **options)
    return file.getvalue()


def meter(time, energy=(2,), **more):
    return pa.table({"facility": ["MILL"], "trading_interval": time, "metered_mwh": energy, **more})


def cells(tmp_path, data, name="a.parquet"):
    (tmp_path / "a.parquet").write_bytes(data)
    part = ParquetFile(File(tmp_path / "a.parquet", name), Headings(Wanted(), SourcesFile()))
    return dict(zip(part.headings, part.sample(), strict=True))


@pytest.mark.parametrize(
    "zone", ["UTC", "+09:30", "-03:30", "+05:45", "+10:00", "Australia/Darwin", "No/Such"]
)
@pytest.mark.parametrize("options", [{}, {"store_schema": False}, {"use_deprecated_int96_timestamps": True}])
def test_a_time_is_the_same_instant_in_any_zone(tmp_path, capfd, zone, options):
    time = pa.array([MIDNIGHT], pa.timestamp("ms", "UTC")).cast(pa.timestamp("ms", zone))
    data = written(meter(time, other=time), **options)
    assert readings(opened(tmp_path, {"meter.parquet": data})) == {EIGHT: 2}
    assert not capfd.readouterr().err


@pytest.mark.parametrize(("unit", "logical"), [("ms", b"\x1c"), ("us", b"\x2c")])
def test_a_converted_type_alone_is_utc(tmp_path, unit, logical):
    data = written(meter(pa.array([MIDNIGHT], pa.timestamp(unit, "UTC"))), store_schema=False)
    older = data.replace(b"\x4c\x8c\x11\x1c" + logical + b"\0\0\0\0", b"")
    size = int.from_bytes(data[-8:-4], "little") - (len(data) - len(older))
    older = older[:-8] + size.to_bytes(4, "little") + b"PAR1"
    assert older != data
    assert (
        pq.read_table(io.BytesIO(older))["trading_interval"].cast(pa.timestamp(unit, "UTC"))[0].as_py()
        == MIDNIGHT
    )
    assert readings(opened(tmp_path, {"meter.parquet": older})) == {EIGHT: 2}


@pytest.mark.parametrize("unit", ["ms", "us", "ns"])
def test_a_time_that_is_marked_as_local_is_not_shifted(tmp_path, unit):
    data = written(meter(pa.array([dt.datetime(2011, 10, 2, 8)], pa.timestamp(unit))))
    assert readings(opened(tmp_path, {"meter.parquet": data})) == {EIGHT: 2}


@pytest.mark.parametrize("frequency", ["s", "30min", "h", "D", "M", "Q-DEC", "Q-SEP", "Y-SEP", "Y-DEC"])
def test_a_period_is_its_start(tmp_path, frequency):
    periods = pd.to_datetime([EIGHT, "1969-02-03 04:30", None]).to_period(frequency)
    read = cells(tmp_path, written(pd.DataFrame({"a": periods})))["a"]
    assert list(map(pd.Timestamp, read)) == list(periods[:2].start_time)


def test_the_other_types_of_pandas(tmp_path):
    frame = pd.DataFrame(
        {
            "category": pd.Categorical(["B", "A"]),
            "nullable": pd.array([2**60 + 1, None], "Int64"),
            "flag": pd.array([None, True], "boolean"),
            "decimal": [Decimal("0.10"), Decimal("-1.25")],
            "duration": pd.to_timedelta(["8h", None]),
            "bytes": [b"MILL", None],
        },
        index=pd.RangeIndex(3, 7, 2, name="number"),
    )
    assert cells(tmp_path, written(frame)) == {
        "category": ["B", "A"],
        "nullable": [str(2**60 + 1)],
        "flag": ["true"],
        "decimal": ["0.10", "-1.25"],
        "duration": ["8:00:00"],
        "bytes": ["MILL"],
        "number": ["3", "5"],
    }


def test_keys_may_be_an_index(tmp_path):
    frame = meter([EIGHT], [Decimal("1.25")]).to_pandas()
    frame["trading_interval"] = pd.PeriodIndex([EIGHT], freq="30min")
    data = written(frame.set_index(["facility", "trading_interval"]))
    assert readings(opened(tmp_path, {"meter.parquet": data})) == {EIGHT: Fraction(5, 4)}


@pytest.mark.parametrize(
    ("energy", "words"),
    [
        (pa.array([dt.timedelta(hours=2)]), "not a number"),
        (pa.array([Decimal(2)], pa.decimal256(50, 2)), "limit of 38 digits"),
    ],
)
def test_what_is_not_read_is_not_called_damaged(tmp_path, energy, words):
    with pytest.raises(WemrulesError, match=words):
        readings(opened(tmp_path, {"meter.parquet": written(meter([EIGHT], energy))}))


@pytest.mark.parametrize("type_", [pa.timestamp("us"), pa.timestamp("ms", "UTC"), pa.duration("ms")])
def test_an_infinite_time_is_no_panic(tmp_path, capfd, type_):
    read = cells(tmp_path, written(pa.table({"a": pa.array([2**63 - 1, 0], type_)})))["a"]
    assert ["limit" in text for text in read] == [True, False]
    assert not capfd.readouterr().err


def test_partitions_give_their_columns(tmp_path):
    table = pa.table({"site": ["A/B = C", None], "year": [2011, 2012], "value": [1, 2]})
    pq.write_to_dataset(table, folder := tmp_path / "set", ["site", "year"])
    (folder / "_SUCCESS").touch()
    assert [cells(tmp_path, file.read_bytes(), str(file)) for file in partition_files(folder)] == [
        {"value": ["1"], "site": ["A/B = C"], "year": ["2011"]},
        {"value": ["2"], "site": [], "year": ["2012"]},
    ]
    (folder / "more.csv").touch()
    assert not partition_files(folder)


def test_a_partition_must_agree_with_its_rows(tmp_path):
    with pytest.raises(WemrulesError, match="whose facility is not ROOF"):
        cells(tmp_path, written(meter([EIGHT])), "meter/facility=ROOF/a.parquet")
