"""Tells whether a call got words that belong to another. Only the server's own answers are compared."""

from collections.abc import Sequence

from speechspec.judge.conversation import bind_requirement
from speechspec.judge.quoting import quoted_content
from speechspec.judge.words import Words

KEPT_APART = bind_requirement("common.speech.kept-apart")

_FEWEST_BORROWED = 2
"""An engine may hear one word differently when it works on several calls at once."""


def leak_in(given: Words, own: Words, others: Sequence[Words]) -> str | None:
    """`own` is what the server gives the same call by itself, and `others` what it gives the other calls."""
    borrowed = set(given).difference(own) & set[str]().union(*others)
    if len(borrowed) >= _FEWEST_BORROWED or (given != own and given in others):
        cause = "The words that it got are those of another call."
    elif own and len(given) > len(own) and given[-len(own) :] == own:
        cause = "The words in front seem to have leaked from another call."
    else:
        return None
    return (
        f"The call got {quoted_content(' '.join(given))}. By itself, the same call always gets "
        f"{quoted_content(' '.join(own))}. {cause}"
    )
