"""What a command costs, start included."""

import os
import subprocess
import sys
from typing import NamedTuple

# A child's peak memory starts from its parent's, so a small process starts the command.
_MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def cost(*command):
    measure = [sys.executable, "-c", _MEASURE, *command]
    return Cost(*map(float, subprocess.check_output(measure, env=os.environ | {"OMP_THREAD_LIMIT": "1"}).split()))
