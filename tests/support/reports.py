"""Small PDFs to sign, ways to alter them, and a plugin whose reports are quick to make."""

import io
import shutil
import subprocess
from functools import cache

import pytest
from fontTools.ttLib import TTFont
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from shosa import Registry
from shosa.report.pdf import Attachment, render_pdf
from shosa.report.roles import ROLES
from shosa.report.translation import Translator
from shosa.signing.sign import Signatory

needs_poppler = pytest.mark.skipif(not shutil.which("pdfsig"), reason="Poppler's tools are absent")

BOXES = "".join(f'<div id="signature-{role}" style="width: 54mm; height: 26mm"></div>' for role in ROLES)

PROJECT = """format = 1
[project]
title = "擁壁 Wall"
[[checks]]
id = "wall"
check = "walls.sliding"
weight = 120
thrusts = "data/荷重.txt"
"""
THRUSTS = b"30 40"

_PLUGIN = """
import pathlib, socket, time
from typing import Annotated
from pydantic import BeforeValidator
from shosa.checks import *

def _read(name, info):
    return [float(word) for word in InputContext.of(info).files.read(name).split()]

class Inputs(InputModel):
    weight: LineForce = entry("Weight", "W", gt=0)
    thrusts: Annotated[list[float], BeforeValidator(_read)] = entry("Thrusts")
    errand: str = entry("What a careless check would do", default="")

@check("walls.sliding", title="Sliding", citation=Citation(authors="Tests", title="Invented"), validity=["None."])
def sliding(inputs: Inputs, sheet: Sheet) -> None:
    kind, _, target = inputs.errand.partition(" ")
    if kind and pathlib.Path("request.json").exists():
        {
            "read": lambda: pathlib.Path(target).read_text(),
            "write": lambda: pathlib.Path(target).write_text("written"),
            "call": lambda: socket.create_connection(("127.0.0.1", int(target))).sendall(b"GET / HTTP/1.0\\n\\n"),
            "wait": lambda: time.sleep(100),
        }[kind]()
    sheet.table("Thrusts", [Column(heading="H")], [[thrust] for thrust in inputs.thrusts])
    thrust = sheet.value("Greatest thrust", "H", max(inputs.thrusts), "kN/m", source="Table")
    factor = sheet.formula("Safety factor", "F", 0.5 * sheet.input("weight") / thrust, name="safety_factor")
    sheet.require_at_least("Sliding", factor, 1.2)

@hookimpl
def shosa_checks():
    return [sliding]
"""


def install_walls(folder, version="1.0"):
    """Make `folder`, once on the import path, hold the installed plugin of `PROJECT`."""
    about = folder / "walls_for_tests.dist-info"
    about.mkdir(parents=True)
    (about / "METADATA").write_text(f"Metadata-Version: 2.1\nName: walls-for-tests\nVersion: {version}\n")
    (about / "entry_points.txt").write_text("[shosa]\nwalls = walls_for_tests\n")
    (folder / "walls_for_tests.py").write_text(_PLUGIN)
    return folder


def write_project(folder, text=PROJECT):
    (folder / "data").mkdir(exist_ok=True)
    (folder / "data" / "荷重.txt").write_bytes(THRUSTS)
    (folder / "wall.toml").write_text(text, encoding="utf-8")
    return folder / "wall.toml"


def pdf_of(html, attachments=(), language="en"):
    page = f'<html lang="{language}"><title>Form</title>{html}'
    return render_pdf(page, Translator(Registry(only=()), language), attachments=attachments)


@cache
def form(language="en"):
    """Two pages with the three signature boxes and an attachment."""
    second = '<p style="break-before: page">F = 1.10</p>'
    return pdf_of(BOXES + second, [Attachment("data.csv", b"qu\n40\n")], language)


def signed(content, *holders, roles=ROLES, timestamp_url=None):
    """`content` signed by each holder in turn."""
    for who, role in zip(holders, roles, strict=False):
        signatory = Signatory(who.key, role, passphrase="", timestamp_url=timestamp_url)
        content = signatory.sign(content, registry=Registry(only=()))
    return content


def updated(content, change):
    """`content` with what `change(writer)` does appended, as an editor saves."""
    writer, output = IncrementalPdfFileWriter(io.BytesIO(content)), io.BytesIO()
    writer._update_meta = lambda: None
    change(writer)
    writer.write(output)
    return output.getvalue()


def page_of(writer, number):
    return writer.root["/Pages"]["/Kids"][number].get_object()


def pdf_object(text):
    return generic.read_object(io.BytesIO(text.encode() + b" "), generic.Reference(0))


def set_entry(writer, dictionary, key, value):
    dictionary[generic.NameObject(key)] = pdf_object(value) if isinstance(value, str) else value
    writer.update_container(dictionary)


def add_annotation(writer, number=1):
    note = pdf_object("<< /Type /Annot /Subtype /FreeText /Rect [50 750 200 800] /Contents (F = 1.90) /F 4 >>")
    page = page_of(writer, number)
    set_entry(writer, page, "/Annots", generic.ArrayObject([*page.get("/Annots", ()), writer.add_object(note)]))


def redraw_one_as_nine(writer, number=1):
    fonts = (font.get_object() for font in page_of(writer, number)["/Resources"]["/Font"].values())
    font = next(font for font in fonts if "Math" in font["/BaseFont"])["/DescendantFonts"][0].get_object()
    program = TTFont(io.BytesIO(font["/FontDescriptor"]["/FontFile2"].data))
    glyphs, output = program["glyf"], io.BytesIO()
    drawn = [name for name in program.getGlyphOrder()[1:] if glyphs[name].numberOfContours]
    glyphs[drawn[1]] = glyphs[drawn[2]]
    program.save(output)
    forged = writer.add_object(generic.StreamObject(stream_data=output.getvalue()))
    set_entry(writer, font["/FontDescriptor"], "/FontFile2", forged)


def poppler(tool, *words):
    return subprocess.run([tool, *map(str, words)], capture_output=True, encoding="utf-8", check=False).stdout
