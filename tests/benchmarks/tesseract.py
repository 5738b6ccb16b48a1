"""`devnet read` beside Tesseract, in errors and processor time: `python -m benchmarks.tesseract DATA_DIR` in `tests/`.

It needs `tesseract` with `hin`, `nep`, `san` and `eng`, and nothing else running. Tesseract gets one thread, which
costs it the least processor time.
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
    output, seconds = timed(*DEVNET, "read", *files, "--json", "--model", model)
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


def main(data, work):
    for name in ("field-lines", "hindi-lines", "printed-lines"):
        zipfile.ZipFile(data / f"{name}.zip").extractall(work / name)
    lines = with_transcripts(work / "field-lines")
    sets = [
        ("field-lines, test half", {path: text for path, text in lines.items() if int(path.stem) % 2 == 0}, "hin", "7"),
        ("field-pages", with_transcripts(data / "field-pages"), "hin", "3"),
        ("nepali-words, test", split_for_testing("nepali-words", work), "nep", "7"),
        ("latin-words, test", split_for_testing("latin-words", work), "eng", "7"),
        ("hindi-lines", with_transcripts(work / "hindi-lines"), "hin", "7"),
        ("printed-lines", with_transcripts(work / "printed-lines"), "san", "7"),
    ]
    for name, texts, language, mode in sets:
        for reader, (answers, seconds) in (
            ("devnet", by_devnet(list(texts))),
            ("tesseract", by_tesseract(list(texts), language, mode, work)),
        ):
            rates = error_rates(list(texts.values()), answers)
            low, high = rates["cer_interval"]
            print(
                f"{name}, {reader}: CER {rates['cer']:.1%} ({low:.1%} to {high:.1%}), with punctuation "
                f"{rates['cer_with_punctuation']:.1%}, WER {rates['wer']:.1%}, {seconds:.1f} s",
                flush=True,
            )
    each = sum(timed("tesseract", path, "-", "-l", "hin", "--psm", "7")[1] for path in lines)
    together = by_tesseract(list(lines), "hin", "7", work)[1]
    print(f"{len(lines)} lines: tesseract {each:.2f} s singly, {together:.2f} s from a list")
    for model in ("text-base", "line-base"):
        print(f"{len(lines)} lines: {model} {by_devnet(list(lines), model)[1]:.2f} s")


if __name__ == "__main__":
    os.environ["DEVNET_DATA_DIR"] = sys.argv[1]
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), Path(folder))
