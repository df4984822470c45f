"""What an exporter gets for ipywidgets' own containers around the primer's widgets."""

import ipywidgets

from primer.widgets.engine import display


class Shown(display.Displayed):
    def __repr__(self):
        return "7 deaths"


def test_an_output_keeps_the_still_that_it_caught(monkeypatch):
    monkeypatch.delenv("PRIMER_STILL", raising=False)
    monkeypatch.setattr(display, "_is_exporting", lambda: True)
    caught, other = ipywidgets.Output(msg_id="a cell"), ipywidgets.Output()
    Shown()._repr_mimebundle_()
    caught.msg_id = ""
    around = [ipywidgets.IntSlider(7, description="n"), ipywidgets.Password("secret"), caught]
    html = display._box_still(ipywidgets.VBox(around))["text/html"]
    assert "n: 7" in html and "7 deaths" in html and "secret" not in html
    assert display.WIDGET_VIEW in display._box_still(other)
