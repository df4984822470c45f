import pytest

from primer.course.stored import WIDGET_VIEW, drop_widget_views


@pytest.mark.parametrize(
    ("source", "is_ours"),
    [
        ("from primer import widgets", True),
        ("x = 1\nimport os, primer.widgets as w", True),
        ("if True:\n    from primer.widgets import RateExplorer", True),
        ("pcr_primers = ['ACGT']", False),
        ("import primer3\nprimer = primer3.design()", False),
        ("# taken from primer design notes\nfrom lab import primer", False),
    ],
)
def test_only_a_notebook_that_imports_the_primer_is_edited(source, is_ours):
    data = {WIDGET_VIEW: {}, "text/plain": "a result"}
    cell = {"cell_type": "code", "source": source, "outputs": [{"data": data}]}
    drop_widget_views({"type": "notebook", "content": {"cells": [cell]}})
    assert (WIDGET_VIEW not in data) == is_ours
