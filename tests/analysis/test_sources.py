import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pandas as pd
import pytest

from analysis import read_runs
from benchdata import InputError
from benchdata.records import _published
from benchdata.records._store import runs_frame, write_record

THEIRS = """dataset,algorithm,repeat,train_time,inference_time,total_time,auroc,auprc,status
45_wine,KernelCF_lin_3,1,0.5,1.5,2.0,0.75,0.25,ok
15_Hepatitis,IForest,5,,,,,,ram_kill
"""
OURS = """dataset,algorithm,degree,seed,status,ap,auroc,total_time
wine,a,2,42,ok,0.25,0.75,1234.5
glass,b,,43,timeout,,,
"""


@pytest.fixture
def read(tmp_path):
    def run(content, name="runs.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_runs(tmp_path / name)

    return run


@pytest.mark.parametrize("name", ["runs.csv", "runs.csv.gz"])
def test_runs_csv_keeps_every_digit_and_name(uneven_runs, save, name):
    runs = read_runs(save(uneven_runs, name))
    assert set(runs.pop("source")) == {name}
    pd.testing.assert_frame_equal(runs, uneven_runs, check_dtype=False, check_exact=True)


def test_a_folder_is_read_from_its_records_or_else_its_csv(tmp_path, record, frame, save):
    save(frame(("glass", "old")))
    assert list(read_runs(tmp_path)["algorithm"]) == ["old"]
    write_record(tmp_path, record("wine", "new"))
    assert list(read_runs(tmp_path)["algorithm"]) == ["new"]


def test_the_authors_names_become_ours(read):
    runs = read(THEIRS)[["dataset", "algorithm", "seed", "status", "display_name", "samples"]]
    assert runs.to_numpy().tolist() == [
        ["wine", "kernelcf_lin_published", 42, "ok", "KernelCF (lin)", 129],
        ["hepatitis", "iforest", 46, "out_of_memory", "IForest", 80],
    ]


def test_export_keeps_apart_what_the_authors_format_could_confuse(read, frame, awkward):
    runs = frame(
        ("wine", "kernelcf_lin", 2),
        ("wine", "kernelcf_lin_published", 2),
        ("wine", "kernelcf_rbf"),
        ("wine", "ucf_default", None, 0),
        ("wine", "mine_2"),
        (awkward, awkward, 2, 42, "infeasible"),
    )
    exported = _published.as_published_csv(runs)
    assert exported.count("45_wine,KernelCF_lin_2,1,") == 1
    again, key = read(exported), ["dataset", "algorithm", "degree", "seed", "ap"]
    pd.testing.assert_frame_equal(again[key], runs[key], check_dtype=False)
    assert again["status"].iloc[-1] == "error"


@pytest.mark.parametrize("text", [THEIRS, OURS], ids=["theirs", "ours"])
@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace(",", " , "),
        lambda text: "My runs\n\n" + text.replace("\n", "\n,,\n"),
        lambda text: text.replace("dataset", "Dataset").replace("ok", "OK"),
        lambda text: text + text,
    ],
)
def test_a_file_saved_again_reads_the_same(read, text, resave):
    pd.testing.assert_frame_equal(read(resave(text)), read(text))


