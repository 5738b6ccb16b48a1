"""How well `form new` does on blanks that a browser lays out: `python -m benchmarks.blanks [--validation]` in `tests/`.

Validation has the styles that the search was tuned on, and the test has others.
It needs the Noto fonts (`fonts-noto-core`).
"""

import sys
from collections import defaultdict
from itertools import product

import numpy as np
from browsing import chromium

from devnet.data.synthetic.materials import pick
from devnet.reading.forms.drafting import fields_of
from devnet.reading.page_reader import PageReader
from devnet.reading.pictures.decoding import decode

LABELS = [
    "पूरा नाम / Full name", "बाबुको नाम", "ठेगाना", "जिल्ला / District", "वडा नं.", "जन्म मिति", "मोबाइल / Mobile", "पेसा",
    "नागरिकता नं.", "रकम / Amount", "गाव", "तालुका", "शिक्षण", "E-mail", "खाता संख्या", "बैंक का नाम", "जाति", "डाकघर",
]  # fmt: skip
OPTIONS = [["महिला", "पुरुष", "अन्य"], ["हाँ", "नहीं"], ["हिन्दी", "मराठी", "नेपाली", "English"], ["A", "B", "C", "D"]]
FONTS = ["Noto Sans Devanagari", "Noto Serif Devanagari"]
CSS = """body { margin: 50px 60px; font: SIZEpx/1.6 "FONT", "Noto Sans" } h1 { text-align: center; font-size: 1.6em }
.row { display: flex; gap: 8px; align-items: end; margin: GAPpx 0 } .f { min-height: 1.7em } .wide { flex: 1 }
table { width: 100%; border-collapse: collapse; margin: 14px 0 } td, th { border: 1px solid #222; padding: 3px 6px }
td { vertical-align: top }
.small { display: inline-block; min-height: 0; width: 1.1em; height: 1.1em; align-self: center;
border: 1.3px solid #222 }"""


def field(style="", kind="wide"):
    return f'<div class="f {kind}" style="{style}"></div>'


def pairs(labels, one):
    return "".join(
        f'<div class="row">{"".join(map(one, labels[n : n + 1 + n % 4 // 2]))}</div>' for n in range(0, 12, 2)
    )


def options(random, style, is_before=True):
    def option(name):
        return f"{field(style, 'small')}{name}&emsp;" if is_before else f"{name}{field(style, 'small')}&emsp;"

    rows = (
        f'<span style="width: 9em">{n}. प्रश्न / Question</span>{"".join(map(option, pick(OPTIONS, random)))}'
        for n in range(1, 5)
    )
    return "".join(f'<div class="row">{row}</div>' for row in rows)


def cells(labels, one, across=2):
    return (
        "<table>"
        + "".join(f"<tr>{''.join(map(one, labels[n : n + across]))}</tr>" for n in range(0, 12, across))
        + "</table>"
    )


def listed(labels):
    head = "".join(f"<th>{label}</th>" for label in labels)
    row = f"<td>{field()}</td>" * len(labels)
    return f"<table><tr>{head}</tr>{f'<tr>{row}</tr>' * 3}</table>"


def running_text(labels, blank):
    gaps = " ".join(f"{label} {blank}" for label in labels[:10])
    return f'<p style="line-height: 2.3">म {gaps} यस संस्थाको सदस्य बन्न चाहन्छु।</p>'


TUNED_ON = {
    "labels in cells": lambda labels, random: cells(labels, lambda label: f"<td>{label}:{field('height: 2em')}</td>"),
    "open space": lambda labels, random: pairs(labels, lambda label: f"{label}:{field()}"),
    "dots and bubbles": lambda labels, random: (
        pairs(labels, lambda label: f"{label} {field('border-bottom: 2px dotted')}")
        + options(random, "border-radius: 50%")
    ),
    "running text": lambda labels, random: running_text(labels, f'<span class="f">{"." * 36}</span>'),
}
OTHERS = {
    "labels beside, in cells": lambda labels, random: cells(
        labels,
        lambda label: f'<td style="width: 50%"><div class="row" style="margin: 5px 0">{label} :{field()}</div></td>',
    ),
    "dashes and squares": lambda labels, random: (
        pairs(labels, lambda label: f"{label}:- {field('border-bottom: 1px dashed')}") + options(random, "", False)
    ),
    "underscores": lambda labels, random: running_text(labels, f'<span class="f">{"_" * 18}</span>'),
    "rounded boxes and ovals": lambda labels, random: (
        pairs(labels, lambda label: f"{label} {field('border: 1px solid #555; border-radius: 5px')}")
        + options(random, "border-radius: 50%; width: 1.6em")
    ),
    "shaded labels": lambda labels, random: cells(
        labels, lambda label: f'<td style="background: #e4e4e4; width: 20%">{label}</td><td>{field()}</td>'
    ),
    "a list under headings": lambda labels, random: (
        listed(labels[:4]) + pairs(labels[4:], lambda label: f"{label} : {field()}")
    ),
}


def blanks(styles, copies=3):
    """Each with its style, and the boxes of its places."""
    random = np.random.default_rng(len(styles))
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 794, "height": 1123}, device_scale_factor=2)
        for (style, body), _ in product(styles.items(), range(copies)):
            css = (
                CSS.replace("SIZE", str(random.integers(13, 18)))
                .replace("GAP", str(random.integers(8, 24)))
                .replace("FONT", pick(FONTS, random))
            )
            content = body(random.permutation(LABELS).tolist(), random)
            page.set_content(
                f"<style>{css}</style><h1>सदस्यता आवेदन / Membership Form</h1>{content}<p>माथिको विवरण ठीक छ।</p>"
            )
            boxes = [[2 * value for value in own.bounding_box().values()] for own in page.locator(".f").all()]
            yield style, decode(page.screenshot()), boxes


def is_the_place(truth, found):
    """They share most of the narrower one's width, and a fair part of the lower one's height."""
    width = min(truth[0] + truth[2], found[0] + found[2]) - max(truth[0], found[0])
    height = min(truth[1] + truth[3], found[1] + found[3]) - max(truth[1], found[1])
    return width > 0.5 * max(truth[2], found[2]) and height > 0.5 * min(truth[3], found[3])


def report(every_blank):
    reader = PageReader()
    counts = defaultdict(lambda: np.zeros(4, int))
    for style, grey, truths in every_blank:
        boxes = [box for own in fields_of(grey, reader) for box in own.boxes]
        matches = np.array([[is_the_place(truth, box) for box in boxes] for truth in truths])
        for group in (style, "all"):
            counts[group] += [
                matches.any(axis=1).sum(),
                len(truths),
                len(boxes) - matches.any(axis=0).sum(),
                len(boxes),
            ]
    for style, (found, wanted, invented, drafted) in counts.items():
        print(
            f"{style}: {found / wanted:.1%} of {wanted} places found; "
            f"{invented / max(drafted, 1):.1%} of {drafted} invented"
        )


if __name__ == "__main__":
    report(blanks(TUNED_ON if "--validation" in sys.argv else OTHERS))
