"""The same pages in Python, in Chromium and on the JVM: `python -m benchmarks.runtimes DATA_DIR` in `tests/`.

It needs what `.ci/run` installs, with `DEVNET_JVM_TOOLS` and `DEVNET_WEB_TOOLS` set as there, and nothing else running.
Times are for a warm reader, from decoded pixels to the result. Memory is the peak of the process that reads.
"""

import json
import os
import shutil
import sys
import tempfile
import threading
import time
import zipfile
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest.mock import patch

import jvm
import numpy as np
import psutil
from benchmarks.cost import cost
from browsing import QUIET, chromium_path, hosting
from generated_pages import SENTENCES, handwritten, stacked, with_margin
from PIL import Image
from playwright.sync_api import expect, sync_playwright
from support import DEVNET, cli

from devnet.measure.bench.whole_reader import TimedReader, pages_in
from devnet.measure.lines.metrics import character_error_rate
from devnet.reading.lite import Graph
from devnet.reading.opening import open_model
from devnet.reading.pictures.decoding import decode

IN_THE_PAGE = """async ([peer, names]) => {
    const start = {
        devnet: async () => { const reader = await (await import("./devnet.js")).Reader.load();
            return async (file, onTimes) => (await reader.read(file, { onTimes })).text; },
        tesseract: async () => {
            const { createWorker } = (await import("./npm/tesseract.js/dist/tesseract.esm.min.js")).default;
            const worker = await createWorker("hin", 1, { workerPath: "npm/tesseract.js/dist/worker.min.js",
                corePath: "npm/tesseract.js-core", langPath: "npm/@tesseract.js-data/hin/4.0.0_best_int" });
            await worker.setParameters({ tessedit_pageseg_mode: "3" });
            return async (file) => (await worker.recognize(file)).data.text; },
    };
    const [read, results] = [(window[peer] ??= await start[peer]()), []];
    for (const name of names) {
        let decoding = 0;
        const [file, started] = [await (await fetch(name)).blob(), performance.now()];
        const text = await read(file, (times) => (decoding = times.decoding));
        results.push([text, performance.now() - started - decoding, performance.now() - started]);
    }
    return results;
}"""
PHOTOS = (1, 9, 20, 20)
PEAKS = "peak MB up to photos 1, 10, 30 and 50, of 12 megapixels, with and without Chromium's own code"
SUGGESTING = """async () => {
    const [reader, times] = [await (await import("./devnet.js")).Reader.load(), []];
    const word = await createImageBitmap(await (await fetch("word.png")).blob());
    for (let n = 0; n < 21; n += 1) times.push(-performance.now() + (await reader.suggest(word), performance.now()));
    return times;
}"""


def renderers():
    found = []
    for each in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            found += [each] * ("--type=renderer" in " ".join(each.cmdline()))
    return found


@contextmanager
def repeating(action):
    is_over = threading.Event()

    def repeat():
        while not is_over.is_set():
            action()

    (thread := threading.Thread(target=repeat)).start()
    try:
        yield
    finally:
        is_over.set()
        thread.join()


