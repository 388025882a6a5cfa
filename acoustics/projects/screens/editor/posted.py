"""Reading the editor's request."""

import re
from collections.abc import Mapping

from django.http import QueryDict
from pydantic import TypeAdapter, ValidationError

from .form.carrying import CLEARED, DOUBTED
from .form.fields import Texts
from .submission import BrokenFormError, Form, Submission

# The editor's own inputs begin with this, which no key of a pair does.
_OWN = "_"
_MOST_UNCONFIRMED = 8
_TEXTS = TypeAdapter(Texts)


def _below(post: Mapping[str, object], prefix: str) -> Texts:
    return {name.removeprefix(prefix): str(post[name]) for name in post if name.startswith(prefix)}


def submission_of(post: QueryDict, *, nested: bool = False) -> Submission:
    """Raises BrokenFormError."""
    if post.get("_units") not in ("metric", "imperial"):
        raise BrokenFormError
    try:
        shown = _TEXTS.validate_json(post.get("_shown") or "{}")
    except ValidationError:
        raise BrokenFormError from None
    texts = {name: str(post[name]) for name in post if not name.startswith((_OWN, "csrf"))}
    texts |= {name: text for name, text in shown.items() if name.endswith((CLEARED, DOUBTED))}
    form = Form(texts, str(post["_units"]), post.get("_stamp", ""), post.get("_base", ""))
    earlier = [] if nested else post.getlist("_unconfirmed")[:_MOST_UNCONFIRMED]
    return Submission(
        form,
        post.getlist("_action"),
        shown,
        [submission_of(QueryDict(one), nested=True) for one in earlier],
        _below(post, "_choice."),
        post.get("_choices_for", ""),
        re.sub("[^a-z0-9]", "", post.get("_typing", "")[:20]),
    )


def digests_of(post: QueryDict) -> Texts:
    """By section, the digest of what the page shows there."""
    return _below(post, "_digest.")
