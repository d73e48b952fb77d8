import functools
from pathlib import Path
from types import SimpleNamespace

import pytest

import flowcost
from flowcost import api

plugin = api.Plugin("toys", version="1.2")
CATALOGUE = api.Source("Registry", "A catalogue, 2020")
# The width of the text on A4 paper, in pixels.
PORTRAIT, LANDSCAPE = 688, 1016
PORTS = {f"p{number}": api.Port(api.Material, True) for number in range(8)}


@plugin.unit("toy_junction", inlets=PORTS, outlets=PORTS)
class Junction:
    """Sends a fixed stream from each of its first outlets, so that any graph can be built."""

    ports = api.text("0")

    def performance(self, sheet):
        for number in range(int(self.ports)):
            flows = {"N2": "7900 kmol/h", "O2": "2000 kmol/h", "Ar": "100 kmol/h"}
            sheet.outlet(f"p{number}", api.Material(flows, "687 degC", "1.05 bar"))


@plugin.unit("toy_shed", accounting="none")
class Shed:
    """Costs rent × area × floors a year, and has inputs of each kind of source."""

    area = api.parameter("m**2", 100, source=api.assumed("a guess"), valid=(10, 500))
    rent = api.parameter("$/m**2/yr", 10, source=api.calibrated("from one lease"))
    floors = api.parameter("", 2, source=api.assumed("as built"), whole=True)
    occupied = api.parameter("%", 95, source=api.assumed("nearly full"))
    surcharge = api.parameter("%", 0, source=api.assumed("none so far"))
    warmth = api.parameter("degF", 68, source=api.assumed("comfort"))
    height = api.parameter("m", 3, source=api.assumed("changes no cost"))
    unused = api.parameter("m", 3, source=api.assumed("nothing reads it"))
    roof = api.choice(["tin", "slate"], "tin", source=api.assumed("the cheaper"))
    insurance = api.parameter("$/yr", 100)

    def cost(self, sheet):
        let = self.area * self.floors * self.occupied
        sheet.fixed_cost("lease", self.rent * let * (1 + self.surcharge), source=CATALOGUE)
        sheet.fixed_cost("heating", self.warmth.number("degF").times("USD_2020/yr"))
        sheet.fixed_cost("cover", self.insurance)
        sheet.schedule("Bills", {"Lease": {"A year": sheet["lease"]}})
        sheet.value("volume", self.area * self.height, "m**3", source=api.assumed("a plain box"))


plugin.group(
    "toy_pair",
    "Two junctions in a row.",
    units={
        "first": {"type": "toy_junction", "ports": "1"},
        "second": {"type": "toy_junction", "inlets": {"p0": "first.p0"}},
    },
)


@pytest.fixture(scope="session")
def toy_plant():
    """Return a function that makes an empty flowsheet with the toy units at hand."""
    return lambda title="Toys": flowcost.Flowsheet(title, basis="USD_2020", plugins=[plugin])


@pytest.fixture
def shed(toy_plant):
    return toy_plant().add("shed", "toy_shed")


@pytest.fixture(scope="session")
def network(toy_plant):
    """Return a function that makes a flowsheet of (from, to) names. To None leaves the plant."""

    def build(edges):
        plant = toy_plant()
        for name in dict.fromkeys(name for edge in edges for name in edge if name):
            plant.add(name, "toy_junction", ports=str(sum(a == name for a, _ in edges)))
        for index, (source, target) in enumerate(edges):
            outlet = sum(a == source for a, _ in edges[:index])
            inlet = sum(b == target for _, b in edges[:index])
            if target:
                plant.connect(f"{source}.p{outlet}", f"{target}.p{inlet}")
        return plant

    return build


@pytest.fixture(scope="module")
def tab(browser):
    """One browser tab for a module's tests, and a list of all that should never happen in it."""
    page, faults = browser.new_page(viewport={"width": 1280, "height": 900}), []
    page.set_default_timeout(20_000)
    page.on("console", lambda message: faults.append(f"console: {message.text}"))
    page.on("pageerror", lambda error: faults.append(f"script: {error}"))
    page.on("request", functools.partial(note_request, faults))
    return SimpleNamespace(page=page, faults=faults)


def note_request(faults, request):
    is_the_page = request.is_navigation_request() and request.url.startswith("file:")
    if not is_the_page and not request.url.startswith("data:"):
        faults.append(f"request: {request.url}")


@pytest.fixture
def visit(tab, tmp_path):
    """Return a function that saves a result or a study as a page, and opens that file."""

    def open_page(subject, address=""):
        path = tmp_path / f"page{len([*tmp_path.iterdir()])}.html"
        if isinstance(subject, str):
            path.write_text(subject, "utf-8")
        else:
            subject.save(path)
        tab.page.goto(path.as_uri() + address)
        return tab.page

    tab.faults.clear()
    yield open_page
    assert tab.faults == []


@pytest.fixture(scope="session")
def faults_of():
    """Return a function that lists what overlaps or is cut off, on the screen and on paper."""
    script = (Path(__file__).parent / "faults.js").read_text("utf-8")

    def find(page):
        faults, size = page.evaluate(script), page.viewport_size
        page.emulate_media(media="print")
        is_across = page.locator("section > .broad").count()
        page.set_viewport_size({**size, "width": LANDSCAPE if is_across else PORTRAIT})
        faults += [f"in print, {fault}" for fault in page.evaluate(script)]
        page.emulate_media(media="screen")
        page.set_viewport_size(size)
        return faults

    return find
