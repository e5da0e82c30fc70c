"""The script that makes the manual's pictures."""

import re
import subprocess
import sys
from pathlib import Path

from PIL import Image

from docs.pictures.__main__ import PICTURES
from gridreach_gui.graphics.theme import LIGHT

ROOT = Path(__file__).parents[2]


def test_every_picture_is_linked_and_has_a_maker():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    linked = {name for page in pages for name in re.findall(r"images/([\w-]+)\.png", page.read_text("utf-8"))}
    assert linked == {picture.stem for picture in (ROOT / "docs" / "images").iterdir()}
    assert {name if name in PICTURES else name.partition("-")[0] for name in linked} == set(PICTURES)


def test_it_draws_in_true_colours_and_leaves_the_users_settings_alone(tmp_path, state_folder):
    names = ["export", "scaling", "step", "view-maze", "window"]
    command = [sys.executable, "-m", "docs.pictures", "--into", tmp_path, *names]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert sorted(picture.stem for picture in tmp_path.glob("*.png")) == names
    with Image.open(tmp_path / "window.png") as image:
        assert image.size == (1280, 720)
        colours = {"#" + bytes(colour).hex() for _, colour in image.convert("RGB").getcolors()}
    assert {LIGHT.window, LIGHT.panel, LIGHT.source, LIGHT.good_tint} <= colours
    assert not state_folder.exists()
