"""`python -m cmplxmu`."""

import sys

from cmplxmu.cli import main

if __name__ == "__main__":
    sys.exit(main())
