"""Times `flowcost ui` in Chromium, from Enter in a number's field until the new cost is painted."""

import shutil
import statistics
import subprocess
import sys
import tempfile

from playwright.sync_api import sync_playwright

EDITS = 21
PLANTS = "igcc", "igcc-netl-ccs"
IDLE = 'body[aria-busy="false"] #inspector[aria-busy="false"]'
STOPWATCH = """() => {
    window.elapsed = new Promise((resolve) => {
        let start;
        document.addEventListener("keydown", (event) => { start = event.timeStamp; }, {once: true});
        const painted = () => setTimeout(() => resolve(performance.now() - start));
        new MutationObserver(() => requestAnimationFrame(painted))
            .observe(document.getElementById("cards"), {childList: true});
    });
}"""


def milliseconds(page, plant):
    """Return the time of each of some edits to the coal feed, on which every unit depends."""
    command = [sys.executable, "-m", "flowcost", "ui", plant, "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, cwd=folder, **pipes) as server,
    ):
        try:
            page.goto(server.stdout.readline().strip())
            page.wait_for_selector(IDLE)
            page.click('[data-box="coal"] .title')
            return [_edit(page, 450_000 + 1000 * step) for step in range(EDITS)]
        finally:
            server.terminate()


def _edit(page, feed):
    page.wait_for_selector(IDLE)
    before = page.inner_text("#tables")
    page.fill('[data-key="coal.mass_flow"]', f"{feed} lb/h")
    page.evaluate(STOPWATCH)
    page.keyboard.press("Enter")
    elapsed = page.evaluate("window.elapsed")
    assert page.inner_text("#tables") not in ("", before)
    return elapsed


def main():
    print("| Plant | Median | Slowest |\n|---|---|---|")
    with sync_playwright() as playwright:
        program = shutil.which("chromium")
        page = playwright.chromium.launch(
            executable_path=program, args=["--disable-gpu"]
        ).new_page()
        for plant in PLANTS:
            times = milliseconds(page, plant)
            median = statistics.median(times)
            print(f"| `{plant}` | {median:.0f} ms | {max(times):.0f} ms |")


if __name__ == "__main__":
    main()
