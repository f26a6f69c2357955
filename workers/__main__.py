"""One worker process, `python -m workers QUEUE`, as `cometary serve` and `cometary worker` start it."""

import os
import socket
import sys
from typing import cast

from app.core.startup import frozen_gc

with frozen_gc():
    from app.core.backend import Backend
    from app.core.logs import configure_logs
    from app.core.settings import Settings
    from app.core.work import QueueName
    from workers.runtime.worker import Worker

if __name__ == "__main__":
    settings = Settings()
    configure_logs(settings.log_level)
    queue = cast("QueueName", sys.argv[1])
    name = f"{queue}-{os.getpid()}@{socket.gethostname()}"
    Worker(Backend.connect(settings, name), queue, name).run()
