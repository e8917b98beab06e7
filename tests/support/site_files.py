"""Small invented files of site data, and a way to read an input from them."""

import io

from pydantic import ValidationError, create_model

from shosa import InputError, Registry
from shosa.base.files import MemoryFiles
from shosa.checks import InputContext, InputModel
from shosa.project.problems import describe, key_text

_LAYER_NAMES = {
    "1": ("地質区分", "深度", "地質名称1"),
    "2": ("土質岩種区分", "下端深度", "土質岩種区分1"),
    "3": ("岩石土区分", "下端深度", "岩石土名"),
    "4": ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名"),
}


def reader_of(annotation):
    """`read(typed, files)`, which gives the value of an input of that type and its warnings, or an InputError."""
    model = create_model("Inputs", __base__=InputModel, value=(annotation, ...))

    def read(typed, files=None, registry=None):
        contents = {name: text.encode() if isinstance(text, str) else text for name, text in (files or {}).items()}
        context = InputContext(files=MemoryFiles(contents), registry=registry or Registry(only=()))
        try:
            value = model.model_validate({"value": typed}, context=context).value
        except ValidationError as error:
            problems = describe(error, model, {"value": typed})
            raise InputError(*(f"{key_text(path)}: {what}" for path, what in problems)) from None
        return value, "\n".join(map(str, context.warnings))

    return read


def element(tag, **children):
    """An element whose children repeat its name, as those of borehole XML do."""
    return f"<{tag}>{''.join(f'<{tag}_{name}>{value}</{tag}_{name}>' for name, value in children.items())}</{tag}>\n"


def boring_xml(
    name="B-1",
    *,
    version="3.00",
    layers=((3, "粘土"), (8, "砂")),
    tests=((1.15, 3, 30), (4.15, 20, 30)),
    water=(),
    level="5.50",
    seconds=(0, 0),
    datum="1",
    more="",
):
    """A borehole `seconds` (north, east) from 36° N, 136° E. A test is (depth, blows, penetration[, remark])."""
    tag, base, soil = _LAYER_NAMES.get(version[0], _LAYER_NAMES["4"])
    fields = ("開始深度", "合計打撃回数", "合計貫入量", "備考")
    core = [element(tag, **{base: bottom, soil: words}) for bottom, words in layers]
    core += [element("標準貫入試験", **dict(zip(fields, test, strict=False))) for test in tests]
    core += [element("孔内水位", 孔内水位=depth) for depth in water]
    return f"""<?xml version="1.0" encoding="Shift_JIS"?>
<!DOCTYPE ボーリング情報 SYSTEM "BED0300.DTD">
<ボーリング情報 DTD_version="{version}">
<標題情報><調査基本情報><ボーリング名>{name}</ボーリング名></調査基本情報>
<経度緯度情報><経度_度>136</経度_度><経度_分>00</経度_分><経度_秒>{seconds[1]}</経度_秒>
<緯度_度>36</緯度_度><緯度_分>00</緯度_分><緯度_秒>{seconds[0]}</緯度_秒><測地系>{datum}</測地系></経度緯度情報>
<ボーリング基本情報><孔口標高>{level}</孔口標高><総掘進長>8.45</総掘進長></ボーリング基本情報></標題情報>
<コア情報>
{"".join(core)}{more}</コア情報>
</ボーリング情報>
"""


def laboratory_xml(name="B-1", samples=((2.0, (40.5, 50)),), *, version="3.00", more=""):
    """A summary of one hole. A sample is (depth, its unconfined strengths)."""
    hole = f"<地点名>{name}</地点名>"
    title, place = (f"<位置情報>{hole}</位置情報>", "試料情報") if version != "2.10" else ("", "位置情報")
    body = "".join(
        f"<試験情報><{place}>{'' if title else hole}<上端深度>{depth}</上端深度></{place}>{more}"
        f"<一軸圧縮>{''.join(f'<一軸圧縮強さ>{value}</一軸圧縮強さ>' for value in values)}</一軸圧縮></試験情報>\n"
        for depth, values in samples
    )
    return f'<SOILTESTLIST DTD_version="{version}"><標題情報>{title}</標題情報>\n{body}</SOILTESTLIST>'


def ags_group(name, headings, *rows, units=None):
    """An AGS4 group. Headings, units and each row are given with | between their fields."""
    lines = [f"GROUP|{name}", f"HEADING|{headings}", *([f"UNIT|{units}"] if units else [])]
    lines += [f"DATA|{row}" for row in rows]
    return "".join('"' + line.replace("|", '","') + '"\n' for line in lines) + "\n"


AGS4 = (
    ags_group("PROJ", "PROJ_ID", "Invented")
    + ags_group("LOCA", "LOCA_ID|LOCA_NATE|LOCA_NATN|LOCA_GL", "BH1|1000|2000|12.5", "TP1|1030|2040|", units="|m|m|m")
    + ags_group("GEOL", "LOCA_ID|GEOL_TOP|GEOL_BASE|GEOL_DESC", "BH1|2|6|Dense SAND", "BH1|0|2|Soft sandy CLAY, 5°")
    + ags_group("ISPT", "LOCA_ID|ISPT_TOP|ISPT_NVAL|ISPT_REP", "BH1|1|4|N=4", "BH1|3||N=50 (6,9/50 for 50mm)")
    + ags_group("WSTG", "LOCA_ID|WSTG_DPTH", "BH1|1.2")
)

AGS3 = """\
"**HOLE"
"*HOLE_ID","*HOLE_NATE",
"*HOLE_NATN","*HOLE_GL"
"<UNITS>","m",
"m","m"
"BH1","1000","2000","12.5"
"TP1","1030","2040",""

"**GEOL"
"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC"
"BH1","2","6","Dense SAND"
"BH1","0","","Soft sandy CL"
"<CONT>","","2","AY, 5°"

"**ISPT"
"*HOLE_ID","*ISPT_TOP","*ISPT_NVAL","*ISPT_REP"
"BH1","1","4","N=4"
"BH1","3","","50/50"

"**WSTK"
"*HOLE_ID","*WSTK_DEP"
"BH1","1.2"
"""


def jma_csv(*rows, station="甲", heading="降水量の合計(mm)", dates="年月日"):
    """A download with a value, a quality flag and a normal for each day."""
    pad = "," * dates.count(",")
    return (
        f"ダウンロードした時刻：2026/01/01 00:00:00\n\n{pad},{station},{station},{station}\n"
        f"{dates},{heading},{heading},{heading}\n{pad},,,平年値(mm)\n{pad},,品質情報,\n" + "\n".join(rows) + "\n"
    ).encode("cp932")


def workbook(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
