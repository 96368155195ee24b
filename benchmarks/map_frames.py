"""How smoothly the map pans and drags with 800 turbines, beside 80, in headless Chromium with no GPU."""

import os
import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.timing import asked_to_be_quick
from tests.browser.workspace import open_scenario, point_at
from tests.stack import SMALL_CASE, Stack

# One pointer move for every frame, as a real mouse gives. Returns the milliseconds between frames.
GESTURE = """async ([x, y, frames]) => {
  const target = document.elementFromPoint(x, y);
  const send = (phase, n) => {
    const at = { clientX: x + 60 * Math.sin(n / 15), clientY: y + n / 4, bubbles: true, buttons: +(phase !== "up") };
    target.dispatchEvent(new PointerEvent("pointer" + phase, { ...at, isPrimary: true }));
    target.dispatchEvent(new MouseEvent("mouse" + phase, at));
  };
  const times = [];
  send("down", 0);
  for (let n = 1; n <= frames; n++) {
    send("move", n);
    times.push(await new Promise(requestAnimationFrame));
  }
  send("up", frames);
  return times.slice(1).map((time, n) => time - times[n]);
}"""


def farm(columns: int, rows: int) -> dict[str, object]:
    turbines = [
        {"x": 500_000 + 560 * (n % columns), "y": 6_200_000 + 560 * (n // columns)} for n in range(columns * rows)
    ]
    named = [{"id": f"T{n + 1}", **turbine} for n, turbine in enumerate(turbines)]
    centre = {"x": 500_000 + 280 * columns, "y": 6_200_000 + 280 * rows}
    return {**SMALL_CASE, "layout": {"turbines": named}, "boundary": {"circle": {**centre, "radius": 420 * columns}}}


def frame_times_ms(page: Page, frames: int) -> dict[str, list[float]]:
    times = {"Drag a turbine, with its yield": page.evaluate(GESTURE, [*point_at(page, "T3"), frames])}
    times["Pan"] = page.evaluate(GESTURE, [900, 120, frames])
    return times


def main() -> None:
    frames = 20 if asked_to_be_quick(__doc__) else 240
    frontend = {name: value for name, value in os.environ.items() if name == "WINDROW_FRONTEND_DIR"}
    with (
        tempfile.TemporaryDirectory() as folder,
        Stack(Path(folder, "data"), **frontend) as stack,
        sync_playwright() as driver,
    ):
        user = stack.new_user()
        browser = driver.chromium.launch(executable_path=shutil.which(os.environ.get("CHROMIUM", "chromium")))
        page = browser.new_page(base_url=stack.origin, viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        page.goto(user.link)
        measured = []
        for case in (farm(10, 8), farm(32, 25)):
            project, scenario = user.import_case(case)
            user.api("GET", f"scenarios/{scenario}/evaluation/")
            open_scenario(page, project, scenario)
            measured.append(frame_times_ms(page, frames))
    small, large = measured
    print("| Time between frames, ms | 80: mean | 800: mean | 800: 95th percentile | Mean, 800 over 80 |")
    print("|---|--:|--:|--:|--:|")
    for gesture, times in large.items():
        few, many = statistics.mean(small[gesture]), statistics.mean(times)
        print(
            f"| {gesture} | {few:.1f} | {many:.1f} | {statistics.quantiles(times, n=20)[-1]:.1f} | {many / few:.2f} |"
        )


if __name__ == "__main__":
    main()
