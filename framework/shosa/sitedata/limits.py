"""What Shosa refuses to read. Each limit is far above any real file, and the manual lists them."""

from shosa.base.errors import InputError

MEGABYTE = 2**20

XML_BYTES = 32 * MEGABYTE
XML_TAGS = 2_000_000
XML_DEPTH = 64
TEXT_BYTES = 128 * MEGABYTE
TEXT_LINES = 2_000_000
TABLE_CELLS = 10_000_000
WORKBOOK_EXPANDED_BYTES = 256 * MEGABYTE
WORKBOOK_PARTS = 10_000
ARCHIVE_EXPANDED_BYTES = 256 * MEGABYTE
ARCHIVE_FILES = 50_000
DRAWING_BYTES = 64 * MEGABYTE
DRAWING_ENTITIES = 500_000
DRAWN_POINTS = 20_000
RAINFALL_YEARS = 500


def check_limit(name: str, amount: float, limit: int, what: str) -> None:
    """Refuse the file `name` if `amount` is past `limit`, which counts `what`."""
    if amount > limit:
        raise InputError(
            f"{name}: the file is past the limit of {limit:,} {what}. Split it, or check that it is sound."
        )
