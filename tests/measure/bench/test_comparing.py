"""Choosing among models: on the same pictures, with tests of their differences."""

import json

import numpy as np
import pytest
from generated_pages import SENTENCES, handwritten, stacked, with_margin
from scipy.stats import binomtest
from support import ROOT, cli, json_lines, save, write_folder, write_lines

import devnet
from devnet.data.selection import select
from devnet.measure.reports.statistics import mcnemar_p, paired_bootstrap


@pytest.fixture(scope="module")
def characters(tmp_path_factory):
    """`dhcd-nano` lacks the vowel."""
    return write_folder(tmp_path_factory.mktemp("characters"), "अघधबव८", each=25)


@pytest.mark.parametrize(("first", "second"), [(1, 9), (30, 52), (700, 640), (5, 5)])
def test_mcnemars_test_is_the_exact_binomial_one(first, second):
    assert mcnemar_p(first, second) == pytest.approx(binomtest(first, first + second).pvalue)


def test_the_bootstrap_tells_a_steady_gain_from_one_lucky_line():
    steady, lucky = (paired_bootstrap(np.array(each), np.full(20, 10)) for each in ([1] * 20, [20] + [0] * 19))
    assert steady[0] == (0.1, 0.1) and steady[1] < 0.01 and lucky[0][0] == 0 and lucky[1] > 0.5


def test_evaluate_compares_on_the_pictures_that_all_know(characters):
    names = ["alphabet-base", "dhcd-nano"]
    (found,) = json_lines(cli("evaluate", *names, "--data", characters, "--json"))
    samples = [each for each in select(characters).samples("all") if each.label != "अ"]
    first, second = (
        np.array([recognizer.predict(each.pixels).text == each.label for each in samples])
        for recognizer in map(devnet.Recognizer, names)
    )
    (pair,), counts = found["pairs"], (np.sum(first & ~second), np.sum(second & ~first))
    assert ([each["count"] for each in found["models"]], found["left_out"]) == ([125, 125], 25)
    assert (pair["only_first_right"], pair["only_second_right"]) == counts and sum(counts) > 0
    assert pair["p"] == mcnemar_p(*map(int, counts))
    table = cli("evaluate", *names, "--data", characters).stdout
    assert "25 pictures were left out" in table and "exact McNemar" in table
    assert "outcomes" not in json_lines(cli("evaluate", names[0], "--data", characters, "--json"))[0]


def test_line_models_are_compared_by_their_error_rates(tmp_path):
    data = write_lines(tmp_path, ["मेरा नाम", "नया phone", "office जाना"])
    (found,) = json_lines(cli("evaluate", "text-base", "line-base", "--data", data, "--json"))
    (new, old), (pair,) = found["models"], found["pairs"]
    assert (pair["test"], pair["only_first_right"], pair["only_second_right"]) == ("paired bootstrap", 2, 0)
    assert pair["difference"] == pytest.approx(new["cer"] - old["cer"])
    assert cli("evaluate", "text-base", "dhcd-nano", "--data", data).returncode == 2


def test_bench_ranks_on_the_same_pictures_and_never_across_others(characters, tmp_path):
    arguments = ["--data", characters, "--json", "--report", tmp_path / "chart.svg"]
    both = cli("bench", "alphabet-base", "dhcd-nano", *arguments)
    assert [(each["count"], each["left_out"]) for each in json_lines(both)] == [(125, 25)] * 2
    assert "25 pictures were left out" in both.stderr
    assert "Left out: 25 pictures" in (tmp_path / "chart.svg").read_text()
    first, second = json_lines(both)
    (tmp_path / "saved.json").write_text(json.dumps([first, second | {"count": 150}]))
    assert cli("bench", tmp_path / "saved.json", "--budget", "1s").stdout.count("Within") == 2


def test_models_lists_each_released_models_figures():
    listed = {each["name"]: each for each in json_lines(cli("models", "--json"))}
    nano, card = listed["dhcd-nano"], (ROOT / "export/dhcd-nano.md").read_text(encoding="utf-8")
    assert f"| `{nano['data']}` | {nano['split']} | {nano['accuracy']:.2%} |" in card
    assert (
        f"{nano['bytes']:,} bytes" in card
        and f"{nano['latency_us']:.0f} µs on one thread of an {nano['processor']}" in card
    )
    assert (listed["text-base"]["task"], listed["text-base"]["accuracy"], listed["cnn"]["bytes"]) == (
        "lines",
        None,
        None,
    )
    assert f"CER {listed['text-base']['cer']:.1%} on nepali-words" in cli("models").stdout


def test_bench_times_the_whole_reader_stage_by_stage(tmp_path):
    save(with_margin(stacked([handwritten(text, 3) for text in SENTENCES[:2]])), tmp_path / "pages/a.png")
    (tmp_path / "pages/a.gt.txt").write_text(f"{SENTENCES[0]}\n{SENTENCES[1]} न\n", encoding="utf-8")
    result = cli("bench", "text-base", "--reader", "--data", tmp_path / "pages", "--json")
    (found,) = json_lines(result)
    assert found["cer"] == pytest.approx(2 / (len(SENTENCES[0] + SENTENCES[1]) + 3))
    assert sum(found["stages_ms"].values()) == pytest.approx(found["median_us"] / 1000, abs=0.3)
    (tmp_path / "saved.json").write_text(result.stdout)
    assert "recognition" in cli("bench", tmp_path / "saved.json").stdout
    assert cli("bench", "dhcd-nano", "--reader", "--data", tmp_path / "pages").returncode == 2
