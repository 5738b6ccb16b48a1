"""Speech, through the eSpeak NG program."""

import shutil
import subprocess
from pathlib import Path

from devnet.base.errors import DevnetError
from devnet.base.files import replacing
from devnet.lines.ngram import LANGUAGES
from devnet.script.spelling import UNREADABLE


def find_espeak() -> str:
    if (program := shutil.which("espeak-ng")) is None:
        raise DevnetError(
            "--speak needs eSpeak NG on the PATH. Install it with `sudo apt install espeak-ng`, `brew install "
            "espeak-ng`, or on Windows from https://github.com/espeak-ng/espeak-ng/releases"
        )
    return program


def speak(text: str, language: str | None, target: Path) -> None:
    """Write a WAV file, in Hindi unless another language is given."""
    if not text.replace(UNREADABLE, "").strip():
        raise DevnetError(f"{target} was not written: there is no text to speak")
    # The text goes in on standard input, where it cannot be taken for an option. Two brackets would start phonemes.
    plain = text.replace(UNREADABLE, ",").replace("[[", "[ [")
    with replacing(target) as draft:
        voice = language if language in LANGUAGES else "hi"
        command = [find_espeak(), "-v", voice, "-b", "1", "-w", str(draft.absolute()), "--stdin"]
        result = subprocess.run(command, input=plain.encode(), capture_output=True)
        if result.returncode or not draft.exists():
            raise DevnetError(f"eSpeak NG did not write {target}: {result.stderr.decode(errors='replace').strip()}")
