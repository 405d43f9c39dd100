"""How long a search takes to obey Stop."""

import time
from threading import Event, Timer

from lotsched import solve


def seconds_to_stop(plan, after):
    stop, pressed = Event(), []
    timer = Timer(after, lambda: (pressed.append(time.perf_counter()), stop.set()))
    timer.start()
    solve(plan, stop=stop)
    ended = time.perf_counter()
    timer.join()
    return max(0.0, ended - pressed[0])
