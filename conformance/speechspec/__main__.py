import sys

from speechspec.cli import main

sys.exit(main())
