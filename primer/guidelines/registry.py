"""The published guidelines, by key."""

from primer.errors import InputError
from primer.formatting import listed
from primer.guidelines.agencies.fhop import FHOP
from primer.guidelines.agencies.nbdpn import NBDPN
from primer.guidelines.agencies.nchs import NCHS
from primer.guidelines.agencies.nchs_cmf import NCHS_CMF
from primer.guidelines.agencies.north_carolina import NORTH_CAROLINA
from primer.guidelines.agencies.ohid import OHID
from primer.guidelines.agencies.utah import UTAH
from primer.guidelines.agencies.wonder import WONDER, WONDER_2024
from primer.guidelines.guideline import Guideline

_PUBLISHED = {
    each.key: each
    for each in (NORTH_CAROLINA, NBDPN, NCHS_CMF, UTAH, FHOP, NCHS, WONDER, OHID, WONDER_2024)
}
KEYS = tuple(_PUBLISHED)


def get(guideline: str | Guideline) -> Guideline:
    """The guideline with this key.

    Parameters
    ----------
    guideline : str or Guideline
        One of ``KEYS``, in any letter case. One made by ``define`` is handed back as it is.

    Returns
    -------
    Guideline
        Its methods rule on figures.

    Examples
    --------
    >>> get("nbdpn").rate(18, 452_287, per=10_000).result
    0.40 per 10,000 (95% CI 0.24 to 0.63)
    """
    if isinstance(guideline, Guideline):
        return guideline
    if not isinstance(guideline, str) or guideline.strip().lower() not in _PUBLISHED:
        keys = listed(map(repr, KEYS), "or")
        raise InputError(f"guideline must be {keys}, but it is {guideline!r}.")
    return _PUBLISHED[guideline.strip().lower()]
