"""Generates `docs/example/` and the README's pictures of a form and a table: `python -m example` in `tests/`."""

import numpy as np
from filled_forms import answered, write_template
from generated_pages import REGISTER, handwritten, ruled_table, stacked, turned, with_margin
from PIL import Image
from support import ROOT

import devnet
from devnet.data.synthetic.forms import QUESTIONS, photo_of, random_blank
from devnet.data.synthetic.scenes.paper import clouds
from devnet.reading.pictures.drawing import caption

FOLDER = ROOT / "docs/example"
LETTER = [
    "दिनांक 17/10/2023", "प्रिय सीमा,", "कल हमारे गाँव में बड़ा मेला लगा था।", "सब बच्चे सुबह से बहुत खुश थे।",
    "मैंने तुम्हारे लिए ₹250 की किताब ली है।", "सोमवार को office जाते समय भेज दूँगी।", "माँ और पिताजी को मेरा प्रणाम कहना।",
    "तुम्हारी सहेली, कमला",
]  # fmt: skip
VILLAGES = ["रामपुर", "सोनपुर", "देवगढ़", "शिवनगर", "चंदनवाड़ी"]
NAMES = ("name", "village", "mobile", "date", "amount", "agrees")
ANSWERS = [
    ("कमला देवी", "रामपुर", "0555012346", "17/10/2023", "1,250", "yes"),
    ("मोहन लाल", "देवगढ़", "५५५०१८७६४२", "३/११/२०२३", "₹५००", "no"),
    ("सीता शर्मा", "काशीपुर", "5550134987", "", "750/-", "yes"),
]
HANDS_AND_SCENES = [(3, 3), (1, 10), (5, 5)]  # Seeds.


def write_letter():
    page = turned(with_margin(stacked([handwritten(text, 3, 30) for text in LETTER], 26), 70), 1.5)
    random = np.random.default_rng(0)
    lit = (35 + 0.78 * page) * (0.95 + 0.03 * clouds(page.shape, 500, random)) + random.normal(0, 2, page.shape)
    Image.fromarray(np.clip(lit[..., None] * (1.03, 1, 0.95), 0, 255).astype(np.uint8)).save(
        FOLDER / "letter.jpg", quality=75
    )


def write_forms():
    random = np.random.default_rng(4)
    blank = random_blank("boxes", random, [each for each in QUESTIONS if each.name in NAMES])
    template = write_template(blank, FOLDER, lambda _: VILLAGES)
    (FOLDER / "filled").mkdir(exist_ok=True)
    for number, ((seed, scene), answers) in enumerate(zip(HANDS_AND_SCENES, ANSWERS, strict=True), 1):
        photo = photo_of(blank.pixels, answered(blank, answers, seed), np.random.default_rng(scene), (1800, 1350))
        Image.fromarray(photo).save(FOLDER / f"filled/{number}.jpg", quality=60)
    return devnet.FormReader(template).read(*sorted((FOLDER / "filled").iterdir()))


def write_register():
    page = turned(ruled_table(REGISTER), 2.5)
    random = np.random.default_rng(1)
    lit = (35 + 0.78 * page) * (0.93 + 0.04 * clouds(page.shape, 400, random)) + random.normal(0, 2, page.shape)
    photo = Image.fromarray(np.clip(lit[..., None] * (1.03, 1, 0.95), 0, 255).astype(np.uint8))
    photo.save(FOLDER / "register.jpg", quality=75)
    (table,) = devnet.Reader().read(FOLDER / "register.jpg").tables
    return [[(cell.text, cell.unsure) for cell in table.cells if cell.row == row] for row in range(table.rows)]


def drawn_sheet(rows):
    """Each cell is a text, and whether it is unsure."""
    sheet = np.full((70 * len(rows), 190 * len(rows[0]), 3), 255, np.uint8)
    for y, cells in enumerate(rows):
        for x, (text, is_unsure) in enumerate(cells):
            cell = sheet[70 * y : 70 * y + 68, 190 * x : 190 * x + 188]
            cell[:] = (255, 224, 138) if is_unsure else 246 if y else (225, 229, 236)
            ink = caption(text or " ", 42)[:, :184, None] / 255
            cell[13:55, 2 : 2 + ink.shape[1]] = cell[13:55, 2 : 2 + ink.shape[1]] * (1 - ink) + 30 * ink
    return Image.fromarray(sheet)


def save_side_by_side(photo, sheet, name):
    both = Image.new("RGB", (photo.width + 30 + sheet.width, photo.height), "white")
    both.paste(photo)
    both.paste(sheet, (photo.width + 30, (photo.height - sheet.height) // 2))
    both.save(ROOT / "docs" / name, quality=80)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    write_letter()
    forms = [[(text, name in row.unsure) for name, text in row.values.items()] for row in write_forms()]
    filled = Image.open(FOLDER / "filled/1.jpg").convert("RGB")
    filled = filled.crop((0, 100, filled.width, 1000)).reduce(2)
    save_side_by_side(filled, drawn_sheet([[(name, False) for name in NAMES], *forms]), "form.jpg")
    register = drawn_sheet(write_register())
    save_side_by_side(Image.open(FOLDER / "register.jpg").resize((640, 400)), register, "table.jpg")
