"""What `--unlabelled` gains for one writer, and costs the others: `python -m benchmarks.unlabelled OUT RECIPE`.

The arguments are those of `benchmarks.folds`. Each writer is learned by the model of the other fold.
"""

import sys
from collections import defaultdict
from pathlib import Path

from benchmarks.folds import COLLECTIONS, FIRST_FOLD, trained_on, with_the_released_confidence
from support import save

import devnet
from devnet.data.collections.real_lines import writer_of
from devnet.data.selection import select
from devnet.measure.lines.metrics import character_error_rate

LEAST_LINES = 10
WORDS = ("nepali-words", "latin-words")


def lines_by_writer():
    lines = defaultdict(list)
    for collection in COLLECTIONS:
        for sample in select(collection).samples("all"):
            lines[writer_of(sample.name)].append(sample)
    return lines


def learned(start, samples, folder):
    run = folder / "run"
    if not (run / "model.tflite").exists():
        for number, sample in enumerate(samples):
            save(sample.pixels, folder / "lines" / f"{number}.png")
        devnet.train("line", start=str(start), unlabelled=[folder / "lines"], out=run, resume=run.exists())
    return run


def main(out, recipe_file):
    out = Path(out).absolute()
    lines = lines_by_writer()
    words = {name: list(select(name).samples("validation"))[:400] for name in WORDS}
    labels = defaultdict(list)
    before = defaultdict(list)
    after = defaultdict(list)
    for writer, own in lines.items():
        if len(own) < LEAST_LINES:
            continue
        start = trained_on(2 if writer in FIRST_FOLD else 1, out, Path(recipe_file))
        strangers = [other for other in lines if other != writer and (other in FIRST_FOLD) == (writer in FIRST_FOLD)]
        sets = {"own lines": own, "other writers' lines": [line for other in strangers for line in lines[other]]}
        for run, answers in ((start, before), (learned(start, own, out / f"writer-{writer}"), after)):
            reader = with_the_released_confidence(run)
            for name, samples in (sets | words).items():
                answers[name] += [reader.read(sample.pixels).text for sample in samples]
        for name, samples in (sets | words).items():
            labels[name] += [sample.label for sample in samples]
        own_labels = labels["own lines"][-len(own) :]
        rates = [character_error_rate(own_labels, answers["own lines"][-len(own) :]) for answers in (before, after)]
        print(f"{writer}, {len(own)} lines: CER {rates[0]:.1%}, then {rates[1]:.1%}", flush=True)
    for name, truth in labels.items():
        rates = [character_error_rate(truth, answers[name]) for answers in (before, after)]
        print(f"{name}: CER {rates[0]:.2%}, then {rates[1]:.2%}")


if __name__ == "__main__":
    main(*sys.argv[1:])
