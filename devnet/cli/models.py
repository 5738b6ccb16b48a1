from devnet.cli.common import AsJson, kilobytes, print_json, print_table
from devnet.measure.cards import Headline, headline_of
from devnet.models.runs.registry import MODELS
from devnet.reading.model_files import RELEASED


def models(as_json: AsJson = False) -> None:
    """List the released models with their figures, and those that can be trained."""
    headlines = {name: headline_of(name) for name in RELEASED}
    if as_json:
        for name, summary in RELEASED.items():
            print_json({"name": name, "paper": None, "summary": summary, "released": True} | headlines[name]._asdict())
        for name, model in MODELS.items():
            listed = {"name": name, "paper": model.paper, "summary": model.summary, "released": False}
            print_json(listed | dict.fromkeys(Headline._fields) | {"task": model.task})
        return
    trainable = [(name, model.paper or "devnet", model.summary) for name, model in MODELS.items()]
    print_table([*((name, "released", summary) for name, summary in RELEASED.items()), *trainable])
    print()
    print_table(
        [("released", "task", "size", "score", "latency"), *(_row(*headline) for headline in headlines.items())]
    )


def _row(name: str, card: Headline) -> tuple[str, ...]:
    score = f"{card.accuracy:.2%}" if card.cer is None else f"CER {card.cer:.1%}"
    latency = f"{card.latency_us:,.0f} us on {card.processor}"
    return name, card.task, kilobytes(card.bytes), f"{score} on {card.data} ({card.split})", latency
