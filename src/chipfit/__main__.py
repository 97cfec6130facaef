import sys

from chipfit.cli.main import main

sys.exit(main())
