"""A line model as the JavaScript and the Java take it."""

from devnet.models.lite.metadata import with_files
from devnet.reading.lite import LiteModel
from devnet.reading.networks import graph_with_geometry
from devnet.reading.stages.settings import with_line_settings


def ported_line_model(model: LiteModel) -> LiteModel:
    """Its graph also gives the normaliser's strip and geometry, and its details hold every setting."""
    return LiteModel(
        with_files(graph_with_geometry(model), model.labels, with_line_settings(model.details)), model.name
    )
