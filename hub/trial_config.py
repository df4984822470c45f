"""To try the hub on your own computer: ``jupyterhub -f hub/trial_config.py``.

Any name signs in with the password that is printed, and every server runs as you. So it listens
on loopback only, and is not for a class.
"""

import secrets
from pathlib import Path

c = get_config()  # noqa: F821
load_subconfig("jupyterhub_config.py", str(Path(__file__).parent))  # noqa: F821

password = secrets.token_urlsafe(12)
print(f"Sign in with any name and the password {password}", flush=True)

c.JupyterHub.authenticator_class = "shared-password"
c.SharedPasswordAuthenticator.user_password = password
c.Authenticator.allow_all = True

c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = str(Path.cwd() / "trial-homes" / "{username}")
c.Spawner.args += ["--allow-root"]
