import time

from devnet.cli.common import ChosenModel, Host, Port
from devnet.runs.released import DEFAULT_MODEL


def pad(model: ChosenModel = DEFAULT_MODEL, host: Host = "127.0.0.1", port: Port = 0) -> None:
    """Serve a drawing pad. The model runs in the page."""
    from devnet.apps.pad import pad_server
    from devnet.characters.model import CharacterModel

    with pad_server(CharacterModel.open(model), host, port) as server:
        server.announce()
        try:
            while True:
                time.sleep(3600)
        except KeyboardInterrupt:
            return
