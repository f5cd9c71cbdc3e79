"""`experiment=small` against the authors' runs, and against an independent exact UCF."""

import pandas as pd
import pytest

from benchdata.datasets._catalogue import adbench_catalogue
from runners import run_sweep

PYOD = ("KNN", "CBLOF", "GMM", "KDE", "HBOS", "ECOD", "OCSVM", "IForest")
TOLERANCES = {name.lower(): (name, 1e-9) for name in PYOD} | {
    "kernelcf_rbf_published": ("KernelCF_rbf", 1e-6)
}


@pytest.fixture(scope="module")
def runs(reference_dir, tmp_path_factory):
    out = tmp_path_factory.mktemp("small")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("analysis.report.write_summary", lambda frame, out: "")
        data_dir = reference_dir / "adbench"
        run_sweep(["ucf", *TOLERANCES], experiment="small", data_dir=data_dir, out=out)
    return pd.read_csv(out / "runs.csv")


@pytest.fixture(scope="module")
def published(reference_dir):
    table = pd.read_csv(reference_dir / "published" / "results_benchmark.csv")
    names = {entry.file.removesuffix(".npz"): name for name, entry in adbench_catalogue().items()}
    return table.assign(dataset=table.dataset.map(names), seed=41 + table.repeat)


@pytest.mark.parametrize("algorithm", TOLERANCES)
def test_ap_equals_the_published_ap(runs, published, algorithm):
    name, tolerance = TOLERANCES[algorithm]
    theirs = published[published.algorithm == name]
    both = runs[runs.algorithm == algorithm].merge(theirs, on=["dataset", "seed"])
    assert len(both) == 12 * 5
    assert both.ap.to_numpy() == pytest.approx(both.auprc.to_numpy(), abs=tolerance, rel=0)


def test_ucf_equals_the_exact_ap_at_every_degree(runs, reference_dir):
    exact = pd.read_csv(reference_dir / "exact_ucf_ap.csv")
    both = runs[runs.algorithm == "ucf"].merge(exact, on=["dataset", "seed", "degree"])
    assert len(both) == 12 * 7
    assert both.ap_x.to_numpy() == pytest.approx(both.ap_y.to_numpy(), abs=2e-3, rel=0)


def test_every_detector_was_warm(runs):
    assert set(runs.status) == {"ok"}
    assert not runs.timed.str.contains("no warm-up").any()
