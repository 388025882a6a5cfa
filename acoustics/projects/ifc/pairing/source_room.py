"""Which of a contact's two rooms is the source room."""

from ..building import Contact, Stack
from .elements import Elements, is_lopsided


def source_first(contact: Contact, elements: Elements, source: str | None) -> Contact:
    """It is the upper room, or the `source` so far, or that which sees a wall's first layer, or goes by use."""
    if contact.orientation == "vertical":
        return contact
    if source:
        return contact if source == contact.rooms[0] else _turned_round(contact)
    core, wall = (
        elements.core_of(contact.separating),
        elements.separating(contact.separating, "horizontal"),
    )
    if core is not None and wall and is_lopsided(wall.record):
        return _turned_round(contact) if contact.separating[core].turned else contact
    first, second = (
        (elements.answers.use_of(one) == "dwelling", elements.building.room_by_id[one].title)
        for one in contact.rooms
    )
    return contact if first <= second else _turned_round(contact)


def _turned_round(contact: Contact) -> Contact:
    """As seen from the second room. The edges keep their numbers."""

    def back(stack: Stack) -> Stack:
        return tuple(part.model_copy(update={"turned": not part.turned}) for part in reversed(stack))

    edges = tuple(
        edge.model_copy(
            update={
                "flanks": edge.flanks[::-1],
                "runs_on_in": None if edge.runs_on_in is None else 1 - edge.runs_on_in,
            }
        )
        for edge in contact.edges
    )
    stacks = {"separating": back(contact.separating), "elsewhere": tuple(map(back, contact.elsewhere))}
    return contact.model_copy(
        update={"rooms": contact.rooms[::-1], "depths_m": contact.depths_m[::-1], "edges": edges} | stacks
    )
