"""Candidates for one written word, as a keyboard needs them."""

from devnet.base.script.spelling import UNREADABLE, clean_text
from devnet.reading.stages.cropping import Crop, crop_along, whole_picture
from devnet.reading.stages.detection import Detector
from devnet.reading.stages.line_reader import LineReader
from devnet.reading.stages.pipeline import find_lines, size_fault
from devnet.reading.stages.pixels import Pyramid
from devnet.reading.stages.results import Alternative


def suggest(picture: Pyramid, detector: Detector, reader: LineReader, before: str) -> list[Alternative]:
    """Best first. The reader must be one for a single word."""
    if size_fault(picture.shape):
        return []
    reader.start_after(clean_text(before))
    spans = reader.read(_crop_of_the_word(picture, detector).pixels)
    if not spans:
        return []
    *earlier, last = spans  # Only a very long word comes in several pieces.
    start = "".join(span.text for span in earlier)
    ranked = [Alternative(last.text, last.confidence), *last.alternatives]
    return [Alternative(start + end.text, round(end.confidence, 4)) for end in ranked if UNREADABLE not in end.text]


def _crop_of_the_word(picture: Pyramid, detector: Detector) -> Crop:
    """The whole picture, unless the word is small in it."""
    lines, _ = find_lines(picture, detector)
    segments = [segment for line in lines for segment in line.segments]
    longest = max(segments, key=lambda segment: segment.length, default=None)
    if longest and detector.settings.cut_out_height * longest.text_height < picture.shape[0]:
        return crop_along(picture, longest, detector.settings)
    return whole_picture(picture)
