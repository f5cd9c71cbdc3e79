"""Small anomaly tasks made from real data that scikit-learn ships. None is an ADBench set.

docs/datasets.md has the credits.
"""

from typing import NamedTuple

import numpy as np

from benchdata.datasets._task import Task


class _Recipe(NamedTuple):
    """All rows of the normal classes, and a seeded sample of one other class."""

    loader: str
    normal_classes: tuple[int, ...]
    anomaly_class: int
    anomalies: int


_RECIPES = {
    # Wolberg, Street and Mangasarian: malignant tumours among benign ones.
    "demo_cancer": _Recipe("load_breast_cancer", (1,), 0, 20),
    # Alpaydin and Kaynak: eights among handwritten zeros, threes and sixes.
    "demo_digits": _Recipe("load_digits", (0, 3, 6), 8, 16),
    # Fisher: Iris virginica among setosa and versicolor.
    "demo_iris": _Recipe("load_iris", (0, 1), 2, 10),
    # Forina et al.: wines of the third cultivar among those of the other two.
    "demo_wine": _Recipe("load_wine", (0, 1), 2, 20),
}
DEMO_NAMES = (*_RECIPES, "demo_diabetes")


def load_demo(name: str) -> Task:
    from sklearn import datasets

    if name == "demo_diabetes":
        return _load_diabetes()
    recipe = _RECIPES[name]
    X, classes = getattr(datasets, recipe.loader)(return_X_y=True)
    is_anomaly = classes == recipe.anomaly_class
    # Unlike Generator's, RandomState's stream is the same in every NumPy version.
    chosen = np.random.RandomState(0).permutation(np.flatnonzero(is_anomaly))[: recipe.anomalies]
    kept = np.isin(classes, recipe.normal_classes)
    kept[chosen] = True
    return Task(X[kept].astype(np.float64), is_anomaly[kept].astype(np.int64))


def _load_diabetes() -> Task:
    """Efron et al.: patients whose disease advanced most, among those in whom it advanced little.

    Three features are few enough for DyCG, whose degree 5 then needs only 56 training rows.
    """
    from sklearn.datasets import load_diabetes

    data = load_diabetes(scaled=False)
    columns = [data.feature_names.index(name) for name in ("bmi", "bp", "s5")]
    is_anomaly = data.target > 300
    kept = is_anomaly | (data.target < 200)
    return Task(
        np.ascontiguousarray(data.data[kept][:, columns]), is_anomaly[kept].astype(np.int64)
    )
