from pathlib import Path
from typing import Annotated

from typer import Option

from devnet.cli.common import ChosenModel, Host, Port
from devnet.reading.model_files import DEFAULT_MODEL


def pad(
    model: ChosenModel = DEFAULT_MODEL,
    collect: Annotated[Path | None, Option(help="Save corrected pictures in this folder, to train on.")] = None,
    host: Host = "127.0.0.1",
    port: Port = 0,
) -> None:
    """Serve the app that reads photos, written words and characters. The models run in the page."""
    from devnet.apps.pad import pad_server
    from devnet.reading.opening import open_model

    with pad_server(open_model(model), host, port, collect) as server:
        server.announce()
        server.wait_for_ctrl_c()
