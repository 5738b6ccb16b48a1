"""Score a line recipe on writers that it did not train on: `python -m benchmarks.folds OUT RECIPE [FOLD]`.

The writers of `field-lines` and `hindi-lines` are in two folds. A model trains on one, and reads the other. `RECIPE`
is a JSON file of settings, on top of those of `text-base`. A run in `OUT` that was interrupted goes on.
"""

import json
import sys
from dataclasses import asdict
from pathlib import Path

from support import save

import devnet
from devnet.data.collections.real_lines import writer_of
from devnet.data.selection import select
from devnet.measure.lines.metrics import character_error_rate
from devnet.models.runs.folder import open_run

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
    return labels, [reader.read(picture).text for picture in pictures]


def main(out, recipe_file, *chosen):
    out = Path(out).absolute()
    folds = [int(fold) for fold in chosen] or [1, 2]
    runs = {fold: trained_on(fold, out, Path(recipe_file)) for fold in folds}
    for collection in COLLECTIONS:
        labels = []
        answers = []
        for fold, run in runs.items():
            truth, read = read_folder(devnet.Reader(run), fold_folder(out, collection, 3 - fold))
            labels += truth
            answers += read
        print(f"{collection}: CER {character_error_rate(labels, answers):.2%} on {len(labels)} lines")


if __name__ == "__main__":
    main(*sys.argv[1:])
