"""A new detector among runs that were made before: `--compare`, and a plain merge."""

import gzip
import re
import shlex
import subprocess
import sys
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import analysis
from analysis.command import main
from benchdata import InputError
from benchdata.datasets import adbench_catalogue
from benchdata.records import runs_frame

ROOT = Path(__file__).parents[2]
DATASETS = list(adbench_catalogue())[:12]
MINE = DATASETS[:9]


@pytest.fixture
def reference(record, save, monkeypatch):
    """Seed 44 scores far higher, and only the last three datasets prefer degree 3 and k=2."""
    rng, records = np.random.default_rng(0), []
    for name, seed in product(DATASETS, (42, 43, 44)):
        late = name not in MINE
        rivals = {("strong", None): 0.7, ("weak", None): 0.2, ("gappy", None): 0.6}
        rivals |= {("poly", 2): 0.1 if late else 0.32, ("poly", 3): 0.7 if late else 0.3}
        rivals |= {("g(k=1)", None): 0.1 if late else 0.42, ("g(k=2)", None): 0.7 if late else 0.4}
        for (algorithm, degree), ap in rivals.items():
            if (algorithm, name, seed) != ("gappy", MINE[0], 43):
                ap += 0.2 * (seed == 44) + rng.uniform(0, 0.001)
                fields = {"suite": "adbench", "tuned_as": "G" if "(" in algorithm else ""}
                records.append(record(name, algorithm, degree, seed, ap, **fields))
    path = save(runs_frame(records), "reference.csv.gz")
    monkeypatch.setattr("analysis.sources._read._REFERENCE", path)
    return path


@pytest.fixture
def mine(record):
    def runs(algorithm="mine", datasets=MINE, seeds=(42, 43), **changes):
        return runs_frame(
            record(name, algorithm, None, seed, 0.46 + i / 100, **changes)
            for i, name in enumerate(datasets)
            for seed in seeds
        )

    return runs


@pytest.fixture
def compare(save, capsys):
    def run(runs, *flags):
        status = main([str(save(runs, "mine.csv")), "--compare", *flags])
        return status, " ".join("".join(capsys.readouterr()).split())

    return run


def test_the_ranking_uses_exactly_the_users_tasks_and_seeds(
    analyse, reference, mine, save, table, tmp_path
):
    said = analyse(save(mine()), "--compare", draw=True)[1]
    assert said.startswith(
        "MINE ranks 3 of 6 on 9 datasets, with a mean AP of 0.500. It is significantly better "
        "than 3 of the others, and significantly worse than 2."
    )
    rows = table("standing_mine")
    assert [
        (label, row["Rank"], row["Mean AP"][:4], row["W/T/L"]) for label, row in rows.items()
    ] == [
        ("STRONG", "1", "0.70", "0/0/9"),
        ("GAPPY", "2", "0.60", "0/0/8"),
        ("MINE", "3", "0.50", "–"),
        ("G", "4", "0.40", "9/0/0"),  # chosen on all the reference's datasets, not on these nine
        ("POLY", "5", "0.30", "9/0/0"),
        ("WEAK", "6", "0.20", "9/0/0"),
    ]
    assert rows["GAPPY"]["Mean AP"].endswith("†8")
    tidy = pd.read_csv(tmp_path / "out/tables/standing_mine_tidy.csv", index_col="algorithm")
    assert list(tidy["p"][["strong", "gappy"]]) == pytest.approx([2 / 2**9, 2 / 2**8])
    assert tidy["p_holm"]["strong"] == pytest.approx(5 * 2 / 2**9)
    assert "MINE is in place 3 of 6" in (tmp_path / "out" / "report.html").read_text("utf-8")


def test_what_the_reference_lacks_is_named_and_left_out(compare, reference, mine):
    runs = [mine(datasets=[*MINE[:2], "own"], seeds=(42, 7)), mine(protocol="one_class")]
    runs += [mine(datasets=MINE[2:3], test_size=0.5), mine(datasets=MINE[3:4], data_hash="y")]
    status, said = compare(pd.concat(runs), "--exclude", "weak")
    assert status == 0
    assert "Contaminated protocol: The reference has no run on own." in said
    assert f"other data or another split for {MINE[2]} and {MINE[3]}" in said
    assert "lacks the seed of 2 runs of yours (7)" in said
    assert "no one-class run" in said
    assert "MINE ranks 3 of 5 on 2 datasets" in said
    assert "No difference can be significant" in said


