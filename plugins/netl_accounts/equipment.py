"""Some of a case's accounts, as the cost of one unit."""

from collections.abc import Sequence

from attrs import evolve

from flowcost import api
from flowcost.plugins.netl_accounts.common import BASELINE, METHOD, plugin
from flowcost.plugins.netl_accounts.scaling import Scaled
from flowcost.plugins.netl_accounts.sizes import BEC, Sizer, names_in
from flowcost.plugins.netl_accounts.tables import CASES, MACHINES, PAIRS, Account, Case, case_of
from flowcost.plugins.sizing import inlets_of
from flowcost.plugins.sources import DEFINITION

_INCLUDED = api.PlantQuantity(
    "units_included", "", "Units that are priced with another", headline=False
)
_CO2_COMPRESSOR, _CAPTURE = "5.4", "5.1"
_PURITY = 0.9  # by mole; assumed


def _under(case: Case, number: str) -> list[Account]:
    """Return an account, or all its parts: 5.1 is 5.1.a and 5.1.b, but not 5.12."""
    return [each for each in case.accounts.values() if f"{each.number}.".startswith(f"{number}.")]


def _chosen(sheet: api.Sheet, case: Case, numbers: str, why: str) -> list[Account]:
    """Return each account of a list like "5.1, 6" once, in NETL's order."""
    chosen: set[Account] = set()
    for number in numbers.replace(",", " ").split() or [""]:
        if not (found := _under(case, number)):
            others = ", ".join(name for name in CASES if _under(case_of(name), number))
            search = f"'flowcost list netl_accounts {case.name}' lists them."
            fix = f"Choose a case that has it: {others}." if others else search
            sheet.refuse(f"case {case.name}{why} has no account '{number}'. {fix}")
        chosen.update(found)
    return [each for each in case.accounts.values() if each in chosen]


def _check_capture(sheet: api.Sheet, case: Case, accounts: Sequence[Account]) -> None:
    """Warn of a plant with capture that is scaled from a case without, unless the two agree."""
    if case.captures or not sheet.has(api.plant.CO2_CAPTURED):
        return
    twin = case_of(f"{case.name[:-1]}B")
    if any(evolve(a, case=twin.name) != twin.accounts.get(a.number) for a in accounts):
        message = (
            f"the plant captures CO2, and NETL does not scale such a plant from case {case.name}, "
            f'which has no capture. Set case = "{twin.name}".'
        )
        sheet.warn(sheet.lookup(api.plant.CO2_CAPTURED) > 0, message)


def _check_service(sheet: api.Sheet, unit: object, accounts: Sequence[Account]) -> None:
    """Warn of a CO2 compressor on another gas, and of parts that are paid twice or not at all."""
    inlets = inlets_of(unit).values()
    numbers = {account.number.rstrip(".ab") for account in accounts}
    if _CO2_COMPRESSOR in numbers and _CAPTURE not in numbers:
        message = (
            f"account {_CO2_COMPRESSOR} prices the compression and drying of CO2, and its gas is "
            "only {share} CO2. Give it another cost_model."
        )
        if gases := [each for each in inlets if isinstance(each, api.Material)]:
            co2 = api.total(gas.flow("CO2") for gas in gases)
            share = co2 / api.total(gas.molar_flow for gas in gases)
            share = sheet.value("co2_share", share, "%", "CO2 by mole", source=DEFINITION)
            sheet.warn(share < _PURITY, message, share=share)
    if _CAPTURE in numbers and "product_pressure" in sheet and _CO2_COMPRESSOR not in numbers:
        message = (
            f"it also compresses its CO2, which account {_CAPTURE} leaves unpaid. "
            f'Set accounts = "{_CAPTURE}, {_CO2_COMPRESSOR}".'
        )
        sheet.warn(sheet["product_pressure"] > 0, message)
    if _CAPTURE in numbers and sheet.type == "amine_absorber":
        message = (
            f"account {_CAPTURE} is the whole capture plant, so its cooler and its stripper are "
            f'priced again. Give both cost_model = "included" and included_in = "{sheet.name}".'
        )
        sheet.warn(sheet.lookup(_INCLUDED, default=0) < 2, message)
    has_shaft_load = any(isinstance(each, api.Power) for each in inlets)
    if has_shaft_load and any(account.size == MACHINES for account in accounts):
        message = (
            "NETL's gas turbine includes its air compressor and its combustor, which are priced "
            f'again. Give both cost_model = "included" and included_in = "{sheet.name}".'
        )
        sheet.warn(sheet.lookup(_INCLUDED, default=0) < 2, message)


class Accounts(Scaled):
    """The accounts that a user chooses, at the sizes that the user gives or names."""

    case = api.choice(
        (*CASES, *PAIRS), label="NETL's case; with no A or B, it is B if the plant captures CO2"
    )
    accounts = api.text(label="Accounts, like '5.4' or '5.1, 5.4'; '6' is all of 6.x")
    size = api.table(None, label="Size", limits=api.POSITIVE)  # type: ignore[arg-type]
    sized_by = api.text("", "The value that gives the size, or 'SIZE=NAME, SIZE=NAME'")

    def book(self, sheet: api.Sheet, unit: object) -> None:
        """Book the accounts as the equipment of `unit`."""
        ending = "" if self.case in CASES else "AB"[sheet.has(api.plant.CO2_CAPTURED)]
        case = case_of(self.case + ending)
        kind = "with" if case.captures else "without"
        why = f", which {self.case} means in a plant {kind} capture,"
        accounts = _chosen(sheet, case, self.accounts, why * bool(ending))
        keys = [*dict.fromkeys(account.size for account in accounts)]
        sizer = Sizer(sheet, unit, case, self.size, names_in(sheet, self.sized_by, self.size, keys))
        lines = self.book_accounts(sheet, case, accounts, sizer.sizes(keys, self.trains))
        sheet.tally(BEC, api.total(x for x, a in zip(lines, accounts, strict=True) if a.is_plant))
        _check_capture(sheet, case, accounts)
        _check_service(sheet, unit, accounts)


@plugin.cost_model("netl_accounts", source=BASELINE, accounting=METHOD, capital_only=True)
class AccountsModel(Accounts):
    """Prices a unit's equipment by accounts of one of NETL's baseline plants, scaled to its size.

    Search the accounts with `flowcost list netl_accounts WORD`.
    """

    unit: object

    def cost(self, sheet: api.Sheet) -> None:
        self.book(sheet, self.unit)


@plugin.unit("netl_equipment", source=BASELINE, accounting=METHOD)
class Equipment(Accounts):
    """Accounts of one of NETL's baseline plants that no unit stands for, such as cooling towers.

    It has no streams and no load.
    """

    def cost(self, sheet: api.Sheet) -> None:
        self.book(sheet, self)


@plugin.cost_model("included", source=DEFINITION, capital_only=True)
class Included:
    """Says that a unit's equipment is in the price of another unit. It keeps its running costs."""

    included_in = api.text(label="The unit whose price includes this one")

    def cost(self, sheet: api.Sheet) -> None:
        name = self.included_in.replace("{", "{{").replace("}", "}}")
        message = (
            f"it is included in '{name}', but no unit of that name has an equipment cost. "
            "Set included_in to one that has."
        )
        sheet.require(sheet.lookup(f"{self.included_in}.pfc", "$", default=0) > 0, message)
        sheet.capital("included", sheet.convert(0, "$"), f"Included in {self.included_in}")
        sheet.tally(_INCLUDED, 1)
