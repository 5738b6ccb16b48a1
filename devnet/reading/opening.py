"""Open a model of either task."""

import os

from devnet.base.errors import DevnetError
from devnet.reading.characters.model import CharacterModel
from devnet.reading.lines.model import LineModel
from devnet.reading.lite import LiteModel, TaskModel
from devnet.reading.model_files import CHARACTERS, LINES


def model_from(content: bytes, name: str) -> TaskModel:
    task = LiteModel(content, name).task
    if task == CHARACTERS:
        return CharacterModel(content, name)
    if task == LINES:
        return LineModel(content, name)
    raise DevnetError(f"this devnet lacks the task '{task}': upgrade devnet")


def open_model(model: str | os.PathLike[str]) -> TaskModel:
    file = LiteModel.open(model)
    return model_from(file.content, file.name)
