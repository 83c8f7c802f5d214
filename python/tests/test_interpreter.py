"""The library leaves the interpreter sound when that is interrupted, or ends."""

import subprocess
import sys
from pathlib import Path

import pytest

import curvebeam as cb
from models import deep_arch

DAEMON = """
import threading, time
import curvebeam as cb
from models import deep_arch

started = threading.Event()

def work():
    arch = deep_arch()[0]
    while True:
        started.set()
        cb.trace(arch, critical_points=1, density=DENSITY, observer=OBSERVER, max_steps=10**5)

threading.Thread(target=work, daemon=True).start()
started.wait()
time.sleep(0.05)
"""


@pytest.mark.parametrize("observer", ["None", "lambda progress: True"])
@pytest.mark.parametrize("density", ["1", "1000"])
def test_exit_while_a_daemon_thread_is_in_an_analysis(density, observer):
    program = DAEMON.replace("DENSITY", density).replace("OBSERVER", observer)
    done = subprocess.run(
        [sys.executable, "-B", "-c", program],
        cwd=Path(__file__).parent,
        capture_output=True,
    )
    assert (done.returncode, done.stderr) == (0, b"")


def test_an_interrupt_as_an_analysis_fails(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(cb.LimitReached, "__init__", interrupted)
    with pytest.raises(KeyboardInterrupt):
        cb.solve(deep_arch()[0], 10)
