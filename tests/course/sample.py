"""A tiny invented course, so that tests of the server do not depend on the real chapters."""

import sys

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

KERNELSPEC = {"name": "python3", "display_name": "Python 3", "language": "python"}

DOUBLER = """\
import ipywidgets
number = ipywidgets.IntText(1, description="Number")
answer = ipywidgets.Label("Twice that is 2")
number.observe(lambda change: setattr(answer, "value", f"Twice that is {2 * change.new}"), "value")
ipywidgets.VBox([number, answer])"""

UPLOAD = """\
import ipywidgets
upload, size = ipywidgets.FileUpload(), ipywidgets.Label("Nothing yet")
upload.observe(lambda _: setattr(size, "value", f"Got {len(upload.value[0].content)}"), "value")
ipywidgets.VBox([upload, size])"""

PROSE = """\
# Doubling

A formula, `some code`, and a [link to the glossary](glossary.ipynb#Rate-ratio).

> twice = 2 × number

| Number | Twice |
|--:|--:|
| 3 | 6 |

<details><summary>Show the answer</summary>

It is **six**.

</details>

## Try it
"""


def write_notebook(path, *sources, **metadata):
    """A source that starts with "# " is prose, and any other is code."""
    cells = [
        (new_markdown_cell if text.startswith("# ") else new_code_cell)(text) for text in sources
    ]
    notebook = new_notebook(cells=cells, metadata={"kernelspec": KERNELSPEC, **metadata})
    path.write_text(nbformat.writes(notebook), encoding="utf-8")
    return path


def write_course(folder):
    write_notebook(folder / "00_welcome.ipynb", "# Welcome\n\nRead [chapter 1](01_doubling.ipynb).")
    write_notebook(folder / "01_doubling.ipynb", PROSE, "hidden_name = 1", DOUBLER)
    write_notebook(folder / "02_upload.ipynb", "# Upload", UPLOAD)
    write_notebook(folder / "03_faulty.ipynb", "# Faulty", "1 / 0", "print('</script> <b>after')")
    write_notebook(folder / "glossary.ipynb", "# Glossary\n\n## Rate ratio\n\nOne rate ÷ another.")
    (folder / "private.csv").write_text("not for learners", encoding="utf-8")
    return folder


def as_the_course(folder):
    """A ``primer`` command for which this folder is the course's own, so its pages share."""
    swap = f"pages.notebook_folder = lambda: pathlib.Path({str(folder.resolve())!r})"
    start = f"import pathlib, runpy; from primer.course import pages; {swap}"
    return sys.executable, "-c", f"{start}; runpy.run_module('primer', run_name='__main__')"


def write_questions(folder):
    """A chapter with a question of each kind. 7 deaths in 722 births is 9.7 (3.9 to 20.0)."""
    rate = "widgets.RateExplorer(events=7, population=722, per=1_000, controls=['events'])"
    coverage = "widgets.CoverageExplorer(expected=5, method='wald', controls=['expected'])"
    write_notebook(folder / "00_welcome.ipynb", "# Welcome")
    write_notebook(
        folder / "01_questions.ipynb",
        "# Questions",
        "from primer import widgets\n"
        f"widgets.Predict('What is the rate?', {rate}, truth=lambda w: w.result.value, "
        "between=(0, 30), unit='per 1,000', on='x', key='number')",
        '# Why\n\n<details class="primer-explain"><summary>Explain</summary>Divide.</details>',
        f"widgets.Predict('Where does the interval run?', {rate}, truth=lambda w: w.result, "
        "between=(0, 30), unit='per 1,000', on='x', key='range')",
        f"widgets.Predict('How often is it right?', {coverage}, truth='Less often', on='y', "
        "choices={'95% of the time': 95, 'Less often': (80, 92), '=1+1': 99}, key='choice')",
        "widgets.Exercise('04-exact-limit')",
        "widgets.Exercise('03-meaning')",
        "widgets.YourCounty(view='funnel')",
    )
    return folder
