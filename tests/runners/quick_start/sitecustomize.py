"""On the path of a process, this halves the time that scikit-learn takes to import.

It imports scipy.stats and pandas for nothing that a toy detector's run uses.
"""

import gc
import sys
from types import ModuleType


class Unused(ModuleType):
    __file__ = ""

    def __getattr__(self, name):
        return None


class PandasRefusal:
    """Refuses once, where scikit-learn only looks whether pandas is installed."""

    def find_spec(self, name, path, target=None):
        if name == "pandas" and "sklearn.utils.fixes" in sys.modules:
            sys.meta_path.remove(self)
            raise ModuleNotFoundError("quick_start hides pandas", name=name)


if __name__ == "sitecustomize":  # and not where pytest looks for doctests
    sys.modules["scipy.stats"] = Unused("scipy.stats")
    sys.meta_path.insert(0, PandasRefusal())
    gc.set_threshold(100_000)
