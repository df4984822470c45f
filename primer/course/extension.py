"""The book inside a Jupyter server, as on Binder and JupyterHub.

``python -m primer.course.extension`` enables it for this environment's Jupyter servers. The course
is then at ``primer/``, beside JupyterLab. (``jupyter server extension enable`` refuses an extension
that no configuration file has named yet.)
"""

import atexit
import re
from typing import Any

from jupyter_server.extension.serverextension import toggle_server_extension_python

from primer.course.book import Book, PageHandler
from primer.course.kernels.pool import KernelPool
from primer.course.pages import notebook_folder, pages
from primer.course.stored import drop_widget_views

NAME = "primer.course.extension"
# In a user's own notebook, ipywidgets' FileUpload sends a whole file as one message.
_LARGEST_MESSAGE = 32 * 2**20


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": NAME}]


def _load_jupyter_server_extension(server: Any) -> None:
    # No process until a page is opened, and none to spare: Binder gives a learner little memory.
    kernels = KernelPool(notebook_folder(), shared=1, spare=0)
    atexit.register(kernels.close)
    book = Book(notebook_folder(), kernels, base_url=server.base_url)
    # Voilà's usual address for the course's notebooks. Extensions load in the order of their
    # names and the first route wins, so these come before Voilà's and Jupyter's own.
    names = "|".join(re.escape(page.name) for page in pages())
    usual = (rf"voila/render/notebooks/({names})\.ipynb", PageHandler, {"book": book})
    base = re.escape(server.base_url)
    routes = [(base + pattern, *rest) for pattern, *rest in [*book.routes(), usual]]
    server.web_app.add_handlers(".*$", routes)
    settings = server.web_app.settings
    largest = max(_LARGEST_MESSAGE, settings.get("websocket_max_message_size", 0))
    settings["websocket_max_message_size"] = largest
    server.contents_manager.register_pre_save_hook(drop_widget_views)


if __name__ == "__main__":
    toggle_server_extension_python(NAME, enabled=True, sys_prefix=True)
    print("Jupyter servers of this environment will now serve the course at primer/.")
