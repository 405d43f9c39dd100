"""`python -m lotsched` is the `lotsched` command."""

import sys

from lotsched.cli import main

sys.exit(main())
