"""Run a script as `python SCRIPT ...` does, but with no search for garbage among its imports.

That search is a tenth of a job. A script cannot stop it, since its own first line is an import.
`main` in script.py turns the collector on again before the job's work begins.
"""

import gc
import runpy
import sys

if __name__ == "__main__":
    gc.disable()
    del sys.argv[0]
    runpy.run_path(sys.argv[0], run_name="__main__")
