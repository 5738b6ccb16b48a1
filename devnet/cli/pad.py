import time

from devnet.cli.common import ChosenModel, Host, Port
from devnet.released import DEFAULT_MODEL


def pad(model: ChosenModel = DEFAULT_MODEL, host: Host = "127.0.0.1", port: Port = 0) -> None:
    """Serve a drawing pad. The model runs in the page."""
    from devnet.bench.pad import pad_server
    from devnet.runtime.model import LiteModel

    with pad_server(LiteModel.open(model), host, port) as server:
        server.announce()
        try:
            while True:
                time.sleep(3600)
        except KeyboardInterrupt:
            return
