"""python -m tests.engine.readers.fuzz COUNT reads mutated files under caps, and prints what breaks."""

import faulthandler
import random
import re
import sys
import tempfile
import traceback
import warnings
from pathlib import Path

import netstrata
from tests.engine.readers.generated_files import FILES

ODD = [*b"""-1 0 99999999999 1e999 nan " ' [ { } ] < * # , null \xc2\xb2 \xff""".split(), b"\n", b" "]


def mutated(data, draw):
    for _ in range(draw.randint(1, 3)):
        parts = re.findall(rb"\w+|.", data, re.DOTALL) or [b""]
        start = draw.randrange(len(parts))
        stop = start + draw.choice([1, 1, 1, 3, 12, len(parts)])
        parts[start:stop] = draw.choice(
            [
                [],
                [draw.choice(ODD)],
                [draw.choice(parts)],
                parts[start:stop] * draw.choice([2, 300]),
                [draw.randbytes(1)],
            ]
        )
        data = b"".join(parts)[:200_000]
    return data


def main(count):
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (3 << 30, 3 << 30))
    warnings.simplefilter("error", RuntimeWarning)
    with tempfile.TemporaryDirectory() as folder:
        for ending, data in FILES.items():
            for seed in range(count):
                (path := Path(folder, f"file.{ending}")).write_bytes(mutated(data, random.Random(seed)))
                faulthandler.dump_traceback_later(60, exit=True)
                try:
                    netstrata.read(path).prepared()
                except netstrata.InputError:
                    pass
                except Exception:
                    print(ending, seed, *traceback.format_exc().splitlines()[-4:], sep="\n")


if __name__ == "__main__":
    main(int(sys.argv[1]))
