from devnet.cli.common import AsJson, print_json, print_table
from devnet.runs.registry import MODELS
from devnet.runs.released import RELEASED


def models(as_json: AsJson = False) -> None:
    """List the released models, and those that can be trained."""
    listed = [(name, None, summary, True) for name, summary in RELEASED.items()] + [
        (name, model.paper, model.summary, False) for name, model in MODELS.items()
    ]
    if as_json:
        for name, paper, summary, is_released in listed:
            print_json({"name": name, "paper": paper, "summary": summary, "released": is_released})
    else:
        print_table(
            [(name, "released" if is_out else paper or "devnet", about) for name, paper, about, is_out in listed]
        )
