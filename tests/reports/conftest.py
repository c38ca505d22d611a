"""Fixtures for the tests of the reports."""

import html
import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

# Loads a page in a frame, and writes what the browser made of it into its own body.
PROBE = """<!DOCTYPE html><body><iframe src="%s" width="1100" height="800" onload="probe(this)"></iframe>
<script>function probe(frame) {
  const page = frame.contentDocument;
  const all = (selector, root = page) => [...root.querySelectorAll(selector)];
  const outside = (text, svg) => {
    const a = text.getBoundingClientRect(), b = svg.getBoundingClientRect();
    return a.left < b.left || a.right > b.right || a.top < b.top || a.bottom > b.bottom;
  };
  document.body.textContent = JSON.stringify({
    title: page.title,
    text: page.body.innerText,
    foreign: all('script, img, link, iframe, object, [src], [href*=":"]').length,
    too_wide: page.documentElement.scrollWidth > page.documentElement.clientWidth,
    dead_links: all('a[href^="#"]').filter(a => !page.getElementById(a.hash.slice(1))).length,
    cells: all('.matrix td[title]').map(cell => ({
      title: cell.title, colour: getComputedStyle(cell).backgroundColor,
      flagged: getComputedStyle(cell).backgroundImage != 'none'})),
    replays: all('.replay').map(command => command.innerText),
    plots: all('svg').map(svg => ({
      labels: all('.x-label, .y-label', svg).map(text => text.textContent),
      legend: all('.legend text', svg).map(text => text.textContent),
      clipped: all('text', svg).filter(text => outside(text, svg)).map(text => text.textContent)}))});
}</script>"""


@pytest.fixture
def toy():
    """The flag that names toy_adapter.py, in a given mode, as the subject."""
    script = Path(__file__).with_name("toy_adapter.py")
    return lambda mode: ["--command", shlex.join([sys.executable, str(script), mode])]


@pytest.fixture
def browse(tmp_path):
    """Opens a page in headless Chromium, checks what holds for every page, and returns what PROBE saw."""
    browser = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if browser is None:
        pytest.skip("needs Chromium")

    def look_at(path):
        probe = tmp_path / "probe.html"
        probe.write_text(PROBE % path.as_uri())
        flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
        flags += ["--allow-file-access-from-files", f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom"]
        dump = subprocess.run(
            [browser, *flags, probe.as_uri()], capture_output=True, encoding="utf-8", timeout=300, check=True
        )
        page = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dump.stdout, re.DOTALL)[1]))
        assert (page["foreign"], page["too_wide"], page["dead_links"]) == (0, False, 0)
        assert page["plots"]
        for plot in page["plots"]:
            assert len(plot["labels"]) == 2
            assert all(plot["labels"])
            assert plot["legend"]
            assert plot["clipped"] == []
        return page

    return look_at
