"""The Netstrata program: its window and its command line. Nothing here is public API."""

import os
import sys

if sys.platform == "darwin":
    # threadpoolctl cannot limit Accelerate, whose threads change the rounding of sums. It reads this as it loads.
    os.environ.setdefault("VECLIB_MAXIMUM_THREADS", "1")
