"""``primer handout``: the primer as a printable file, with the answers in a second one."""

import argparse
import re
import sys
from pathlib import Path

from primer.course.pages import pages
from primer.errors import InputError
from primer.tables.writing.saving import check_target, write_all

_HANDOUT = Path("primer-handout.html")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=_HANDOUT,
        metavar="FILE",
        help="the handout (default: %(default)s); the answers go beside it, in NAME-answers.html",
    )
    parser.add_argument(
        "--chapters", nargs="+", metavar="N", help="only these chapters, such as 2-4,7,12"
    )
    parser.add_argument(
        "--seed",
        type=int,
        default=0,
        metavar="N",
        help="draw other numbers for the exercises (default: those that the course opens with)",
    )
    parser.add_argument(
        "--worksheets",
        action="store_true",
        help="write a two-page worksheet for each chapter instead (primer-worksheets.html)",
    )
    parser.add_argument("--force", action="store_true", help="replace files that already exist")


def run(args: argparse.Namespace) -> int:
    handout: Path = args.output
    if args.worksheets and handout is _HANDOUT:
        handout = Path("primer-worksheets.html")
    if handout.suffix.lower() not in (".html", ".htm"):
        raise InputError(
            f"The handout's name must end in .html, but it is {handout}. "
            "For a PDF, open the .html file in a browser and print it."
        )
    answers = handout.with_stem(f"{handout.stem}-answers")
    for path in (handout, answers):
        check_target(path, ())
        if path.exists() and not args.force:
            raise InputError(f"{path} already exists. Choose another name with -o, or add --force.")
    known = [page.number for page in pages() if page.number is not None]
    known = [number for number in known if number or not args.worksheets]
    chapters = _chapters(",".join(args.chapters), known) if args.chapters else known

    # Imported late, so that --help and a refusal do not wait for the widgets.
    from primer.course.handout.document import documents
    from primer.course.handout.worksheets import worksheets

    print("Running the chapters...", file=sys.stderr, flush=True)
    texts = (worksheets if args.worksheets else documents)(chapters, seed=args.seed)
    write_all({path: [text.encode()] for path, text in zip((handout, answers), texts, strict=True)})
    print(f"Wrote {handout} and {answers}. Open each in a browser to print it.")
    return 0


def _chapters(text: str, known: list[int]) -> list[int]:
    chosen: set[int] = set()
    for part in re.split(r"[,\s]+", text.strip(", ")):
        span = re.fullmatch(r"([0-9]{1,3})(?:[-–]([0-9]{1,3}))?", part)
        numbers = set(range(int(span[1]), int(span[2] or span[1]) + 1)) if span else set()
        if not numbers or not numbers <= set(known):
            raise InputError(
                f"--chapters takes numbers from {min(known)} to {max(known)}, such as 2-4,7,12, "
                f"but it has {part!r}."
            )
        chosen |= numbers
    return sorted(chosen)
