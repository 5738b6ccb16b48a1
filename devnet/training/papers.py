"""Train the papers' methods on the same data, and put our figures beside theirs."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from scipy.stats import fisher_exact

from devnet.base.console import say
from devnet.base.files import read_json, write_json
from devnet.measure.bench.local import measure
from devnet.measure.scoring import evaluate
from devnet.reading.model_files import RECORD
from devnet.reading.opening import open_model
from devnet.training.trainer import train

_SCORES = "scores.json"


@dataclass(frozen=True)
class Trial:
    model: str
    data: str
    published: str = ""
    variant: dict[str, Any] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return " ".join([self.model, *(f"--{name} {value}" for name, value in self.variant.items())])

    @property
    def key(self) -> str:
        return "-".join([self.model, *map(str, self.variant.values()), self.data.replace(":", "-")])


TRIALS = [
    Trial("logreg", "dhcd", "73%, DHCD"),
    Trial("forest", "dhcd", "90%, DHCD"),
    Trial("ann", "dhcd", "94.45%, DHCD"),
    Trial("cnn-classic", "dhcd", "99%, DHCD"),
    Trial("pixel-mlp", "dhcd", "82.79%, CPAR letters"),
    Trial("pixel-mlp", "mnist"),
    Trial("pixel-mlp", "cmaterdb"),
    Trial("gradient-mlp", "dhcd", "85.11%, CPAR letters"),
    Trial("gradient-mlp", "cmaterdb", "98.07%, CPAR numerals"),
    Trial("gradient-mlp", "cmaterdb", variant={"zoning": "global"}),
    Trial("gradient-mlp", "cmaterdb", variant={"zoning": "standard"}),
    Trial("gradient-mlp", "cmaterdb", variant={"augment": 1}),
    Trial("gradient-mlp", "dhcd:digits"),
    Trial("gradient-mlp", "dongre:digits"),
    Trial("hog-mlp", "dhcd", "97.15%, own 40 letters"),
    Trial("hog-svm", "dhcd", "95.64%, own 40 letters"),
    Trial("skeleton-mlp", "dhcd", "85.0%, own 49 letters"),
    Trial("stroke-mlp", "dhcd", "70.0%, own 49 letters"),
    Trial("rbf", "dhcd", "a little below the MLP"),
    Trial("cascade", "dhcd"),
    Trial("cascade", "cmaterdb", "93.15%, own numerals"),
    Trial("cascade", "cmaterdb", variant={"augment": 1}),
    Trial("cascade", "dhcd:digits"),
    Trial("cascade", "dongre:digits"),
]
# Each claim, with the trial that should win and the one that should lose.
_CLAIMS = [
    ("Gradient features beat pixels", "gradient-mlp-dhcd", "pixel-mlp-dhcd"),
    ("Gradient features beat pixels", "gradient-mlp-cmaterdb", "pixel-mlp-cmaterdb"),
    ("Elastic zones (local) beat fixed ones", "gradient-mlp-cmaterdb", "gradient-mlp-standard-cmaterdb"),
    ("Elastic zones (global) beat fixed ones", "gradient-mlp-global-cmaterdb", "gradient-mlp-standard-cmaterdb"),
    ("The MLP beats the linear SVM on R-HOG", "hog-mlp-dhcd", "hog-svm-dhcd"),
    ("Skeleton pixels beat stroke features", "skeleton-mlp-dhcd", "stroke-mlp-dhcd"),
]


def scores_of(trial: Trial, root: Path) -> dict[str, Any]:
    """Train and score one trial, going on from whatever is already in its folder."""
    folder = root / trial.key
    if not (folder / _SCORES).exists():
        say(f"== {trial.title} on {trial.data}")
        trained = train(trial.model, trial.data, out=folder, resume=(folder / RECORD).exists(), **trial.variant)
        assert trained and trained.test
        scores = {"data": trial.data, "accuracy": trained.test.accuracy, "count": trained.test.count}
        scores |= {"stages": trained.test.stages, "agreement": trained.export.agreement}
        scores["nhcd"] = None if trial.data == "mnist" else evaluate(folder, "nhcd").accuracy
        write_json(folder / _SCORES, scores)
    return read_json(folder / _SCORES)


def compare(root: Path, trials: list[Trial] = TRIALS) -> str:
    """The table of methods and the table of claims, in Markdown."""
    scores = {trial.key: scores_of(trial, root) for trial in trials}
    timings = measure([open_model(root / trial.key) for trial in trials], seconds=0.5)
    lines = ["| Model | Published, on | Ours | On | NHCD | Size | Latency | Agreement |", "|---" * 8 + "|"]
    for trial, timed in zip(trials, timings, strict=True):
        ours = scores[trial.key]
        nhcd = "" if ours["nhcd"] is None else f"{ours['nhcd']:.1%}"
        lines.append(
            f"| `{trial.title}` | {trial.published} | {ours['accuracy']:.2%} | `{trial.data}` | {nhcd} "
            f"| {timed.bytes / 1000:,.0f} kB | {timed.median_us:,.0f} µs | {ours['agreement']:.1%} |"
        )
    lines += ["", "| Claim | On | Claimed better | Claimed worse | Outcome |", "|---" * 5 + "|"]
    for claim, on, better, worse in _claims(trials, scores):
        lines.append(
            f"| {claim} | `{on['data']}` | {better:.2%} | {worse:.2%} | {outcome(better, worse, on['count'])} |"
        )
    return "\n".join(lines)


def _claims(
    trials: list[Trial], scores: dict[str, dict[str, Any]]
) -> Iterator[tuple[str, dict[str, Any], float, float]]:
    for claim, better, worse in _CLAIMS:
        if better in scores and worse in scores:
            yield claim, scores[better], scores[better]["accuracy"], scores[worse]["accuracy"]
    cascades = [scores[trial.key] for trial in trials if scores[trial.key]["stages"] and not trial.variant]
    for cascade in cascades:
        members = [share for name, share in cascade["stages"].items() if name not in ("vote", "svm", "cascade")]
        yield "The vote beats its best member", cascade, cascade["stages"]["vote"], max(members)
    for cascade in cascades:
        yield "The SVM stage adds to the vote", cascade, cascade["stages"]["cascade"], cascade["stages"]["vote"]


def outcome(better: float, worse: float, count: int) -> str:
    right = [round(share * count) for share in (better, worse)]
    if fisher_exact([right, [count - is_right for is_right in right]]).pvalue >= 0.05:
        return "within chance"
    return "holds" if better > worse else "the reverse holds"