@contextmanager
def watching_memory():
    """The tab's peak in MB, and its peak without the browser's own code, which all tabs share."""
    peak, tab = np.zeros(2, int), max(renderers(), key=lambda each: each.memory_info().rss)

    def look():
        lines = Path(f"/proc/{tab.pid}/status").read_text().splitlines()
        whole, code = (int(line.split()[1]) for line in lines if line.startswith(("VmRSS", "RssFile")))
        np.maximum(peak, [whole // 1000, (whole - code) // 1000], out=peak)
        time.sleep(0.02)

    with repeating(look):
        yield peak


def slowed_four_times():
    """Chromium's own throttling leaves workers alone, so the tab is stopped for three quarters of the time."""
    tab = max(renderers(), key=lambda each: each.memory_info().rss)

    def stop_and_go():
        tab.suspend()
        time.sleep(0.006)
        tab.resume()
        time.sleep(0.002)

    return repeating(stop_and_go)


def in_chromium(site, names, page_count):
    with sync_playwright() as playwright, hosting(site) as server:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=QUIET)
        page = browser.new_page()
        page.goto(f"{server.address}empty.html")
        results = page.evaluate(IN_THE_PAGE, ["devnet", names[:page_count] + names])[page_count:]
        peer = page.evaluate(IN_THE_PAGE, ["tesseract", names[:1] + names[:page_count]])[1:]
        ours, theirs = (np.mean([each[2] for each in found[:page_count]]) for found in (results, peer))
        print(f"A page in Chromium, decoding included: devnet {ours:.0f} ms, tesseract.js {theirs:.0f} ms")
        print(f"Suggestions in Chromium: {np.median(page.evaluate(SUGGESTING)):.0f} ms", end=", ")
        with slowed_four_times():
            print(f"and {np.median(page.evaluate(SUGGESTING)):.0f} ms when slowed four times")
        page.close()
        page = browser.new_page()
        page.goto(f"{server.address}empty.html")
        page.evaluate(IN_THE_PAGE, ["devnet", []])
        peaks = []
        for count in PHOTOS:
            with watching_memory() as peak:
                page.evaluate(IN_THE_PAGE, ["devnet", ["photo.jpg"] * count])
            peaks.append(peak.tolist())
        print(f"The library's {PEAKS}: {peaks}")
        page.close()
        page = browser.new_page()
        page.goto(server.address)
        expect(page.locator("#status")).to_have_text("Ready.", timeout=60_000)
        in_the_app = []
        for number, count in enumerate(PHOTOS):
            last = shutil.copy(site / "photo.jpg", site / f"last-{number}.jpg")
            with watching_memory() as peak:
                page.set_input_files("#files", [*[site / "photo.jpg"] * (count - 1), last])
                expect(page.locator("#status")).to_have_text(f"Read {last.name}.", timeout=600_000)
            in_the_app.append(peak.tolist())
        print(f"The app's {PEAKS}: {in_the_app}")
    return [each[:2] for each in results], peaks[0][0]


def on_the_jvm(work, pages, page_count):
    jvm.compile_plain_java(classes := work / "classes")
    cli("export", "text-base", "--android", work / "bundle")
    files = [jvm.write_grey(decode(each.content), work / f"{n}.grey") for n, each in enumerate(pages)]
    command = [classes, "-Xmx128m", "devnet.OnDesktop", work / "bundle"]
    arguments = [*files[:page_count] * 2, "networks", *files[:page_count], "networks", *files[page_count:]]
    _, *read = list(map(json.loads, jvm.java(*command, *arguments).splitlines()))[2 * page_count :]
    in_networks = read.pop(page_count)
    outside = (sum(sum(each["milliseconds"].values()) for each in read[:page_count]) - in_networks) / page_count
    print(f"A page on the JVM, outside the networks: {outside:.0f} ms")
    peak = jvm.java(*command, jvm.write_grey(decode(work / "a/b/photo.jpg"), work / "photo.grey"), "peak").split()[-1]
    return [(each["text"], sum(each["milliseconds"].values())) for each in read], int(peak) / 1000


def in_python(site, pages, page_count):
    reader = TimedReader(open_model("text-base"))
    read = list(map(reader.read, pages[:page_count] + pages))[page_count:]
    run = Graph.run_resized
    in_networks = []

    def timed(graph, pixels):
        started, outputs = time.perf_counter(), run(graph, pixels)
        in_networks.append(1000 * (time.perf_counter() - started))
        return outputs

    with patch.object(Graph, "run_resized", timed):
        whole = sum(sum(reader.read(each).milliseconds[1:]) for each in pages[:page_count])
    print(f"A page in Python, outside the networks: {(whole - sum(in_networks)) / page_count:.0f} ms")
    peak = cost(*DEVNET, "read", site / "photo.jpg").megabytes
    return [(each.text, sum(each.milliseconds[1:])) for each in read], peak


def main(data, work):
    zipfile.ZipFile(data / "field-lines.zip").extractall(work / "lines")
    pages, site = pages_in(data / "field-pages"), work / "a/b"
    count = len(pages)
    pages += [each for each in pages_in(work / "lines") if int(Path(each.name).stem) % 2 == 0]
    cli("export", "text-base", "--web", site)
    (site / "npm").symlink_to(Path(os.environ["DEVNET_WEB_TOOLS"], "node_modules"))
    (site / "empty.html").write_text("<!doctype html><body>")
    for number, page in enumerate(pages):
        (site / f"{number}.picture").write_bytes(page.content)
    sheet = with_margin(stacked([handwritten(f"{text} {text}", 3, 40) for text in SENTENCES * 2]))
    Image.fromarray(sheet).resize((3000, 4000)).convert("RGB").save(site / "photo.jpg", quality=90)
    Image.fromarray(with_margin(handwritten("नमस्ते", 1, 36), 14)).save(site / "word.png")
    found = {
        "Python": in_python(site, pages, count),
        "Chromium": in_chromium(site, [f"{n}.picture" for n in range(len(pages))], count),
        "JVM": on_the_jvm(work, pages, count),
    }
    labels, pythons = [each.text for each in pages], [text for text, _ in found["Python"][0]]
    print("| Runtime | CER, pages | Characters as in Python | A page | Memory, 12 megapixels |")
    for name, (results, peak) in found.items():
        texts, times = zip(*results, strict=True)
        rate = character_error_rate(labels[:count], texts[:count])
        cells = [
            *(f"{each:.1%}" for each in (rate, 1 - character_error_rate(pythons, texts))),
            f"{np.mean(times[:count]):.0f} ms",
        ]
        print("|", " | ".join([name, *cells, f"{peak:.0f} MB"]), "|")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), Path(folder))
