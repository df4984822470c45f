"""Questions answered by picking one statement."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from random import Random
from typing import Any, ClassVar, Self

from primer.errors import InputError
from primer.exercises.question import Mark, Question


@dataclass(frozen=True)
class Option:
    """A statement to pick in a ``Choice``.

    Parameters
    ----------
    text : str
        The statement.
    why : str, optional
        Why it is right or wrong.

    Attributes
    ----------
    text, why : str
        As given.

    Examples
    --------
    >>> Option("The risk has tripled.", "Chance alone often moves a count from 1 to 3.").text
    'The risk has tripled.'
    """

    text: str
    why: str = ""


@dataclass(frozen=True, kw_only=True)
class Choice(Question):
    """A question with one right option among wrong ones.

    Parameters
    ----------
    right : Option
        The option to pick.
    wrong : list of Option
        The others.

    Attributes
    ----------
    options : tuple of Option
        All of them, in the order shown. ``draw`` shuffles them.
    solution : str
        The right option, and why it is right.

    Methods
    -------
    mark(response)
        Judge the text of the option picked.
    among(conclusions, case, because=..., prompt=...)
        Make a question whose numbers decide which of the same conclusions is right.

    Examples
    --------
    >>> question = Choice.among(
    ...     {
    ...         "above": ("It is significantly higher.", "an interval wholly above 6"),
    ...         "unclear": ("Chance could explain the gap.", "an interval that holds 6"),
    ...     },
    ...     "unclear",
    ...     because="This one runs from 3.9 to 20.0.",
    ...     prompt="A rate is 9.7 (95% CI 3.9 to 20.0). How does it compare with 6?",
    ... )
    >>> question.mark("It is significantly higher.").feedback
    'That would need an interval wholly above 6. This one runs from 3.9 to 20.0.'
    """

    right: Option
    wrong: Sequence[Option]
    options: tuple[Option, ...] = field(init=False)

    kind: ClassVar[str] = "choice"

    def __post_init__(self) -> None:
        super().__post_init__()
        options = (self.right, *self.wrong)
        if len(options) < 2 or not all(isinstance(each, Option) for each in options):
            raise InputError("right must be an Option, and wrong a list of one or more Options.")
        object.__setattr__(self, "options", options)

    @staticmethod
    def among(
        conclusions: Mapping[Any, tuple[str, str]],
        case: Any,
        *,
        because: str,
        never: Sequence[Option] = (),
        **question: Any,
    ) -> Choice:
        """A question whose numbers decide which of the same conclusions is right.

        ``conclusions`` maps each case to its option's text and to what that would need. ``because``
        says what holds in this ``case``. ``never`` adds options that no numbers could make right.
        """
        if case not in conclusions:
            raise InputError(f"case must be one of {list(conclusions)}, but it is {case!r}.")
        others = [
            Option(text, f"That would need {needs}. {because}")
            for name, (text, needs) in conclusions.items()
            if name != case
        ]
        right = Option(conclusions[case][0], because)
        return Choice(right=right, wrong=[*others, *never], **question)

    @property
    def solution(self) -> str:
        """The right option, and why it is right."""
        return f"**{self.right.text.replace('**', '')}**{_stop(self.right.text)} {self.right.why}"

    def mark(self, response: str) -> Mark:
        """``response`` is the text of the option picked."""
        if response == self.right.text:
            return Mark("right", self.right.why)
        for option in self.wrong:
            if response == option.text:
                return Mark("wrong", option.why)
        return Mark("unreadable", "Pick one of the answers first.")

    def _arranged(self, random: Random) -> Self:
        shuffled = copy(self)
        order = tuple(random.sample((self.right, *self.wrong), len(self.options)))
        object.__setattr__(shuffled, "options", order)
        return shuffled

    def _flaw(self) -> str:
        texts = [option.text for option in self.options]
        return "two of its options read the same" if len(set(texts)) < len(texts) else ""


@dataclass(frozen=True)
class Sentence:
    """One sentence of a ``Draft``, written rightly and wrongly.

    Parameters
    ----------
    sound : str
        The sentence as it should be.
    faulty : str
        The same with a mistake in it. Keep the two alike in length and in caution.
    why : str
        The fact or rule that tells them apart. It is shown for either form.

    Attributes
    ----------
    sound, faulty, why : str
        As given.

    Examples
    --------
    >>> Sentence("The count doubled.", "The risk doubled.", "The counts were 1 and 2.").faulty
    'The risk doubled.'
    """

    sound: str
    faulty: str
    why: str


@dataclass(frozen=True, kw_only=True)
class Draft(Choice):
    """A draft report in which the learner finds the one faulty sentence.

    The sentences keep their order, and ``draw`` picks which of them is faulty.

    Parameters
    ----------
    sentences : list of Sentence
        The report, with each sentence in its two forms.

    Attributes
    ----------
    options : tuple of Option
        The sentences as shown.
    right : Option
        The faulty one.

    Methods
    -------
    mark(response)
        Judge the text of the sentence picked.
    among(conclusions, case, because=..., prompt=...)
        Make a plain ``Choice``, as ``Choice.among`` does.

    Examples
    --------
    >>> draft = Draft(
    ...     prompt="Drownings went from 1 to 3. Which sentence is faulty?",
    ...     sentences=[
    ...         Sentence("The count tripled.", "The risk tripled.", "So few cannot show the risk."),
    ...         Sentence("There were 4 in all.", "There were 5 in all.", "1 + 3 = 4."),
    ...     ],
    ... )
    >>> draft.mark("The risk tripled.").feedback
    'So few cannot show the risk. It should read: “The count tripled.”'
    """

    sentences: Sequence[Sentence]
    right: Option = field(init=False)
    wrong: Sequence[Option] = field(init=False)

    kind: ClassVar[str] = "draft"

    def __post_init__(self) -> None:
        Question.__post_init__(self)
        if len(self.sentences) < 2 or not all(isinstance(s, Sentence) for s in self.sentences):
            raise InputError("sentences must be a list of two or more Sentences.")
        if any(each.sound == each.faulty for each in self.sentences):
            raise InputError("A Sentence's faulty form must differ from its sound one.")
        self._spoil(0)

    def _spoil(self, at: int) -> None:
        wrong = [Option(s.sound, f"That sentence is sound. {s.why}") for s in self.sentences]
        del wrong[at]
        spoiled = self.sentences[at]
        right = Option(spoiled.faulty, f"{spoiled.why} It should read: “{spoiled.sound}”")
        object.__setattr__(self, "right", right)
        object.__setattr__(self, "wrong", wrong)
        object.__setattr__(self, "options", (*wrong[:at], right, *wrong[at:]))

    def _arranged(self, random: Random) -> Self:
        arranged = copy(self)
        arranged._spoil(random.randrange(len(self.sentences)))
        return arranged


def _stop(text: str) -> str:
    return "" if text.rstrip('"”').endswith((".", "?", "!")) else "."
