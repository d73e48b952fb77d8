"""Reads the three tables, when they are first needed. Their source is `common.BASELINE`.

accounts.csv has each case's bare erected cost (BEC), in thousands of December 2018 dollars. It
leaves out NETL's empty rows and those that repeat an account. NETL prices a gas turbine by the
machine, with an exponent of 0; here those accounts are in proportion to the number of machines.

sizes.csv has each case's reference sizes, and the `usual` names of the value that gives one, beside
its key. A blank is a size that NETL does not give, or that is not in the unit stated.

cases.csv has the rest of a case. `baseline` says where each of its columns is from.
"""

import csv
import functools
from collections.abc import Mapping
from pathlib import Path

from attrs import frozen

from flowcost import api

CASES = ("B11A", "B11B", "B12A", "B12B", "B1A", "B1B", "B4A", "B4B", "B5A", "B5B", "B31A", "B31B")
# A pair of cases by its stem stands for the one that suits the plant: with capture, or without.
PAIRS = tuple(case[:-1] for case in CASES[::2])
FUEL_FEED, MACHINES, PLANT_BEC = "fuel_feed", "gas_turbines", "plant_bec"


@frozen
class Size:
    """A quantity that accounts are scaled on, and its value in one case."""

    label: str
    unit: str
    usual: str
    number: float

    def __str__(self) -> str:
        return f"{self.number:.9g} {self.unit}".strip()

    @property
    def title(self) -> str:
        """Its label, to begin a line with."""
        return self.label[0].upper() + self.label[1:]

    @property
    def reference(self) -> api.Value:
        """Its value in the case."""
        return api.constant(str(self))


@frozen
class Account:
    """One account of one case. `lacks` is NETL's own size, where the fuel feed stands in for it."""

    case: str
    number: str
    name: str
    size: str
    exponent: float
    bec: float
    process_contingency: float
    project_contingency: float
    lacks: str

    @property
    def is_plant(self) -> bool:
        """Whether it is among those that the site and the buildings are scaled on."""
        return int(self.number.split(".")[0]) <= 12

    @property
    def key(self) -> str:
        """Its key in the library, which is also the category of its cost line."""
        return f"{self.case}-{self.number}"


@frozen
class Case:
    """One of NETL's plants. Those with capture end in B."""

    name: str
    technology: str
    title: str
    heat_rate: float
    co2_per_fuel: float
    operators: float
    consumables: float
    sizes: Mapping[str, Size]
    accounts: Mapping[str, Account]

    @property
    def captures(self) -> bool:
        """Whether it captures CO2."""
        return self.name.endswith("B")


@frozen
class Technology:
    """What NETL's cases of one kind share. The first three are in percent."""

    engineering: float
    maintenance: float
    maintenance_labour: float
    building_years: int
    as_spent: float
    fuel_stock_days: int
    acres: int


TECHNOLOGIES = {
    "PC": Technology(17.5, 1.6, 40, 5, 1.154, 60, 300),
    "IGCC": Technology(15, 3.0, 35, 5, 1.154, 60, 300),
    "NGCC": Technology(20, 1.9, 40, 3, 1.093, 0, 100),
}


@functools.cache
def _rows(table: str) -> list[dict[str, str]]:
    text = (Path(__file__).parent / f"{table}.csv").read_text("utf-8")
    return [*csv.DictReader(text.splitlines())]


def _account(case: str, row: Mapping[str, str], sizes: Mapping[str, Size]) -> Account:
    # B1A's 3.1, 3.3, 3.5, 4.3.b and 8.4 lack their size; the NGCC's 11.8 has it in a wrong unit.
    size, lacks = (row["size"], "") if row["size"] in sizes else (FUEL_FEED, row["size"])
    numbers = (float(row[column]) for column in ("exponent", case, "process_pct", "project_pct"))
    exponent, bec, process, project = numbers
    return Account(case, row["account"], row["name"], size, exponent, bec, process, project, lacks)


@functools.cache
def case_of(name: str) -> Case:
    """Return one of `CASES`."""
    row = next(row for row in _rows("cases") if row["case"] == name)
    sizes = {
        each["size"]: Size(each["label"], each["unit"], each["usual"], float(each[name]))
        for each in _rows("sizes")
        if each[name]
    }
    return Case(
        name,
        row["technology"],
        row["title"],
        float(row["heat_rate_btu_kwh"]),
        float(row["co2_per_fuel"]),
        float(row["operators"]),
        float(row["consumables_usd_mwh"]),
        sizes,
        {each["account"]: _account(name, each, sizes) for each in _rows("accounts") if each[name]},
    )


def account_of(key: str) -> Account | None:
    """Return the account that has a key, if any does."""
    case, _, number = key.partition("-")
    return case_of(case).accounts.get(number) if case in CASES else None
