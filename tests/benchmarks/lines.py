"""Numbers, doubt, suggestions and what the language model must not change: `python -m benchmarks.lines DATA_DIR`."""

import os
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
from composing import share_of_rows_read
from filled_forms import number_for, row_ink
from generated_pages import handwritten, with_margin

from devnet import Reader
from devnet.base.script.spelling import CONSONANTS, DIGITS, LATIN_DIGITS
from devnet.data.collections.running_text import documents
from devnet.data.selection import select
from devnet.data.synthetic.forms import Question
from devnet.data.synthetic.materials import pick
from devnet.measure.lines.metrics import character_error_rate, characters_of, words_right


def numbers(reader, count=200):
    samples, random, digits = list(select("cmaterdb").samples("test")), np.random.default_rng(0), defaultdict(list)
    for kind in ("comb", "line", "touching"):
        print(f"six digits, {kind}: {share_of_rows_read(reader, samples, count, kind, 6):.1%} of {count} rows")
    for sample in [*samples, *select("mnist").samples("test")]:
        digits[sample.label].append(sample.pixels)
    for kind in ("date", "amount"):
        texts = [number_for(Question("", "", kind), random)[0] for _ in range(count)]
        texts[::2] = [each.translate(str.maketrans(LATIN_DIGITS, DIGITS)) for each in texts[::2]]
        inks = (row_ink(text, lambda digit: pick(digits[digit], random), random) for text in texts)
        answers = [reader.read(with_margin((255 - 220 * ink).astype(np.uint8), 20)).text for ink in inks]
        print(
            f"{kind}s: {np.mean([a.replace(' ', '') == b for a, b in zip(answers, texts, strict=True)]):.1%} of {count}"
        )


def doubt(reader, data):
    right = []
    unsure = []
    for picture in sorted(path for path in Path(data, "field-pages").iterdir() if path.suffix in (".jpg", ".png")):
        words = [word for word in reader.read(picture).words if characters_of(word.text)]
        right += words_right(picture.with_suffix(".gt.txt").read_text("utf-8"), [word.text for word in words])
        unsure += [word.unsure for word in words]
    print(
        f"field-pages: {np.mean(unsure):.1%} of {len(unsure)} words unsure, "
        f"{np.array(right)[~np.array(unsure)].mean():.1%} of the rest right"
    )


def suggestions(reader):
    samples = list(select("nepali-words").samples("test"))
    found = [
        characters_of(label) in [characters_of(each.text) for each in reader.suggest(pixels)]
        for _, label, pixels in samples
    ]
    print(f"nepali-words, test: the word is among five suggestions for {np.mean(found):.1%}")


def not_words(reader, count=150):
    """In generated hands. The names are pairs of halves of place names, which no list holds."""
    random, places = (
        np.random.default_rng(0),
        [each for each in documents()["hi"]["places"] if each.isalpha() or " " not in each],
    )
    makers = {
        "plain letters": lambda: "".join(random.choice(list(CONSONANTS.replace("ऱ", "").replace("ऴ", "")), 4)),
        "numbers": lambda: "".join(random.choice(list(DIGITS), 6)),
        "made-up names": lambda: (
            pick([each for each in places if each[1] in "ाीेु"], random)[:2] + pick(places, random)[:6].rstrip("्")
        ),
    }
    for name, make in makers.items():
        texts = [make() for _ in range(count)]
        pictures = [with_margin(handwritten(text, seed), 10) for seed, text in enumerate(texts)]
        rates = [
            character_error_rate(texts, [reader.read(each, language=language).text for each in pictures])
            for language in (None, "none")
        ]
        print(f"{name}: CER {rates[0]:.1%} with the language model, {rates[1]:.1%} without")


if __name__ == "__main__":
    os.environ["DEVNET_DATA_DIR"] = sys.argv[1]
    numbers(reader := Reader())
    doubt(reader, sys.argv[1])
    suggestions(reader)
    not_words(reader)
