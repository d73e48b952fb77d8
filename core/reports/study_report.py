"""What any study reports, as plain data. The reports turn it into text, files and pictures."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from attrs import frozen

from flowcost.reports.tables import Table

if TYPE_CHECKING:
    from flowcost.reports.charts import Chart


@frozen(eq=False)
class StudyReport:
    """A study's report. Every format shows the `notes`, which are sentences, and the `tables`.

    `data` has a row for each case, however long or wide. It is what CSV and DataFrames hold (or
    else the first table is), and is added to workbooks and, if `data_in_json`, to JSON. A terminal
    gets only the first rows of a long table, unless the report `prints_whole`.
    """

    kind: str
    title: str
    notes: Sequence[str] = ()
    tables: Sequence[Table] = ()
    charts: Sequence["Chart"] = ()
    data: Table | None = None
    data_in_json: bool = True
    prints_whole: bool = False

    @property
    def main_table(self) -> Table:
        """The table for a format that holds only one."""
        return self.tables[0] if self.data is None else self.data
