"""The running case: a reporter's question, worked from the counts to a paragraph for the board."""
