"""seed_rulebase.py RULEBASE SEED: unpacks a small rulebase into the form that rulebase.c takes."""

import struct
import sys
import zlib
from pathlib import Path

HEADER_SIZE = 64

file = Path(sys.argv[1]).read_bytes()
seed, at = b"", HEADER_SIZE
for size in struct.unpack_from("<9I", file, 12)[::3]:
    section = zlib.decompress(file[at:at + size])
    seed, at = seed + struct.pack("<H", len(section)) + section, at + size
Path(sys.argv[2]).write_bytes(seed)
