"""Words and names that running text may lack. They need Tesseract with its language data, Faker and Babel."""

import re
import subprocess
import tempfile
from pathlib import Path

from devnet.base.script.spelling import DEVANAGARI_LETTERS, clean_text, is_well_formed

TESSERACT_NAMES = {"hi": "hin", "mr": "mar", "ne": "nep", "sa": "san"}


def _words(texts: list[str]) -> set[str]:
    words = {word for text in texts for word in re.split(r"[\s,.()-]", clean_text(text))}
    return {word for word in words if word and set(word) <= set(DEVANAGARI_LETTERS) and is_well_formed(word)}


def tesseract_words(name: str) -> set[str]:
    listing = subprocess.run(["tesseract", "--list-langs"], capture_output=True, text=True, check=True).stdout
    data = Path(listing.split('"')[1]) / f"{name}.traineddata"
    with tempfile.TemporaryDirectory() as folder:
        for command in (
            ["combine_tessdata", "-u", str(data), "x."],
            ["dawg2wordlist", "x.lstm-unicharset", "x.lstm-word-dawg", "words"],
        ):
            subprocess.run(command, cwd=folder, capture_output=True, check=True)
        return _words((Path(folder) / "words").read_text(encoding="utf-8").split())


def names(language: str) -> set[str]:
    """People from Faker, and places, languages and months from Babel."""
    from babel import Locale
    from faker.providers.person import hi_IN, mr_IN, ne_NP

    locale = Locale(language)
    texts = [*locale.territories.values(), *locale.languages.values(), *locale.months["format"]["wide"].values()]
    if people := {"hi": hi_IN, "mr": mr_IN, "ne": ne_NP}.get(language):
        texts += [*people.Provider.first_names, *people.Provider.last_names]
    return _words(texts)