def test_nothing_in_common_is_an_error_with_a_remedy(compare, reference, mine):
    status, said = compare(mine(datasets=["demo_iris"]))
    assert status == 2
    assert "no run on demo_iris" in said and "dataset=adbench" in said


def test_a_references_name_with_other_settings_is_another_detector(compare, reference, mine):
    said = compare(mine("strong", params='{"k": 60}'))[1]
    assert "STRONG ranks 3 of 6" in said
    assert "STRONG [reference] 1 0.70" in said
    said = compare(mine("strong", params='{"k": 60}'), "--exclude", "STRONG [reference]")[1]
    assert "STRONG ranks 2 of 5" in said


def test_a_rival_that_lacks_the_users_seeds_is_named(compare, reference, mine):
    said = compare(mine(datasets=MINE[:1]))[1]
    assert "Not compared, for lack of some of your seeds: GAPPY." in said


def test_a_reference_that_was_only_run_again_is_listed_once(compare, reference):
    said = compare(pd.read_csv(reference).query("algorithm == 'weak'"))
    assert "WEAK ranks 5 of 5" in said[1]
    assert "not listed again" in said[1]


def test_a_plain_merge_ranks_a_partial_newcomer_and_marks_no_other(
    analyse, reference, mine, save, table, tmp_path
):
    runs = mine(datasets=[*MINE[:3], "demo_iris"])
    said = analyse(save(runs), reference, "--exclude", "gappy")[1]
    assert "MINE ranks 2 of 5 on 3 datasets" in said
    assert table("standing_mine")["STRONG"]["Mean AP"].startswith("0.70")  # without seed 44
    marked = [label for label, row in table("ap_by_category").items() if "†" in str(row)]
    assert marked == ["MINE"]
    first_screen = re.search("<h1>(.*)</h1>", (tmp_path / "out" / "report.html").read_text("utf-8"))
    assert (
        first_screen[1].startswith("On 3 datasets, STRONG") and "ahead of MINE" in first_screen[1]
    )


def test_the_package_holds_the_runs_of_results():
    packaged = ROOT / "analysis" / "sources" / "reference_runs.csv.gz"
    assert packaged.samefile(ROOT / "results" / "packaged_runs.csv.gz")
    whole = gzip.decompress((ROOT / "results" / "runs.csv.gz").read_bytes())
    is_same = gzip.decompress(packaged.read_bytes()) == re.sub(rb",[0-9a-f]{32},", b",,", whole)
    assert is_same  # a difference of such texts would take pytest hours to print
    assert packaged.with_name("too_slow.csv").samefile(ROOT / "results" / "too_slow.csv")


