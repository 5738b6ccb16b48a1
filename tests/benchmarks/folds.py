"""Score a line recipe on writers that it did not train on: `python -m benchmarks.folds OUT RECIPE [FOLD]`.

The writers of `field-lines` and `hindi-lines` are in two folds. A model trains on one, and reads the other. `RECIPE`
is a JSON file of settings, on top of those of `text-base`. A run in `OUT` that was interrupted goes on.
"""

import json
import sys
from dataclasses import asdict
from pathlib import Path

import numpy as np
from support import save

import devnet
from devnet.data.collections.real_lines import writer_of
from devnet.data.selection import select
from devnet.measure.lines.metrics import characters_of, error_rates, words_right
from devnet.models.runs.folder import open_run
from devnet.reading.lines.model import LineModel
from devnet.training.lines.calibration import with_settings

COLLECTIONS = ("field-lines", "hindi-lines")
FIRST_FOLD = {"a", "c", "d", "e", "f", "g", "i", "j", "writer3", "writer5", "writer11"}


def fold_folder(out, collection, fold):
    folder = out / f"{collection}-{fold}"
    if not folder.exists():
        for name, text, pixels in select(collection).samples("all"):
            if (writer_of(name) in FIRST_FOLD) == (fold == 1):
                picture = save(pixels, folder / Path(name).with_suffix(".png"))
                picture.with_suffix(".gt.txt").write_text(text, encoding="utf-8")
    return folder


def trained_on(fold, out, recipe_file):
    run = out / f"{recipe_file.stem}-{fold}"
    if (run / "run.json").exists():
        return run if (run / "model.tflite").exists() else devnet.train("line", out=run, resume=True).folder
    recipe = asdict(open_run("text-base").recipe) | json.loads(recipe_file.read_bytes())
    folders = {name: str(fold_folder(out, name, fold)) for name in COLLECTIONS}
    recipe["data"] = [folders.get(name, name) for name in recipe["data"]]
    recipe["repeats"] = {folders.get(name, name): times for name, times in recipe["repeats"].items()}
    whole = out / f"{run.name}.json"
    whole.write_text(json.dumps({"recipe": recipe}))
    return devnet.train("line", out=run, recipe=whole).folder


def read_folder(reader, folder):
    pictures = sorted(folder.glob("*.png"))
    labels = [picture.with_suffix(".gt.txt").read_text(encoding="utf-8") for picture in pictures]
    return labels, [reader.read(picture) for picture in pictures]


def doubt_in(labels, documents):
    right = []
    unsure = []
    for label, document in zip(labels, documents, strict=True):
        words = [word for word in document.words if characters_of(word.text)]
        right += words_right(label, [word.text for word in words])
        unsure += [word.unsure for word in words]
    return (
        f"{np.mean(unsure):.1%} of the words unsure, {np.array(right)[~np.array(unsure)].mean():.1%} of the rest right"
    )


def with_the_released_confidence(run):
    """None of the released model's calibration data is in either fold."""
    model = with_settings(LineModel.open(run), open_run("text-base").record.settings)
    (file := run / "as-released.tflite").write_bytes(model.content)
    return devnet.Reader(file)


def main(out, recipe_file, *chosen):
    out = Path(out).absolute()
    folds = [int(fold) for fold in chosen] or [1, 2]
    runs = {fold: trained_on(fold, out, Path(recipe_file)) for fold in folds}
    for collection in COLLECTIONS:
        labels = []
        answers = []
        for fold, run in runs.items():
            truth, read = read_folder(with_the_released_confidence(run), fold_folder(out, collection, 3 - fold))
            labels += truth
            answers += read
        rates = error_rates(labels, [document.text for document in answers])
        low, high = rates["cer_interval"]
        print(
            f"{collection}, {len(labels)} lines: CER {rates['cer']:.2%} ({low:.1%} to {high:.1%}), with punctuation "
            f"{rates['cer_with_punctuation']:.1%}, WER {rates['wer']:.1%}; {doubt_in(labels, answers)}"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
