"""The baselines against the runs behind the paper's tables (first repeat)."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import average_precision_score
from sklearn.model_selection import train_test_split

from baselines import DyCF, PublishedKernelCF


@pytest.fixture(scope="module")
def gap_to_published(reference_dir):
    runs = pd.read_csv(reference_dir / "published" / "results_benchmark.csv")
    published = runs.set_index(["dataset", "algorithm", "repeat"])["auprc"]

    def gap(model, dataset, algorithm):
        with np.load(reference_dir / "adbench" / f"{dataset}.npz") as file:
            X, y = file["X"], file["y"]
        train, test, _, labels = train_test_split(X, y, stratify=y, test_size=0.3, random_state=42)
        ap = average_precision_score(labels, model.fit(train).decision_function(test))
        return abs(ap - published[dataset, algorithm, 1])

    return gap


@pytest.mark.parametrize(("degree", "tolerance"), [(2, 1e-9), (3, 1e-9), (4, 1e-4)])
@pytest.mark.parametrize("dataset", ["29_Pima", "38_thyroid", "44_Wilt", "23_mammography"])
def test_dycf(gap_to_published, dataset, degree, tolerance):
    assert gap_to_published(DyCF(degree), dataset, f"DyCF_{degree}") < tolerance


@pytest.mark.parametrize(
    ("kernel", "degree", "algorithm"),
    [("rbf", 2, "rbf"), ("polynomial", 2, "lin_2"), ("polynomial", 3, "lin_3")],
)
@pytest.mark.parametrize(
    "dataset", ["29_Pima", "4_breastw", "45_wine", "47_yeast", "6_cardio", "21_Lymphography"]
)
def test_published_kernelcf(gap_to_published, dataset, kernel, degree, algorithm):
    model = PublishedKernelCF(kernel, degree)
    assert gap_to_published(model, dataset, f"KernelCF_{algorithm}") < 1e-6
