"""`python -m devnet.measure.bench.litertjs` fetches LiteRT.js now, so that the pad and the benchmark work offline later."""

from devnet.apps.litertjs import fetch

if __name__ == "__main__":
    fetch()
