"""Writes the layouts that haven cannot: big-endian Stata files, and compressed SAS data sets. Run it here.

Only SAS itself compresses a data set, so those are assembled here, and pandas must read them back.
"""
import itertools
import struct
from importlib import import_module

pandas = import_module("pandas")
PAGE = 1024
ROWS = [(i / 4, f"row {i}" + "x" * (300 if i == 2 else i % 25) + " " * (i % 5) + "!") for i in range(40)]
WIDTH = 400


def pack_runs(row: bytes) -> bytes:
    """COMPRESS=CHAR."""
    out = b""
    for value, group in itertools.groupby(row):
        count = len(list(group))
        special = b"@ \0".find(value)
        if special >= 0 and count >= 17:
            out += struct.pack(">H", (5 + special << 12) + count - 17)
        elif special >= 0 and count >= 2:
            out += bytes([(13 + special << 4) + count - 2])
        elif count >= 18:
            out += struct.pack(">HB", 0x4000 + count - 18, value)
        elif count >= 3:
            out += bytes([0xC0 + count - 3, value])
        else:
            out += bytes([0x7F + count] + [value] * count)
    return out


def pack_ross(row: bytes) -> bytes:
    """COMPRESS=BINARY."""
    items: list[bytes] = []
    for value, group in itertools.groupby(row):
        count = len(list(group))
        if count >= 60:
            # Thirty bytes, and a long and a short copy of them.
            items += [bytes([0x1B, 0, value]), bytes([0x2B, 1, 4]), bytes([0x5B, 1])]
            count -= 55
        if count >= 19:
            items.append(bytes([0x10 + (count - 19) % 16, (count - 19) // 16, value]))
        else:
            items += [bytes([count - 3, value])] if count >= 3 else [bytes([value])] * count
    groups = [items[at:at + 16] for at in range(0, len(items), 16)]
    return b"".join(
        struct.pack(">H", sum(0x8000 >> k for k, item in enumerate(some) if len(item) > 1)) + b"".join(some)
        for some in groups)


def write_sas(path: str, order: str, word: int, binary: bool) -> None:
    def words(*values: int) -> bytes:
        return struct.pack(order + ("q" if word == 8 else "i") * len(values), *values)

    def shorts(*values: int) -> bytes:
        return struct.pack(order + "H" * len(values), *values)

    def listed(signature: int, body: bytes) -> bytes:
        return words(signature) + shorts(len(body) + 8, 0, 0, 0) + body + bytes(4 + word)

    def page(parts: list[tuple[bytes, int, int]]) -> bytes:
        head, tail = bytes(4 * word) + shorts(0, len(parts), len(parts), 0), b""
        for body, storage, kind in parts:
            tail = body + tail
            head += words(PAGE - len(tail), len(body)) + bytes([storage, kind]).ljust(word, b"\0")
        assert len(head + tail) <= PAGE
        return head.ljust(PAGE - len(tail), b"\0") + tail

    size = (b"\xf7" * 4).ljust(word, b"\0") + words(0, 0, 0, 0, 8 + WIDTH, len(ROWS), 0, 0, 2)
    size = size.ljust(480 if word == 4 else 808, b"\0")
    size = size[:-118] + shorts(0, 12, 8) + size[-112:]
    text = shorts(28) + bytes(10) + (b"SASYZCR2" if binary else b"SASYZCRL") + b"x   note"
    attributes = b"".join(words(at) + struct.pack(order + "iHBB", width, 4, kind, 0)
                          for at, width, kind in [(0, 8, 1), (8, WIDTH, 2)])
    pages = [page([(size, 0, 0)]), page(
        [((b"\xf6" * 4).ljust(word, b"\0") + words(2, 0), 0, 0), (words(-3) + text + bytes(4 + word), 0, 1),
         (listed(-1, shorts(0, 20, 1, 0, 0, 24, 4, 0)), 0, 1), (listed(-4, attributes), 0, 1)]
        + [(words(-1026) + bytes(56), 0, 1)] * 2)]
    rows = [struct.pack(order + "d", x) + note.encode().ljust(WIDTH) for x, note in ROWS]
    # A row that packing would not shorten is stored as it is; so is one of these.
    stored = [(row, 0, 1) if i == 7 else ((pack_ross if binary else pack_runs)(row), 4, 1)
              for i, row in enumerate(rows)]
    pages += [page(stored[at:at + 8]) for at in range(0, len(stored), 8)]
    header = bytearray(PAGE)
    header[12:32] = bytes.fromhex("c2ea8160b31411cfbd92080009c7318c181f1011")
    header[32] = header[35] = 0x33 if word == 8 else 0x22
    header[37], header[39], header[70] = order == "<", ord("1"), 20
    header[84:92], header[156:164] = b"SAS FILE", b"DATA    "
    counts = struct.pack(order + "ii", PAGE, PAGE) + words(len(pages)) + bytes(8) + b"9.0401M2"
    header[192 + word:192 + word + len(counts)] = counts
    with open(path, "wb") as file:
        file.write(header + b"".join(pages))
    back = pandas.read_sas(path, encoding="utf-8")
    assert list(zip(back["x"], back["note"])) == ROWS


write_sas("char64.sas7bdat", "<", 8, False)
write_sas("char32-big.sas7bdat", ">", 4, False)
write_sas("binary32.sas7bdat", "<", 4, True)
write_sas("binary64-big.sas7bdat", ">", 8, True)

frame = pandas.DataFrame({
    "small": pandas.Series([-127, 100, 0], dtype="int8"),
    "medium": pandas.Series([-32767, 32740, 0], dtype="int16"),
    "large": pandas.Series([-2147483647, 2147483620, 0], dtype="int32"),
    "single": pandas.Series([0.1, None, -1], dtype="float32"),
    "word": ["caf\u00e9", "b", ""],
    "rating": pandas.Categorical(["high", "low", None], categories=["low", "high"])})
frame.to_stata("big114.dta", write_index=False, byteorder="big", version=114)
frame.to_stata("big118.dta", write_index=False, byteorder="big", version=118)
