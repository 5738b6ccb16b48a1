"""Compare character recipes on a fifth of the training split, by errors on the same pictures, over several seeds.

`python -m benchmarks.recipes OUT MODEL FIRST.json SECOND.json ...` in `tests/`. Each file holds settings that differ
from the model's. No test split is opened. Answers are kept in OUT, so a stopped comparison goes on.
"""

import time
from pathlib import Path

import numpy as np
import typer
from scipy.stats import binomtest

from devnet.base.checksums import digest
from devnet.base.files import replacing
from devnet.models.layers.batching import compiled
from devnet.training.characters.corpus import CharacterCorpus
from devnet.training.characters.fitting import fit
from devnet.training.loop import cluster
from devnet.training.planning import recipe_for


def mistakes(recipe, out):
    """Whether each validation picture is read wrongly, and the processor's seconds."""
    folder = out / digest([recipe])
    if not (folder / "result.npz").exists():
        corpus, started = CharacterCorpus(recipe), time.process_time()
        cluster.seed_everything(recipe.seed)
        network, _ = fit(recipe, corpus, folder / "checkpoints")
        is_wrong = compiled(network)(corpus.validation.batches()).argmax(axis=1) != corpus.validation.classes
        with replacing(folder / "result.npz") as draft:
            np.savez(draft, is_wrong=is_wrong, seconds=time.process_time() - started)
    result = np.load(folder / "result.npz")
    return result["is_wrong"], float(result["seconds"])


def main(out: Path, model: str, recipes: list[Path], seeds: int = 2):
    first = None
    for path in recipes:
        settings = [{"recipe": path, "holdout": 0.2, "seed": seed} for seed in range(seeds)]
        wrong, seconds = zip(*(mistakes(recipe_for(model, each)[0], out) for each in settings), strict=True)
        line = f"{path.stem}: {' and '.join(str(each.sum()) for each in wrong)} errors of {len(wrong[0]):,}"
        times_wrong = np.sum(wrong, axis=0)
        first = times_wrong if first is None else first
        better, worse = int(np.sum(times_wrong < first)), int(np.sum(times_wrong > first))
        if better + worse:
            chance = binomtest(better, better + worse).pvalue
            line += f"; better than the first on {better} pictures, worse on {worse} (p = {chance:.3f})"
        print(f"{line}; {np.mean(seconds):.0f} s a run", flush=True)


if __name__ == "__main__":
    typer.run(main)
