"""Runs a library in a process of its own, where it cannot hold our GIL or crash us, and can be killed.

A job is a module with `serve(folder)`; the two sides talk through files in that folder.
"""

import importlib
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from netstrata.runtime.progress import Progress

FROZEN_FLAG = "--helper-process"
"""A bundled program has no separate interpreter, so it starts itself with this flag."""
_JOBS = {
    "igraph": "netstrata.methods.baselines.helper",
    "matlab": "netstrata.readers.formats.matlab",
    "workbook": "netstrata.readers.formats.workbook",
}


class HelperError(RuntimeError):
    """The helper process ended badly. The message is all that it printed."""

    @property
    def reason(self) -> str:
        return str(self).strip().splitlines()[-1].partition(": ")[2][:200] or "its reader gave up"


@contextmanager
def job_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="netstrata-") as name:
        yield Path(name)


def run_job(job: str, folder: Path, progress: Progress) -> None:
    # multiprocessing would run the caller's own script again in the helper.
    start = [FROZEN_FLAG] if getattr(sys, "frozen", False) else ["-P", "-m", __name__]
    with (folder / "log").open("w+", errors="replace") as log:
        process = subprocess.Popen(
            [sys.executable, *start, job, folder], stdin=subprocess.DEVNULL, stdout=log, stderr=log
        )
        try:
            while process.poll() is None:
                progress.stop.wait(0.02)
                progress.check()
        finally:
            process.kill()
            process.wait()
        if process.returncode:
            log.seek(0)
            raise HelperError(f"The {job} helper ended with status {process.returncode}.\n{log.read()}")


def serve(job: str, folder: str) -> None:
    importlib.import_module(_JOBS[job]).serve(Path(folder))


if __name__ == "__main__":
    serve(*sys.argv[1:])
