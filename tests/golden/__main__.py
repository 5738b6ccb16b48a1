import json

import numpy as np
from generated_pages import SENTENCES, handwritten, side_by_side, stacked, turned, with_margin
from PIL import Image
from support import printed

import devnet
from golden import FOLDER, stages_as_json


def pictures():
    lines = [handwritten(text, 3, 16) for text in SENTENCES]
    rows = [("नाम / Name", handwritten("कमला देवी", 5, 20)), ("तारीख:", handwritten("17/10/2023", 5, 20))]
    form = [side_by_side([printed(label, 24), answer], 230 - printed(label, 24).shape[1]) for label, answer in rows]
    columns = side_by_side(
        [stacked(lines[4:6], 8), stacked(lines[6:8], 8), np.rot90(handwritten("जरूरी बात", 3, 16))], 60
    )
    yield "word", with_margin(handwritten("नमस्ते", 1, 50), 10)
    yield "letter", turned(with_margin(stacked([handwritten("सूचना", 3, 44), *lines[:2]], 10), 20), -12)
    yield "columns", with_margin(columns, 16)
    yield "form", np.rot90(with_margin(stacked(form, 30), 16), 2)


reader = devnet.Reader()
for name, grey in pictures():
    Image.fromarray(grey).save(FOLDER / f"{name}.png", optimize=True)
    stages = stages_as_json(reader, grey)
    (FOLDER / f"{name}.json").write_text(
        json.dumps(stages, ensure_ascii=False, separators=(",", ":")) + "\n", encoding="utf-8"
    )
    print(f"{name}: {stages['result']['text']!r}")
