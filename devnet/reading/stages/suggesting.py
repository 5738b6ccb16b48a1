"""Candidates for one written word, as a keyboard needs them."""

from dataclasses import replace

from devnet.base.script.spelling import UNREADABLE, clean_text
from devnet.reading.stages.constraints import Spelling
from devnet.reading.stages.cropping import crop_along, whole_picture
from devnet.reading.stages.detection import Detector
from devnet.reading.stages.language import LanguageModel, WordList
from devnet.reading.stages.line_reader import LineReader
from devnet.reading.stages.pipeline import find_lines
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.recognition import LineRecogniser
from devnet.reading.stages.results import Alternative


def suggest(
    picture: Pyramid,
    detector: Detector,
    recogniser: LineRecogniser,
    model: LanguageModel,
    language: str,
    words: WordList | None,
    before: str,
) -> list[Alternative]:
    """Best first. The search follows far less likely texts than in reading, so that a clear word has rivals too."""
    settings = replace(recogniser.settings, floor=recogniser.settings.floor**2)
    reader = LineReader(recogniser, model, language, Spelling(is_one_word=True), words, settings)
    reader.start_after(clean_text(before))
    segments = [segment for line in find_lines(picture, detector)[0] for segment in line.segments]
    longest = max(segments, key=lambda each: each.length, default=None)
    is_small = longest and detector.settings.cut_out_height * longest.text_height < len(picture.levels[0])
    spans = reader.read(
        (crop_along(picture, longest, detector.settings) if longest and is_small else whole_picture(picture)).pixels
    )
    start = "".join(each.text for each in spans[:-1])  # Only a very long word comes in several pieces.
    ranked = [(spans[-1].text, spans[-1].confidence), *spans[-1].alternatives] if spans else []
    return [Alternative(start + text, round(share, 4)) for text, share in ranked if UNREADABLE not in text]
