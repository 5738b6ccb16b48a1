"""Text as a person would say it, for a speech program that knows neither rupees nor dates."""

import re

from devnet.base.script.spelling import DIGITS, LATIN_DIGITS, UNREADABLE, clean_text

_RUPEES = {"hi": "रुपये", "mr": "रुपये", "ne": "रुपैयाँ", "en": "rupees"}
_MONTHS = {
    "hi": "जनवरी फ़रवरी मार्च अप्रैल मई जून जुलाई अगस्त सितंबर अक्टूबर नवंबर दिसंबर",
    "mr": "जानेवारी फेब्रुवारी मार्च एप्रिल मे जून जुलै ऑगस्ट सप्टेंबर ऑक्टोबर नोव्हेंबर डिसेंबर",
    "ne": "जनवरी फेब्रुअरी मार्च अप्रिल मे जुन जुलाई अगस्ट सेप्टेम्बर अक्टोबर नोभेम्बर डिसेम्बर",
    "en": "January February March April May June July August September October November December",
}
_BIKRAM_MONTHS = "वैशाख जेठ असार साउन भदौ असोज कात्तिक मंसिर पुस माघ फागुन चैत"
_FIRST_BIKRAM_YEAR = 2040  # In Nepali text, a later year is of the Bikram Sambat.
_DATE = re.compile(r"(?<![\d/.-])(\d{4}|\d\d?) ?([/.-]) ?(\d\d?) ?\2 ?(\d{4}|\d\d?)(?![\d/-])")
_AMOUNT = re.compile(r"(?:₹|(?<![ऀ-ॿA-Za-z])(?:रु|रू|Rs)\.?) ?(\d[\d,]*(?:\.\d+)?)(?: ?/-)?|(\d[\d,]*(?:\.\d+)?) ?/-")


def as_spoken(text: str, language: str) -> str:
    """`language` is "hi", "mr", "ne" or "en"."""

    def date(match: re.Match[str]) -> str:
        day, month, year = (match[4], match[3], match[1]) if len(match[1]) == 4 else (match[1], match[3], match[4])
        if not (1 <= int(month) <= 12 and 1 <= int(day) <= 32):
            return match[0]
        months = _BIKRAM_MONTHS if language == "ne" and int(year) >= _FIRST_BIKRAM_YEAR else _MONTHS[language]
        return f"{int(day)} {months.split()[int(month) - 1]} {year}"

    text = "\n".join(map(clean_text, text.translate(str.maketrans(DIGITS, LATIN_DIGITS)).splitlines()))
    text = _AMOUNT.sub(lambda match: f"{match[1] or match[2]} {_RUPEES[language]}", _DATE.sub(date, text))
    text = re.sub(r"(?<=\d),(?=\d\d)", "", text).replace("₹", _RUPEES[language])
    # Two brackets would start phonemes.
    text = re.sub(rf"[/\[\]•→*{UNREADABLE}]", ", ", text)
    return text.translate(str.maketrans(LATIN_DIGITS, DIGITS)) if language == "ne" else text