@pytest.mark.parametrize(
    ("text", "old", "new", "row", "column"),
    [
        (THEIRS, "0.25", "high", 2, "auprc"),
        (THEIRS, "0.25", "25", 2, "auprc"),
        (THEIRS, "0.25", "", 2, "auprc"),
        (THEIRS, "1.5", "-1.5", 2, "inference_time"),
        (THEIRS, "ram_kill", "killed", 3, "status"),
        (THEIRS, ",5,", ",2.5,", 3, "repeat"),
        (THEIRS, "IForest", "", 3, "algorithm"),
        (THEIRS, ",,,ram_kill", "", 3, "auroc"),
        (THEIRS, "ram_kill", "ram_kill,more", 3, "status"),
        (THEIRS, "auprc", "precision", 1, "auprc"),
        (THEIRS, "train_time", "auroc", 1, "auroc"),
        (OURS, "glass,b,,43", "\n\nglass,b,,", 5, "seed"),
        (OURS, "0.75", "nan", 2, "auroc"),
        (OURS, "1234.5", "1e999", 2, "total_time"),
        (OURS, "a,2", "a,two", 2, "degree"),
        (OURS, "seed", "run", 1, "seed"),
        (OURS, OURS, "x,y\n1,2\n", 1, "dataset"),
        (OURS, OURS, "", 1, "dataset"),
        (OURS.replace("1234.5", "4"), "total_time", "format_version", 2, "format_version"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_malformed_source_is_named_by_file_row_and_column(read, text, old, new, row, column):
    with pytest.raises(InputError, match=rf"bad\.csv, row {row}, column '{column}': "):
        read(text.replace(old, new), "bad.csv")


def test_an_unreadable_source_is_named(read, save, uneven_runs, tmp_path):
    with pytest.raises(InputError, match="neither run records nor"):
        read_runs(tmp_path)
    with pytest.raises(InputError, match=r"absent\.csv does not exist"):
        read_runs(tmp_path / "absent.csv")
    with pytest.raises(InputError, match=r"cut\.csv\.gz cannot be read"):
        read(save(uneven_runs, "whole.csv.gz").read_bytes()[:500], "cut.csv.gz")
    with pytest.raises(InputError, match="row 3: it is not UTF-8"):
        read(OURS.replace("glass", "café").encode("cp1252"))


def test_an_open_quote_does_not_swallow_the_rows_below(read):
    text = OURS.replace("total_time", "message").replace("1234.5", '"open')
    with pytest.raises(InputError, match=r"(row|line) 2\b.* a quote"):
        read(text)


@pytest.mark.filterwarnings("error")
def test_a_run_in_two_sources_counts_once(uneven_runs, save):
    runs = read_runs(save(uneven_runs), save(uneven_runs.assign(total_time=9.0), "slower.csv"))
    assert len(runs) == len(uneven_runs)
    assert set(runs["source"]) == {"runs.csv"}


def test_a_conflict_is_named_and_the_first_source_wins(frame, save):
    first, second = (save(frame(("wine", "a", 2, 42, ap)), f"{ap}.csv") for ap in (0.25, 0.75))
    with pytest.warns(UserWarning, match=r"a at degree 2 on wine, seed 42.*0\.25\.csv.*0\.75\.csv"):
        assert read_runs(first, second)["ap"].item() == 0.25


def test_a_conflict_names_its_protocol(frame, save):
    runs = (frame(("wine", "a", 2, 42, ap)).assign(protocol="one_class") for ap in (0.25, 0.75))
    sources = [save(part, f"{number}.csv") for number, part in enumerate(runs)]
    with pytest.warns(UserWarning, match="on wine, seed 42, one_class: kept"):
        read_runs(*sources)


@pytest.mark.parametrize(("key", "kept"), [("same", "ok"), ("other", "timeout")])
def test_a_timeout_gives_way_only_to_the_very_same_run(record, save, key, kept):
    capped = save(runs_frame([record(ap="timeout", key="same")]), "capped.csv")
    with pytest.warns(UserWarning, match="Conflicting"):
        assert read_runs(capped, save(runs_frame([record(key=key)])))["status"].item() == kept


def test_the_published_file_is_verified_and_downloaded_once(tmp_path, monkeypatch):
    served = tmp_path / "results_benchmark.csv"
    served.write_bytes(THEIRS.encode())
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as web:
        threading.Thread(target=web.serve_forever, daemon=True).start()
        monkeypatch.setenv("UCF_MIRROR_URL", f"http://127.0.0.1:{web.server_port}")
        monkeypatch.setenv("UCF_CACHE_DIR", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        try:
            with pytest.raises(InputError, match="wrong SHA-256"):
                read_runs("published")
            monkeypatch.setattr(_published, "_SHA256", hashlib.sha256(THEIRS.encode()).hexdigest())
            assert len(read_runs("published")) == 2
            served.unlink()
            assert len(read_runs("published")) == 2
        finally:
            web.shutdown()
