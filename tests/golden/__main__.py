import json

import numpy as np
from generated_pages import SENTENCES, handwritten, side_by_side, stacked, turned, with_margin
from PIL import Image
from support import printed

from devnet.reading.page_reader import PageReader
from golden import FOLDER, stages_as_json


def pictures():
    lines = [handwritten(text, 3, 16) for text in SENTENCES]
    rows = [("नाम", "कमला देवी"), ("तारीख", "17/10/2023"), ("रकम", "२४५०")]
    form = []
    for label, answer in rows:
        printed_label = printed(label, 34)
        form.append(side_by_side([printed_label, handwritten(answer, 3, 22)], 200 - printed_label.shape[1]))
    note = np.rot90(handwritten("जरूरी बात", 3, 16))
    columns = side_by_side([stacked(lines[4:6], 8), stacked(lines[6:8], 8), note], 60)
    yield "word", with_margin(handwritten("नमस्ते", 1, 50), 10)
    yield "letter", turned(with_margin(stacked([handwritten("सूचना", 3, 44), *lines[:2]], 10), 20), -12)
    yield "columns", with_margin(columns, 16)
    yield "form", np.rot90(with_margin(stacked(form, 30), 24), 2)
    yield "long", with_margin(handwritten(" ".join(SENTENCES[:4]), 3, 14), 30)


reader = PageReader()
for name, grey in pictures():
    Image.fromarray(grey).save(FOLDER / f"{name}.png", optimize=True)
    stages = stages_as_json(reader, grey)
    content = json.dumps(stages, ensure_ascii=False, separators=(",", ":"))
    (FOLDER / f"{name}.json").write_text(f"{content}\n", encoding="utf-8")
    print(f"{name}: {stages['text']!r}")
