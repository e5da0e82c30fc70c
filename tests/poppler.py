"""Reading PDFs back with Poppler's programs."""

import shutil
import subprocess

import pytest


def poppler(tool, *arguments):
    if not shutil.which(tool):
        pytest.skip(f"{tool} is not installed; it is part of Poppler")
    return subprocess.run(
        [tool, *map(str, arguments)], capture_output=True, encoding="utf-8", check=True
    ).stdout


def pdf_pages(path, *options):
    """The text of each page."""
    return poppler("pdftotext", *options, path, "-").split("\f")[:-1]
