"""Run the command line as `python -m chipfit`."""

import sys

from chipfit.cli.main import main

sys.exit(main())
