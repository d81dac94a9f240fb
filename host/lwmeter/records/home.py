"""Where lwmeter keeps what belongs to the user and to no one test."""

import os
from pathlib import Path


def folder() -> Path:
    """LWMETER_HOME, or the system's place for a program's settings. It may not exist yet."""
    import platformdirs

    named = os.environ.get("LWMETER_HOME")
    return Path(named or platformdirs.user_config_dir("lwmeter", appauthor=False, roaming=True)).resolve()
