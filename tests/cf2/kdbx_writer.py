"""Writes KeePass databases for the tests. The ciphers and Argon2 are libgcrypt's, by ctypes."""

import base64
import ctypes
import ctypes.util
import gzip
import hashlib
import hmac
import re
import struct
from xml.sax.saxutils import escape, unescape

GCRYPT = ctypes.CDLL(ctypes.util.find_library("gcrypt"))
GCRYPT.gcry_check_version(None)
AES, TWOFISH, SALSA20, CHACHA20 = 9, 10, 313, 316
ECB, CBC, STREAM = 1, 3, 4

CIPHERS = {"aes": ("31c1f2e6bf714350be5805216afc5aff", AES, CBC, 16),
           "twofish": ("ad68f29f576f4bb9a36ad47af965346c", TWOFISH, CBC, 16),
           "chacha20": ("d6038a2b8b6f4cb5a524339a31dbb59a", CHACHA20, STREAM, 12)}
KDFS = {"aes": "c9d9f39a628a4460bf740d08c18a4fea", "argon2d": "ef636ddf8c29444b91f7a9a403e30a0c",
        "argon2id": "9e298b1956db4773b23dfc3ec6f0a1e6"}
SEED, SALT, STREAM_KEY, START = (bytes([n]) * 32 for n in range(1, 5))
MEMORY_KIB = 16


def sized(data):
    return data, ctypes.c_size_t(len(data))


def encrypt(algorithm, mode, key, iv, data):
    handle, out = ctypes.c_void_p(), ctypes.create_string_buffer(len(data))
    assert not GCRYPT.gcry_cipher_open(ctypes.byref(handle), algorithm, mode, 0)
    assert not GCRYPT.gcry_cipher_setkey(handle, *sized(key))
    assert not (iv and GCRYPT.gcry_cipher_setiv(handle, *sized(iv)))
    assert not GCRYPT.gcry_cipher_encrypt(handle, *sized(out), *sized(data))
    GCRYPT.gcry_cipher_close(handle)
    return out.raw


def sha256(data):
    return hashlib.sha256(data).digest()


def sha512(data):
    return hashlib.sha512(data).digest()


def derive(kdf, password, file_key):
    """Always with two rounds."""
    key = sha256((b"" if password is None else sha256(password.encode())) + file_key)
    if kdf == "aes":
        return sha256(encrypt(AES, ECB, SALT, b"", encrypt(AES, ECB, SALT, b"", key)))
    handle, out = ctypes.c_void_p(), ctypes.create_string_buffer(32)
    assert not GCRYPT.gcry_kdf_open(
        ctypes.byref(handle), 64, 0 if kdf == "argon2d" else 2,
        (ctypes.c_ulong * 4)(32, 2, MEMORY_KIB, 1), 4, *sized(key), *sized(SALT), *sized(b"") * 2)
    assert not GCRYPT.gcry_kdf_compute(handle, None)
    assert not GCRYPT.gcry_kdf_final(handle, ctypes.c_size_t(32), out)
    GCRYPT.gcry_kdf_close(handle)
    return out.raw


def entry(history="", uuid=None, **fields):
    uuid = bytes.fromhex(uuid) if uuid else sha256(repr(fields).encode())[:16]
    return f"<Entry><UUID>{base64.b64encode(uuid).decode()}</UUID>" + "".join(
        f"<String><Key>{escape(name)}</Key><Value{' Protected=%r' % 'True' * (name == 'Password')}>"
        f"{escape(text)}</Value></String>" for name, text in fields.items()
    ) + f"<History>{history}</History>" * bool(history) + "</Entry>"


def group(name, *members):
    uuid = base64.b64encode(sha256(name.encode())[:16]).decode()
    return f"<Group><UUID>{uuid}</UUID><Name>{escape(name)}</Name>{''.join(members)}</Group>"


