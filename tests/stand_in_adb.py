"""A stand-in for adb and an Android device. Shell commands run in a real shell, inside the folder STAND_IN_ROOT.

Its timings are made up, and only exercise the parsing. Their format is that of LiteRT's tflite/tools/benchmark.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

BENCHMARK_MODEL = r"""#!/bin/sh
echo "$@" >> "$STAND_IN_ROOT/calls"
[ "$(head -c 8 "${1#--graph=}" | tail -c 4)" = TFL3 ] || { echo "ERROR: Failed to load model"; exit 1; }
if [ "$(wc -l < "$STAND_IN_ROOT/calls")" = "$STAND_IN_UNPLUG_AT" ]; then touch "$STAND_IN_ROOT/unplugged"; exit 255; fi
case "$*" in
  *--use_gpu=true*) echo "ERROR: Failed to apply GPU delegate."; exit 1;;
  *--use_nnapi=true*) echo "INFO: Though NNAPI delegate is explicitly applied, the model graph will not be" \
    "executed by the delegate.";;
  *) echo "INFO: Explicitly applied XNNPACK delegate, and the model graph will be partially executed by the" \
    "delegate w/ 1 delegate kernels.";;
esac
echo "INFO: count=900 first=4000 curr=700 min=500 max=4000 avg=720.5 std=90 p5=510 median=690 p95=900"
echo "INFO: count=5000 first=420 curr=400 min=380 max=950 avg=410.2 std=30 p5=385 median=402 p95=470"
echo "INFO: Inference timings in us: Init: 5250, First inference: 4000, Warmup (avg): 720.5, Inference (avg): 410.2"
echo "INFO: Memory footprint delta from the start of the tool (MB): init=3.5 overall=4.25"
"""
GETPROP = """getprop() { case $1 in
  ro.product.model) echo "Stand-in <b>";; ro.board.platform) echo none;; ro.build.version.release) echo 15;;
  ro.product.cpu.abi) echo "${STAND_IN_ABI:-arm64-v8a}";;
esac; }
"""


def main(arguments):
    root = Path(os.environ["STAND_IN_ROOT"])
    is_unplugged = (root / "unplugged").exists()
    if arguments == ["devices"]:
        listed = "" if is_unplugged else os.environ["STAND_IN_DEVICES"]
        print(f"* daemon started successfully\nList of devices attached\n{listed}\n")
        return 0
    _, serial, command, *rest = (each.replace("/data/local/tmp", str(root / "tmp")) for each in arguments)
    if is_unplugged or f"{serial}\tdevice" not in os.environ["STAND_IN_DEVICES"]:
        print(f"adb: device '{serial}' not found", file=sys.stderr)
        return 1
    if command == "push":
        shutil.copyfile(*rest)
        return 0
    return subprocess.run(["sh", "-c", GETPROP + " ".join(rest)], cwd=root).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
