"""`devnet read` beside Tesseract, in errors: `python -m benchmarks.tesseract DATA_DIR [--speed]` in `tests/`.

It needs `tesseract` with `hin`, `nep`, `san` and `eng`. `--speed` gives processor time instead, and needs nothing else
running. Both get one list and one core, which costs the least.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from PIL import Image
from support import DEVNET

from devnet.data.selection import select
from devnet.measure.lines.metrics import error_rates


def timed(*command):
    """The output, and the processor's seconds."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = subprocess.run(
        command, capture_output=True, text=True, check=True, env=os.environ | {"OMP_THREAD_LIMIT": "1"}
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return result.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def by_devnet(files, model="text-base"):
    output, seconds = timed(*DEVNET, "read", *files, "--json", "--model", model, "--jobs", "1")
    return [json.loads(line)["text"] for line in output.splitlines()], seconds


def by_tesseract(files, language, mode, work):
    (work / "list").write_text("\n".join(map(str, files)))
    output, seconds = timed("tesseract", work / "list", "-", "-l", language, "--psm", mode)
    return output.split("\f")[: len(files)], seconds


def with_transcripts(folder):
    pictures = sorted(path for path in folder.rglob("*") if path.suffix in (".jpg", ".png"))
    return {path: path.with_suffix(".gt.txt").read_text(encoding="utf-8") for path in pictures}


def split_for_testing(name, work):
    texts = {}
    for sample in select(name).samples("test"):
        Image.fromarray(sample.pixels).save(path := work / f"{name}-{sample.name}.png")
        texts[path] = sample.label
    return texts


def rates_of(name, reader, labels, answers):
    rates = error_rates(labels, answers)
    low, high = rates["cer_interval"]
    print(
        f"{name}, {reader}: CER {rates['cer']:.1%} ({low:.1%} to {high:.1%}), with punctuation "
        f"{rates['cer_with_punctuation']:.1%}, WER {rates['wer']:.1%}",
        flush=True,
    )


def errors(data, work):
    sets = [
        ("field-pages", with_transcripts(data / "field-pages"), "hin", "3"),
        ("nepali-words, test", split_for_testing("nepali-words", work), "nep", "7"),
        ("latin-words, test", split_for_testing("latin-words", work), "eng", "7"),
        ("printed-lines", with_transcripts(work / "printed-lines"), "san", "7"),
    ]
    for name, texts, language, mode in sets:
        rates_of(name, "devnet", list(texts.values()), by_devnet(list(texts))[0])
        rates_of(name, "tesseract", list(texts.values()), by_tesseract(list(texts), language, mode, work)[0])
    for name in ("field-lines", "hindi-lines"):  # The released model trained on these.
        texts = with_transcripts(work / name)
        rates_of(name, "tesseract", list(texts.values()), by_tesseract(list(texts), "hin", "7", work)[0])


def speed(data, work, rounds=3):
    """The least of a few rounds, in turns."""
    pages = [*with_transcripts(data / "field-pages"), *with_transcripts(data / "validation-pages")]
    lines = list(with_transcripts(work / "field-lines"))[::2]
    for kind, files, mode in (("pages", pages, "3"), ("lines", lines, "7")):
        times = [
            (by_devnet(files)[1], by_devnet(files, "line-base")[1], by_tesseract(files, "hin", mode, work)[1])
            for _ in range(rounds)
        ]
        ours, small, theirs = map(min, zip(*times, strict=True))
        print(
            f"{len(files)} {kind}: text-base {ours:.1f} s, line-base {small:.1f} s, tesseract {theirs:.1f} s, "
            f"{theirs / ours:.2f} times that of text-base"
        )


def main(data, work):
    for name in ("field-lines", "hindi-lines", "printed-lines"):
        zipfile.ZipFile(data / f"{name}.zip").extractall(work / name)
    (speed if "--speed" in sys.argv else errors)(data, work)


if __name__ == "__main__":
    os.environ["DEVNET_DATA_DIR"] = sys.argv[1]
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), Path(folder))
