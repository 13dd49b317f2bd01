"""The lecturer's secret, and the numbers derived from it.

Students have this source and their own data, so they could try every seed that a person might
choose. Hence we accept only 256 random bits that we made, which we know by their check digits.
"""

import hashlib
import hmac
import json
import re
import secrets
from pathlib import Path

from paper_lib.checks import InputError
from paper_lib.files import outputs, textfile

FORMAT = 1
_FORM = re.compile(r"paper-lib-seed-(\d+)-([0-9a-f]{64})-[0-9a-f]{8}")


def text(secret: bytes) -> str:
    return f"paper-lib-seed-{FORMAT}-{secret.hex()}-{hashlib.sha256(secret).hexdigest()[:8]}"


def make(path: Path) -> None:
    """Write a new seed, which on POSIX only its owner can read. One that is there stays."""
    outputs.create(path, f"{text(secrets.token_bytes(32))}\n".encode(), mode=0o600)


def read(path: Path) -> bytes:
    """No complaint quotes the file, since that would put the secret in a log."""
    line = textfile.read(path).strip()
    if not (found := _FORM.fullmatch(line)):
        raise InputError(
            f"{path} is not a seed that paper-lib made, and students could guess another kind; "
            "name a file that does not exist yet to get one"
        )
    if int(found[1]) != FORMAT:
        raise InputError(f"{path} is from a newer paper-lib; upgrade this one")
    if line != text(secret := bytes.fromhex(found[2])):
        raise InputError(f"the seed in {path} has been altered; copy it again from your backup")
    return secret


def derive(secret: bytes, *purpose: str | int) -> bytes:
    """256 bits that tell nothing of the secret, nor of what it gives for any other purpose."""
    return hmac.digest(secret, json.dumps(purpose).encode(), "sha256")