def document(members, header, version):
    """The XML, with its protected values enciphered. A group named Bin is the recycle bin."""
    meta = f"<RecycleBinUUID>{base64.b64encode(sha256(b'Bin')[:16]).decode()}</RecycleBinUUID>"
    if version == 3:
        meta += f"<HeaderHash>{base64.b64encode(sha256(header)).decode()}</HeaderHash>"
    xml = f"<KeePassFile><Meta>{meta}</Meta><Root>{group('Root', *members)}</Root></KeePassFile>"
    key, zeros = sha512(STREAM_KEY), bytes(len(xml.encode()))
    stream = iter(encrypt(CHACHA20, STREAM, key[:32], key[32:44], zeros) if version == 4 else encrypt(
        SALSA20, STREAM, sha256(STREAM_KEY), bytes.fromhex("e830094b97205d2a"), zeros))

    def protect(found):
        return base64.b64encode(bytes(b ^ next(stream) for b in unescape(found[0]).encode())).decode()
    return re.sub(r"(?<=Protected='True'>)[^<]+", protect, xml).encode()


def fields(size_format, pairs):
    return b"".join(struct.pack("<B" + size_format, kind, len(data)) + data for kind, data in pairs)


def kdf_parameters(kdf, rounds):
    values = {"$UUID": (0x42, bytes.fromhex(KDFS[kdf])), "S": (0x42, SALT),
              "R" if kdf == "aes" else "I": (5, struct.pack("<Q", rounds))}
    if kdf != "aes":
        values.update(M=(5, struct.pack("<Q", MEMORY_KIB * 1024)), P=(4, struct.pack("<I", 1)),
                      V=(4, struct.pack("<I", 0x13)))
    return b"\0\1" + b"".join(fields("I", [(kind, name.encode())]) + struct.pack("<I", len(data)) + data
                              for name, (kind, data) in values.items()) + b"\0"


def blocks(data, size=300):
    return enumerate([data[at:at + size] for at in range(0, len(data), size)] + [b""])


def database(members, password="test", version=4, kdf="aes", cipher="aes", compressed=True,
             claimed_rounds=2, file_key=b""):
    uuid, algorithm, mode, iv_size = CIPHERS[cipher]
    iv, derived = bytes(range(iv_size)), derive(kdf, password, file_key)
    pairs = [(2, bytes.fromhex(uuid)), (3, struct.pack("<I", compressed)), (4, SEED), (7, iv)]
    pairs += [(11, kdf_parameters(kdf, claimed_rounds))] if version == 4 else [
        (5, SALT), (6, struct.pack("<Q", claimed_rounds)), (8, STREAM_KEY), (9, START),
        (10, struct.pack("<I", 2))]
    header = bytes.fromhex("03d9a29a67fb4bb5") + struct.pack("<HH", 1, version) + fields(
        "I" if version == 4 else "H", pairs + [(0, b"\r\n\r\n")])

    def seal(plain):
        padding = 16 - len(plain) % 16 if mode == CBC else 0
        return encrypt(algorithm, mode, sha256(SEED + derived), iv, plain + bytes([padding]) * padding)

    def code(index, data):
        key = sha512(struct.pack("<q", index) + sha512(SEED + derived + b"\1"))
        return hmac.digest(key, data, "sha256")

    payload = document(members, header, version)
    if version == 4:
        payload = fields("I", [(1, struct.pack("<I", 3)), (2, STREAM_KEY), (3, b"\0attachment"),
                               (0, b"")]) + payload
    payload = gzip.compress(payload, mtime=0) if compressed else payload
    if version == 3:
        return header + seal(START + b"".join(
            struct.pack("<I32sI", index, sha256(data) if data else b"", len(data)) + data
            for index, data in blocks(payload)))
    return header + sha256(header) + code(-1, header) + b"".join(
        code(index, struct.pack("<QI", index, len(data)) + data) + struct.pack("<I", len(data)) + data
        for index, data in blocks(seal(payload)))
