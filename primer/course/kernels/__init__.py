"""Every open page has a kernel of its own, and many kernels share one warm process.

To the browser a page's kernel is Jupyter's: it has an id, and a socket that carries the messages
of ipywidgets. Behind that it is only a namespace and a table of widgets.

In the server, ``pool`` places pages and ``process`` looks after one worker. In a worker, ``worker``
takes turns among the pages, ``kernel`` answers one page, and ``shell`` runs its cells. ``wire``
has the formats that pass between them.
"""
