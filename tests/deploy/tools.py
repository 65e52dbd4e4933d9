import os
import shutil
import sysconfig

import pytest

from tests.server.running import ROOT

DEPLOY = ROOT / "deploy"


def tool(name):
    """The path of a program. Without it the test is skipped."""
    found = shutil.which(name, path=os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"], "/usr/sbin"]))
    if not found:
        pytest.skip(f"{name} is not installed")
    return found
