"""Reading 2,500 borehole files, side by side with a bare XML parse of the same files.

The files are copies of the real ones where ../shared is present, and invented otherwise.
"""

import re
import resource
import sys
import tempfile
import time
from pathlib import Path
from xml.etree import ElementTree

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from shosa import Registry
from shosa.sitedata import inspect_site_data
from support import SHARED
from support.site_files import boring_xml, element

FILES = 2500
TARGET_RATIO = 3
TARGET_MEGABYTES = 500


def originals():
    if real := sorted(SHARED.glob("data/boring-xml/*/DATA/*.XML")):
        return "real", [path.read_bytes() for path in real]
    # A real log has ten times more remarks, colours and samples than layers and tests.
    remarks = element("観察記事", 上端深度=0, 下端深度=1, 記事="含水量は中位。" * 4) * 250
    layers, tests = [(depth, "砂質シルト") for depth in range(2, 26, 2)], [(depth, 12, 30) for depth in range(1, 22)]
    return "invented", [boring_xml(layers=layers, tests=tests, more=remarks).encode()]


def renamed(content, number):
    """Exact copies would be joined as one borehole."""
    for encoding in ("utf-8", "cp932"):
        tag = "<ボーリング名>".encode(encoding)
        content = content.replace(tag, tag + b"%d " % number)
    return content


def bare_parse(folder):
    """The standard library's C parser, which cannot itself decode Shift_JIS."""
    for path in folder.iterdir():
        content = path.read_bytes()
        try:
            text = content.decode()
        except UnicodeDecodeError:
            text = content.decode("cp932")
        ElementTree.fromstring(re.sub(r"^[^<]*", "", text, count=1))


def cpu_time(job):
    start = time.process_time()
    job()
    return time.process_time() - start


def measure(count, contents, registry):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for number in range(count):
            (folder / f"BED{number:04}.XML").write_bytes(renamed(contents[number % len(contents)], number))

        def read():
            assert len(inspect_site_data(folder, registry=registry).site.boreholes) == count

        pairs = [(cpu_time(lambda: bare_parse(folder)), cpu_time(read)) for _ in range(2)]
    return min(bare for bare, _ in pairs), min(ours for _, ours in pairs)


def main():
    (kind, contents), registry = originals(), Registry()
    _, tenth = measure(FILES // 10, contents, registry)
    bare, ours = measure(FILES, contents, registry)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"{FILES} {kind} borehole files, CPU time: bare parse {bare:.2f} s, Shosa {ours:.2f} s")
    print(f"ratio {ours / bare:.2f} (target: at most {TARGET_RATIO})")
    print(f"peak memory {megabytes:.0f} MB (target: under {TARGET_MEGABYTES})")
    print(f"ten times the files take {ours / tenth:.1f} times as long")
    return 0 if ours / bare <= TARGET_RATIO and megabytes < TARGET_MEGABYTES else 1


if __name__ == "__main__":
    sys.exit(main())
