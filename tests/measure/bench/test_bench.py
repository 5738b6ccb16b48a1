import json
import shutil

import pytest
from support import cli, json_lines

from devnet.base.errors import DevnetError
from devnet.measure.bench.choosing import best_within, pareto_front, parse_budget
from devnet.measure.bench.measurement import Measurement, read_measurements
from devnet.training import papers as comparison


def result(model, median_us, accuracy, device="a"):
    return Measurement(model, device, 1000, median_us).scored("dhcd", 100, accuracy, "device")


RESULTS = [result("small", 10, 0.9), result("poor", 20, 0.8), result("large", 90, 0.99), result("small", 70, 0.9, "b")]


def test_the_front_and_the_budget():
    assert [each.model for each in pareto_front(RESULTS[:3])] == ["small", "large"]
    assert best_within(RESULTS, 50) == {"a": RESULTS[0], "b": None}
    assert best_within(RESULTS, 90)["a"].model == "large"
    assert [parse_budget(text) for text in ("50", "50us", "1.5 ms", "50µs")] == [50, 50, 1500, 50]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_saved_results_come_back_whole(tmp_path, encoding):
    (tmp_path / "r.json").write_text("\r\n".join(json.dumps(each.as_json()) for each in RESULTS), encoding)
    assert read_measurements(tmp_path / "r.json") == RESULTS


@pytest.mark.parametrize(
    "wrong", [{"median_us": "fast"}, {"median_us": 0}, {"accuracy": 99}, {"format": 2}, {"model": None}]
)
def test_a_wrong_saved_result_names_its_file(tmp_path, wrong):
    (tmp_path / "r.json").write_text(json.dumps(RESULTS[0].as_json() | wrong))
    with pytest.raises(DevnetError, match=r"r\.json"):
        read_measurements(tmp_path / "r.json")


def test_a_run_is_compared_across_its_quantizations(trained, letters):
    options = ["--quantize", "int8", "--quantize", "float32", "--input", "glyph", "--budget", "1s", "--json"]
    small, large = json_lines(cli("bench", trained.folder, "--data", letters, *options))
    assert small["model"].endswith("glyph int8") and small["bytes"] < large["bytes"] / 2
    assert small["count"] == large["count"] == 50
    assert small["best_in_budget"] != large["best_in_budget"]


def test_the_papers_table_uses_finished_runs_again(trained, tmp_path):
    trials = [comparison.Trial("skeleton-mlp", "dhcd", "85%"), comparison.Trial("stroke-mlp", "dhcd")]
    for trial, accuracy in zip(trials, (0.7, 0.9), strict=True):
        shutil.copytree(trained.folder, tmp_path / trial.key)
        scores = {"data": "dhcd", "accuracy": accuracy, "count": 500, "stages": {}, "agreement": 1, "nhcd": 0.5}
        (tmp_path / trial.key / "scores.json").write_text(json.dumps(scores))
    table = comparison.compare(tmp_path, trials)
    assert "| `skeleton-mlp` | 85% | 70.00% | `dhcd` | 50.0% |" in table
    assert table.endswith("| Skeleton pixels beat stroke features | `dhcd` | 70.00% | 90.00% | the reverse holds |")
    assert (comparison.outcome(0.96, 0.95, 500), comparison.outcome(0.96, 0.95, 13_800)) == ("within chance", "holds")


def test_old_results_of_two_android_phones_are_not_merged(tmp_path):
    for name in ("fast", "slow"):
        (tmp_path / name).write_text(json.dumps(result("m", 5, 0.9, "browser: Linux; Android 10; K").as_json()))
    assert len(best_within([*read_measurements(tmp_path / "fast"), *read_measurements(tmp_path / "slow")], 9)) == 2


def test_a_delegate_that_took_part_of_the_graph_says_so():
    assert Measurement("m", "phone", 1, 1, delegate="gpu", delegate_partial=True).setting == "phone, gpu IN PART"
