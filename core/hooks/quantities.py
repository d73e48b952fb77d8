"""Plant-wide quantities, by which plugins that do not know one another meet."""

from attrs import evolve, field, frozen


@frozen
class PlantQuantity:
    """A value of the whole plant, `plant.<name>`, that plugins count into, give or read.

    Declare it once, and import it wherever it is used. The core's own are in `api.plant`.

    Parameters
    ----------
    name : str
        The name after "plant.".
    unit : str
        The unit that it is shown in.
    label : str
        What reports call it.
    headline : bool, default True
        Show it in the summary.
    owner : str, default "plant"
        What its full name starts with.

    Examples
    --------
    >>> from flowcost import Flowsheet, api
    >>> WATER = api.PlantQuantity("evaporation", "tonne/h", "Water evaporated")
    >>> plugin = api.Plugin("demo", api=2)
    >>> @plugin.unit("demo")
    ... class Demo:
    ...     def performance(self, sheet):
    ...         sheet.tally(WATER, "1 kg/s")
    >>> result = Flowsheet(basis="USD_2021", plugins=[plugin]).add("a", "demo").run()
    >>> print(f"{result['plant.evaporation']:,.1f}")
    3.6 tonne / h
    """

    name: str
    unit: str
    label: str
    headline: bool = field(default=True, kw_only=True)
    owner: str = field(default="plant", kw_only=True, repr=False)

    def __str__(self) -> str:
        return f"{self.owner}.{self.name}"

    @property
    def reference(self) -> "PlantQuantity":
        """The same quantity in the reference flowsheet."""
        return evolve(self, owner=f"reference.{self.owner}")