def test_the_word_reference_is_a_source_unless_a_folder_has_that_name(
    reference, mine, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    assert len(analysis.read_runs("reference")) == len(pd.read_csv(reference))
    Path("reference").mkdir()
    mine().to_csv("reference/runs.csv", index=False)
    assert set(analysis.read_runs("reference")["algorithm"]) == {"mine"}


def test_the_tutorial(reference_dir, tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs" / "tutorials" / "rank-your-detector.md").read_text("utf-8")
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", page, re.S))
    (tmp_path / "centroid.py").write_text(blocks["python"])
    (tmp_path / "centroid.yaml").write_text(blocks["yaml"])
    sweep, report = map(shlex.split, blocks["sh"].splitlines())
    data = f"data_dir={reference_dir / 'adbench'}"
    subprocess.run([sys.executable, "-m", *sweep, data], cwd=tmp_path, check=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("socket.socket.connect", lambda *_: pytest.fail("it used the network"))
    assert report[:2] == ["ucf", "report"]
    assert main(report[2:4]) == 0  # without the folder, which is slow
    said = capsys.readouterr()
    assert said.err == ""
    assert said.out.startswith(blocks["text"].partition("\nAlgorithm")[0])

    ours = pd.read_csv(tmp_path / "outputs" / "centroid" / "runs.csv")
    theirs = pd.read_csv(ROOT / "results" / "runs.csv.gz", low_memory=False)
    theirs = theirs.query("algorithm == 'iforest' and protocol == 'contaminated'")
    theirs = theirs[theirs["scenario"] == "none"]
    both = ours.merge(theirs, on=["dataset", "seed"]).groupby("dataset")
    ours, theirs = both["ap_x"].mean(), both["ap_y"].mean()
    gaps = (ours - theirs).round(9)
    row = re.search(r"^IForest +\d+ +(\S+) +(\S+) +\[.*\] +(\S+) +(\S+)", said.out, re.M)
    record = f"{sum(gaps > 0)}/{sum(gaps == 0)}/{sum(gaps < 0)}"
    assert row.groups()[:3] == (f"{theirs.mean():.3f}", f"{gaps.mean():+.3f}", record)
    assert float(row[4]) >= round(stats.wilcoxon(gaps).pvalue, 2)


def test_compare_gives_paired_differences_from_the_users_detector(reference, mine):
    runs = mine().assign(auroc=0.9)
    table = analysis.compare(runs).table
    assert list(table.index) == ["strong", "gappy", "mine", "g", "poly", "weak"]
    theirs = analysis.reference_runs().query("algorithm == 'weak' and seed < 44")
    gaps = (theirs.groupby("dataset")["ap"].mean() - runs.groupby("dataset")["ap"].mean()).dropna()
    interval = stats.bootstrap([gaps], np.mean, method="percentile", rng=0).confidence_interval
    weak = table.loc["weak"]
    assert weak["difference"] == pytest.approx(gaps.mean())
    assert (weak["low"], weak["high"]) == pytest.approx(interval, abs=2e-3)
    assert (weak["wins"], weak["losses"], weak["mean_rank"]) == (0, 9, 5)
    assert table.loc["gappy", "datasets"] == 8 and np.isnan(table.loc["gappy", "mean_rank"])
    assert analysis.compare(runs, "auroc").table.index[0] == "mine"


def test_the_result_shows_itself(reference, mine):
    result = analysis.compare(mine(display_name="<b>"))
    assert "Mean AP and mean rank on 9 datasets" in repr(result)
    assert "&lt;b&gt;</th>" in result._repr_html_()
    assert r"\textbf{$<$b$>$}" in result.to_latex()
    assert result.plot()._repr_png_().startswith(b"\x89PNG")


def test_runs_that_the_reference_lacks_are_ranked_among_themselves(reference, frame):
    runs = frame(("own", "a", None, 42, 0.2), ("own", "b", None, 42, 0.6))
    with pytest.warns(UserWarning, match="only yours are ranked"):
        table = analysis.compare(runs).table
    assert table["difference"]["a"] == pytest.approx(-0.4)


def test_bad_input_is_an_exception(reference, mine):
    for runs, options, expected in [
        (mine(), {"metric": "f1"}, "choose ap or auroc"),
        ("outputs", {}, "read_runs"),
        (mine().drop(columns="seed"), {}, "lack seed"),
        (mine().assign(ap=np.nan), {}, "lacks its ap"),
        (mine()[:0], {}, "no run yet"),
        (mine(), {"algorithms": "strnog"}, "did you mean strong"),
    ]:
        with pytest.raises(InputError, match=expected):
            analysis.compare(runs, **options)


def test_a_detector_that_finished_no_run_is_in_no_rank_or_correction(compare, reference, mine):
    runs = pd.read_csv(reference)
    runs.loc[runs["algorithm"] == "weak", "status"] = "infeasible"
    runs.loc[(runs["algorithm"] == "strong") & (runs["dataset"] == MINE[0]), "status"] = "error"
    runs.to_csv(reference, index=False)
    broken = mine("broken", status="error", message="no luck")
    said = compare(pd.concat([mine(), broken]))[1]
    assert "MINE ranks 3 of 5" in said and "corrected for the 4 tests" in said
    assert "as no run finished: BROKEN and WEAK" in said
    assert "BROKEN is not ranked, as every run failed (no luck)" in said
    assert re.search(r"STRONG 1 0\.6\d+\* .*? 2 of 18 GAPPY", said)


def test_a_users_grid_and_the_reference_grids_are_tuned_on_the_same_tasks(compare, reference, mine):
    copy = pd.read_csv(reference).query("tuned_as == 'G' and dataset in @MINE")
    names = copy["algorithm"].str.replace("g", "h")
    copy = copy.assign(algorithm=names, display_name=names, tuned_as="H")
    table = analysis.compare(
        pd.concat([copy, mine(datasets=DATASETS)]), algorithms=["h", "G"]
    ).table
    assert list(table["ties"].dropna()) == [9]
    said = compare(copy.assign(tuned_as=""))[1]
    assert said.count("Holm p Verdict") == 1  # of the best point alone
    assert re.search(r"side by side .* h\(k=1\) 0\.487 9 h\(k=2\) 0\.467 9", said)


def test_algorithms_go_by_their_displayed_names_too(reference, mine):
    runs = pd.concat([mine(display_name="Mine (a, b)", tuned_on="adbench"), mine("other")])
    table = analysis.compare(runs, algorithms=["mine (a, b)‡,STRONG"]).table
    assert list(table.index) == ["strong", "mine"]


def test_one_run_on_a_fixed_split_is_ranked_beside_five(reference, record, save):
    fixed = {"protocol": "one_class", "suite": "oddbench", "format_version": 2}
    theirs = [record(name, "once", ap=0.3, tuned_on="uci", **fixed) for name in "xy"]
    fixed["seed_param"] = "s"
    theirs += [record(n, "five", None, s, s / 100, **fixed) for n in "xy" for s in range(42, 47)]
    save(runs_frame(theirs), reference.name)
    result = analysis.compare(runs_frame(record(n, "mine", None, 7, **fixed) for n in "xy"))
    assert result.table["mean"].to_dict() == pytest.approx({"mine": 0.5, "five": 0.44, "once": 0.3})
    assert "published split" in repr(result) and "other data than these: ONCE on UCI" in repr(
        result
    )


def test_auroc_ranks_and_tests_everywhere(analyse, reference, mine, save, table, tmp_path):
    said = analyse(save(mine().assign(auroc=0.9)), "--compare", "--metric", "auroc")[1]
    assert said.startswith("MINE ranks 1 of 6 on 9 datasets, with a mean AUROC of 0.900.")
    for name in ("ranking", "standing_mine", "wins_ties_losses", "pairwise_tests"):
        assert next(iter(table(name))) == "MINE"
    assert table("heat_map")[MINE[0]]["MINE"] == "0.90"
    assert "Mean AUROC" in (tmp_path / "out" / "paper_table.tex").read_text()
    assert "highest mean AUROC" in (tmp_path / "out/report.html").read_text("utf-8").split("h1>")[1]
    assert f"For a paper: {tmp_path / 'out' / 'paper_table.tex'}" in said


def test_the_table_and_the_figure_fit_a_two_column_page(program, record, awkward, tmp_path):
    rng = np.random.default_rng(0)
    names = [awkward, "[a]", "*b", *(f"{'W' * 40}{i}{'W' * 40}" for i in range(57))]
    runs = runs_frame(
        record(dataset, f"a{i}", ap=rng.uniform(), display_name=name)
        for dataset in MINE[:2]
        for i, name in enumerate(names)
    )
    result = analysis.compare(runs, reference=False)
    result.plot().savefig(tmp_path / "figure.pdf")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass[twocolumn]{article}\usepackage{booktabs,graphicx}\begin{document}"
        f"{result.to_latex()}"
        r"\begin{figure}\includegraphics{figure}\caption{Ranks.}\end{figure}Text.\end{document}"
    )
    command = [program("pdflatex"), "-interaction=batchmode", "-halt-on-error", "paper.tex"]
    subprocess.run(command, cwd=tmp_path, check=True)
    log = (tmp_path / "paper.log").read_text("latin-1")
    assert "Overfull" not in log and "Float too large" not in log
    assert (
        len({line.split(" & ")[0] for line in result.to_latex().split("\n") if "WW" in line}) >= 57
    )
