"""The facilitator's view of a room, which ``primer --host`` serves.

``state`` holds who is here and how they answered, ``routes`` the addresses for learners and the
facilitator, and ``projector`` asks a kernel, where ``reading`` runs, to make slides of the votes.
"""
