"""The specific costs with which Sargent & Lundy's worksheets end."""

from flowcost import api


def retrofit_factor(report: api.Source) -> api.Value:
    """Declare a unit's retrofit factor.

    Parameters
    ----------
    report : Source
        The report whose Table 1 gives it.

    Returns
    -------
    Value
        A parameter that is 1 by default, to assign in the class body.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> from flowcost.plugins.emissions import worksheet
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     retrofit = worksheet.retrofit_factor(api.Source("Our report"))
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.retrofit']:,.0f}")
    1
    """
    label = "Retrofit factor; an average site has 1"
    usual = api.Range(0.5, 2.5, source=api.assumed("the report gives no range"))
    return api.parameter(
        "", 1, label, source=report["Table 1"], valid=usual, limits=api.POSITIVE, symbol="B"
    )


def _annual_parts(sheet: api.Sheet) -> dict[str, tuple[str, api.Value]]:
    return {
        "capital": ("Capital", sheet["capital_charge"]),
        "fom": ("Fixed O&M", sheet["fom"]),
        "vom": ("Variable O&M", sheet["priced_vom"]),
        "cost": ("Total cost", sheet["annual_cost"]),
    }


def per_output(sheet: api.Sheet, size: api.Value) -> None:
    """Name a unit's costs per kW and per MWh of the host's gross output before the retrofit.

    Call it from `results`, after `controls.annual_cost`.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    size : Value
        The host's gross power.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins.emissions import worksheet
    >>> from flowcost.plugins.emissions import controls
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", accounting="none")
    ... class Demo:
    ...     def cost(self, sheet):
    ...         sheet.capital("scrubber", "100 MUSD_2021")
    ...     def results(self, sheet):
    ...         controls.annual_cost(sheet)
    ...         worksheet.per_output(sheet, api.constant("500 MW"))
    >>> result = flowcost.Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.tcr_per_kw']:,.0f}")
    200 USD_2021 / kW
    """
    for rung in ("pfc", "tpc", "tcr"):
        label = f"{rung.upper()} per gross kW"
        sheet.value(f"{rung}_per_kw", sheet[rung] / size, "$/kW", label, headline=rung == "tcr")
    sheet.value("fom_per_kw", sheet["fom"] / size, "$/kW/yr", "Fixed O&M per gross kW")
    output = size * sheet.lookup(api.plant.OPERATING_HOURS)
    output = sheet.value("annual_output", output, "MWh/yr", "Gross output before the retrofit")
    for name, (label, annual) in _annual_parts(sheet).items():
        label = f"{label} per gross MWh"
        sheet.value(f"{name}_per_mwh", annual / output, "$/MWh", label, headline=name == "cost")


def per_ton(sheet: api.Sheet, substance: str, removed: api.Value) -> None:
    """Name the tons of a substance that a unit removes in a year, and its costs per ton.

    Call it from `results`, after `controls.annual_cost`. The tons are short tons.

    Parameters
    ----------
    sheet : Sheet
        The unit's sheet.
    substance : str
        Such as "SO2". The values have its name in lower case.
    removed : Value
        The mass flow removed at full load.

    Examples
    --------
    >>> import flowcost
    >>> from flowcost import api
    >>> from flowcost.plugins.emissions import worksheet
    >>> from flowcost.plugins.emissions import controls
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo", accounting="none")
    ... class Demo:
    ...     def cost(self, sheet):
    ...         sheet.variable_cost("lime", "600 USD_2021/h")
    ...     def results(self, sheet):
    ...         controls.annual_cost(sheet)
    ...         worksheet.per_ton(sheet, "SO2", api.constant("2 short_ton/h"))
    >>> result = flowcost.Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['a.cost_per_so2']:,.0f}")
    300 USD_2021 / short_ton
    """
    key, hours = substance.lower(), sheet.lookup(api.plant.OPERATING_HOURS)
    tons = sheet.value(f"annual_{key}", removed * hours, "short_ton/yr", f"{substance} removed")
    for name, (label, annual) in _annual_parts(sheet).items():
        label = f"{label} per {substance} removed"
        headline = name == "cost"
        sheet.value(f"{name}_per_{key}", annual / tons, "$/short_ton", label, headline=headline)
