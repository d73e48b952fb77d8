"""The example notebook runs in a real kernel, and its text agrees with what it computes."""

import nbformat
import pytest
from nbclient import NotebookClient


@pytest.fixture(scope="module")
def stored(root):
    return nbformat.read(root / "examples" / "study.ipynb", as_version=4)


@pytest.fixture(scope="module")
def cells(stored, tmp_path_factory):
    """The cells by id once they have run, and one more that prints the tornado's order."""
    notebook = nbformat.from_dict(stored)
    notebook.cells.append(nbformat.v4.new_code_cell("print(*tornado.swings())", id="order"))
    folder = {"metadata": {"path": str(tmp_path_factory.mktemp("notebook"))}}
    NotebookClient(notebook, timeout=300, resources=folder).execute()
    return {cell.id: cell for cell in notebook.cells}


def printed(cell):
    return " ".join("".join(output.get("text", "") for output in cell.outputs).split())


def test_it_is_stored_without_outputs(stored):
    assert [cell.id for cell in stored.cells if cell.get("outputs")] == []


def test_it_shows_a_diagram_a_tornado_and_a_plot(cells):
    assert "<svg" in cells["plant"].outputs[-1].data["text/html"]
    assert "<img" in cells["tornado"].outputs[-1].data["text/html"]
    assert "image/png" in cells["price"].outputs[-1].data


def test_its_results_are_those_that_its_text_gives(cells):
    for line in ("Capital 11.4", "Added by capture 24.5", "Cost of CO2 avoided 81.4"):
        assert line in printed(cells["cost"])
    first, *_, last = printed(cells["order"]).split()
    assert (first, last) == ("finance.capacity_factor", "ngcc.fuel_price")
    for line in ("P50 102, P90 121", "Failed: 0%", "Outside a valid range: 0%"):
        assert line in printed(cells["price"])
    for price in (81, 102, 121):
        assert f"{price} USD/tonne" in cells["answer"].source
