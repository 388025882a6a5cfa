"""A document speaks to the official. What a message tells the consultant to do next stays on the screen."""

import re

from django import template

register = template.Library()

# How Flankwise's own advice begins. A verb alone would also take a curator's "Use only with …" off the paper.
_ADVICE = (
    "add (a junction for the slab|it to the record|its lowest bands|one to its record|that or its Ln|them[.])",
    "add (these layers to|those bands)",
    "change the standard ",
    "check (both(:| and their)|it and its unit|its reverberation|its sign[.]|that the two are not|the sizes and)",
    "choose (it as the floor|its assembly|the detailed method)",
    "confirm that it holds for ",
    "describe that junction by",
    "enter (a tested or listed IIC|the finished floor)",
    "for an element that is cut here, give",
    "give (a spectrum|either[.]|it: light studs|its (Ln|reverberation time|tested Ln)|those, or)",
    "give its .{1,40} from a laboratory report",
    "if it runs on beyond the room, give",
    "name its base in its record",
    "prefer the maker’s test",
    "repeat it when it is quieter",
    "take it from the maker’s sheet",
    "turn it on among its inputs",
    "use (Kij for this one|measured Dn,f for|one whose record|the simplified method)",
)
# Up to the full stop that ends the sentence: one within a clause's number has no space after it.
_TO_THE_END = re.compile(rf"[.;:] (?=(?:{'|'.join(_ADVICE)})).*?(?=[.](?: |$))", re.IGNORECASE)


@register.filter
def without_advice(message: object) -> str:
    return _TO_THE_END.sub("", str(message))
