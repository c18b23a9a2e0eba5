"""`make benchmark`, or `python -m benchmarks NAME...` for some of them."""

import sys

from benchmarks import captures, growth, server

BENCHMARKS = {"captures": captures.main, "growth": growth.main, "server": server.main}

if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
    sys.exit(f"no benchmark is called {unknown.pop()}; there are {', '.join(BENCHMARKS)}")
results = [is_met for name in sys.argv[1:] or BENCHMARKS for is_met in BENCHMARKS[name]()]
sys.exit(0 if all(results) else 1)
