"""The course on a JupyterHub: ``jupyterhub -f hub/jupyterhub_config.py``.

People sign in with their accounts on this computer. docs/running.md says how to set it up.
"""

import os
import sys
from pathlib import Path

c = get_config()  # noqa: F821

# Passwords cross this address unencrypted, so it is for a web server in front that speaks HTTPS.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# The members of this group of the computer may sign in.
c.PAMAuthenticator.allowed_groups = {"primer"}

# Each learner's server runs in this environment, with the course as its first page.
commands = Path(sys.executable).parent
c.Spawner.cmd = [str(commands / "jupyterhub-singleuser")]
c.Spawner.args = ["--ServerApp.jpserver_extensions=primer.course.extension=True"]
c.Spawner.default_url = "/primer/"
c.Spawner.environment = {"PATH": f"{commands}{os.pathsep}{os.environ['PATH']}"}

# The course opens no page that would take a learner past this. JupyterLab is not held to it.
c.Spawner.mem_limit = "1G"

# When a whole class signs in together, its servers start a few at a time, and slowly.
c.JupyterHub.concurrent_spawn_limit = 40
c.Spawner.http_timeout = 180

# A server stops after an hour in which nobody has read a page or run a notebook.
c.Spawner.args += [
    "--ServerApp.shutdown_no_activity_timeout=3600",
    "--MappingKernelManager.cull_idle_timeout=3600",
]
