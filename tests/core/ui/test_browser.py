"""The editor in Chromium, by real pointer and key events, against the real command."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import flowcost

expect = pytest.importorskip("playwright.sync_api").expect
EXAMPLE = Path(__file__).parents[3] / "examples/electrolysis/src/flowcost_electrolysis/__init__.py"
PATIENCE = 30_000


class User:
    def __init__(self, page, folder):
        self.page, self.folder = page, folder

    def wait(self):
        self.page.wait_for_selector('body[aria-busy="false"] #inspector[aria-busy="false"]')

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def open(self, name):
        if not self.page.locator("#open-dialog").is_visible():
            self.page.click("#open")
        self.page.fill("#plant-search", name)
        self.keys("Enter")
        if self.page.evaluate("document.title.startsWith('•')"):
            self.page.click("#yes")
        self.wait()

    def at(self, key):
        return self.page.locator(f'[data-key="{key}"]')

    def centre(self, target):
        box = target.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def on_link(self, inlet):
        script = """line => {
            const point = line.getPointAtLength(line.getTotalLength() / 2);
            const {x, y} = point.matrixTransform(line.getScreenCTM());
            return [x, y];
        }"""
        return self.at(f"link {inlet}").locator(".line").evaluate(script)

    def drag(self, start, end):
        mouse = self.page.mouse
        mouse.move(*start)
        mouse.down()
        mouse.move(*end, steps=3)
        mouse.up()
        self.wait()

    def drop(self, kind, point):
        self.page.fill("#search", kind)
        self.drag(self.centre(self.page.locator(f'[data-type="{kind}"]')), point)

    def join(self, outlet, inlet):
        self.drag(self.centre(self.at(f"outlet {outlet}")), self.centre(self.at(f"inlet {inlet}")))

    def select(self, box):
        self.at(f"box {box}").locator(".title").first.click()
        self.wait()

    def enter(self, field, text):
        self.at(field).click()
        self.keys("Control+a")
        self.page.keyboard.type(text)
        self.keys("Enter")
        self.wait()

    def save(self, name):
        self.page.click("#save-as")
        self.page.fill("#answer", name)
        self.keys("Enter")
        expect(self.page.locator("#file")).to_have_text(name, timeout=PATIENCE)
        return self.folder / name

    def card(self):
        return float(self.page.locator(".card b").first.inner_text().replace(",", ""))


@pytest.fixture(scope="module")
def served(tmp_path_factory, browser):
    folder = tmp_path_factory.mktemp("editor")
    command = [sys.executable, "-m", "flowcost", "ui", "--no-browser", "--plugin", str(EXAMPLE)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=folder, **pipes) as server:
        try:
            address = server.stdout.readline().strip()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", address)
            yield address, folder
        finally:
            server.terminate()
        assert "Traceback" not in server.communicate(timeout=30)[1]


@pytest.fixture
def user(served, browser):
    address, folder = served
    page, faults = browser.new_page(viewport={"width": 1280, "height": 720}), []
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda r: "127.0.0.1" in r.url or r.url[:5] == "data:" or faults.append(r))
    page.goto(address)
    own = User(page, folder)
    own.wait()
    yield own
    page.close()
    assert faults == []


def test_capture_is_added_to_a_gas_plant_and_the_command_line_gives_the_same_cost(user, cli):
    user.open("ngcc-f-class")
    before = user.card()
    user.page.click("#pin")
    user.drop("post_combustion_capture", user.on_link("stack.flue_gas"))
    user.page.mouse.click(*user.centre(user.at("inlet post_combustion_capture.steam")))
    lit = user.page.locator(".port.fits").evaluate_all("all => all.map(port => port.dataset.port)")
    assert "outlet power.extraction" in lit
    assert not {"outlet power.flue_gas", "inlet power.drains"} & set(lit)
    user.keys("Escape")
    user.join("power.extraction", "post_combustion_capture.steam")
    user.join("post_combustion_capture.condensate", "power.drains")
    user.page.locator("#messages button", has_text="co2_compressor").click()
    user.wait()
    user.at("co2_compressor.case").select_option("B31B")
    user.wait()
    expect(user.page.locator("#messages")).not_to_contain_text("co2_compressor")
    after = user.card()
    assert 1.3 * before < after < 2 * before
    change = user.page.locator(".card .change").first.inner_text()
    assert float(change) == pytest.approx(after - before, abs=0.07)
    user.page.click("#pin")
    status, out, _ = cli("run", user.save("capture.toml"))
    assert status == 0
    assert re.search(rf"Cost of electricity \(COE\) +{after:.2f}", out)


def test_a_plant_with_a_plugins_unit_is_built_from_an_empty_sheet_by_keys_alone(user):
    user.open("Empty sheet")
    for kind in ("water_supply", "electrolyser", "sink"):
        user.keys("/")
        user.page.keyboard.type(kind)
        user.keys("Enter")
        user.wait()
    for box in ("sink", "water_supply"):
        user.at(f"box {box}").focus()
        user.keys("Tab", "Enter")
        if box == "sink":
            user.keys("Tab")  # past the water, to the hydrogen
        user.keys("Enter")
        user.wait()
    user.page.locator("#messages button", has_text="mass_flow").press("Enter")
    user.wait()
    user.page.keyboard.type("18.015")
    user.keys("Enter")
    user.wait()
    user.at("box sink").focus()
    user.keys("F2")
    user.wait()
    user.page.keyboard.type("pipeline")
    user.keys("Enter")
    user.wait()
    plant = flowcost.load(user.save("own.toml"), plugins=[EXAMPLE])
    assert [*plant.units] == ["water_supply", "electrolyser", "pipeline"]
    assert plant.run()["electrolyser.power"].to("MW").magnitude == pytest.approx(110.88, rel=1e-3)


def test_a_wrong_unit_is_mended_from_its_message_and_a_number_explains_itself(user):
    user.open("ngcc-f-class")
    user.select("gas")
    user.enter("gas.price", "6 MW")
    expect(user.at("box gas")).to_have_class(re.compile("error"))
    user.select("stack")
    user.page.click("#messages button")
    user.wait()
    expect(user.at("gas.price")).to_be_focused()
    expect(user.page.locator(".field .message")).to_contain_text("MW")
    user.enter("gas.price", "6 $/MMBtu")
    expected = flowcost.load("ngcc-f-class").run({"gas.price": "6 $/MMBtu"})["plant.coe"]
    assert user.card() == pytest.approx(expected.magnitude, abs=0.005)
    user.page.locator(".card a").first.click()
    explorer = user.page.frame_locator("#explorer")
    explorer.locator("summary").click()
    explorer.locator('details a[href="#/gas.price"]').click()
    expect(explorer.locator("#detail")).to_contain_text(re.compile(r"ngcc-f-class\.toml:\d+"))
    explorer.locator("#close").click()
    user.page.mouse.click(*user.on_link("stack.flue_gas"))
    user.page.select_option("#units", "us")
    expect(user.page.locator("#inspector")).to_contain_text("°F", timeout=PATIENCE)
    user.page.select_option("#units", "")
    with user.page.expect_download() as download:
        user.page.click("#workbook")
    assert Path(download.value.path()).read_bytes()[:2] == b"PK"


def test_undo_gives_back_the_same_bytes_after_a_reload_and_labels_stay_text(user, root):
    path = Path(shutil.copy(root / "flowsheets/pc.toml", user.folder / "mine.toml"))
    original, label = path.read_bytes(), "<img src=x onerror=alert(1)>"
    user.open("mine.toml")
    names = user.page.locator(".box").evaluate_all("all => all.map(box => box.dataset.box)")
    user.select(names[0])
    user.enter(f"{names[0]}.label", label)
    expect(user.page.locator("#tables")).to_contain_text(label)
    x, y = user.centre(user.at(f"box {names[0]}").locator(".title").first)
    user.drag((x, y), (x - 40, y + 30))
    user.select(names[1])
    user.keys("Delete", "Control+s")
    expect(user.page.locator("#toast")).to_have_text("Saved mine.toml", timeout=PATIENCE)
    assert path.read_bytes() != original
    user.page.reload()
    user.wait()
    assert user.page.locator(".box").count() == len(names) - 1
    assert user.page.locator("img").count() == 0
    user.keys(*["Control+z"] * 3, "Control+s")
    expect(user.page.locator("#toast")).to_have_text("Saved mine.toml", timeout=PATIENCE)
    assert path.read_bytes() == original


def test_a_late_answer_never_replaces_a_newer_one(user):
    user.open("ngcc-f-class")
    user.select("gas")
    held = []
    user.page.route("**/outcome", lambda route: held.append((route, route.fetch())), times=1)
    for price in ("5 $/MMBtu", "9 $/MMBtu"):
        user.at("gas.price").fill(price)
        with user.page.expect_response("**/change"):
            user.keys("Enter")
        while not held:
            user.page.wait_for_timeout(20)
    held[0][0].fulfill(response=held[0][1])
    user.wait()
    expected = flowcost.load("ngcc-f-class").run({"gas.price": "9 $/MMBtu"})["plant.coe"]
    assert user.card() == pytest.approx(expected.magnitude, abs=0.005)


def test_a_study_shows_its_progress_is_cancelled_and_draws_its_plot(user):
    user.open("ngcc-f-class")
    page, state = user.page, user.page.locator("#study-state")
    page.click("#study")
    page.select_option("#kind", "sample")
    page.fill("#samples", "500000000")
    page.click("#run")
    expect(state).to_contain_text("of 500,000,000 cases", timeout=PATIENCE)
    page.click("#cancel")
    expect(state).to_have_text("Cancelled.")
    page.select_option("#kind", "sweep")
    page.get_by_label("Input to vary").fill("gas.price")
    page.click("#run")
    expect(page.frame_locator("#plot").locator("img").first).to_be_visible(timeout=PATIENCE)
