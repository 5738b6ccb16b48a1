"""Speech, through the eSpeak NG program."""

import shutil
import subprocess
import tempfile
import wave
from pathlib import Path
from typing import IO

from devnet.base.errors import DevnetError
from devnet.base.outputs import replacing_output
from devnet.base.script.spelling import UNREADABLE
from devnet.base.script.spoken import as_spoken

_VOICES = {
    "hi": "hi",
    "mr": "mr",
    "ne": "ne",
    "sa": "mr",
    "en": "en",
}  # It has no Sanskrit. Marathi's sounds are the nearest.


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
    voice = _VOICES.get(language or "", "hi")
    # eSpeak NG does not notice a full disk, so the sound comes through a pipe. The text goes in on standard input,
    # where it cannot be taken for an option.
    command = [find_espeak(), "-v", voice, "-b", "1", "--stdin", "--stdout"]
    with tempfile.TemporaryFile() as words, tempfile.TemporaryFile() as messages, replacing_output(target) as draft:
        words.write(as_spoken(text, voice).encode())
        words.seek(0)
        with subprocess.Popen(command, stdin=words, stdout=subprocess.PIPE, stderr=messages) as program:
            assert program.stdout
            has_sound = _copy_sound(program.stdout, draft)
        messages.seek(0)
        if program.returncode or not has_sound:
            raise DevnetError(f"eSpeak NG did not write {target}: {messages.read().decode(errors='replace').strip()}")


def _copy_sound(source: IO[bytes], target: Path) -> bool:
    """A WAV in a pipe cannot state its length, so its header is written anew."""
    try:
        with wave.open(source) as heard, target.open("wb") as stream, wave.open(stream, "wb") as sound:
            sound.setparams(heard.getparams()._replace(nframes=0))
            while frames := heard.readframes(2**16):
                sound.writeframes(frames)
            return sound.tell() > 0
    except (EOFError, wave.Error):
        return False
