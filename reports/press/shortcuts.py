"""Spares WeasyPrint work that it would repeat. The pages stay the same, byte for byte.

Worksheets share most of their words and numbers, and a table's cells their sizes, yet WeasyPrint works each out
afresh. This reaches into its insides, so it does nothing to any release but the one that it was checked against.
"""

import re
import sys
from collections.abc import Callable
from copy import copy
from functools import cache
from typing import Any

CHECKED_RELEASE = "70.0"
# All that WeasyPrint reads of a style to break a line of text.
TEXT_PROPERTIES = (
    *("font_family", "font_size", "font_style", "font_stretch", "font_weight", "font_kerning"),
    *("font_variant_ligatures", "font_variant_position", "font_variant_caps", "font_variant_numeric"),
    *("font_variant_alternates", "font_variant_east_asian", "font_feature_settings"),
    *("font_variation_settings", "font_language_override", "lang", "direction", "line_height"),
    *("letter_spacing", "word_spacing", "tab_size", "text_decoration_line"),
    *("white_space", "overflow_wrap", "word_break"),
    *("hyphens", "hyphenate_character", "hyphenate_limit_chars", "hyphenate_limit_zone"),
)
_SIDES = ("top", "right", "bottom", "left")
_SIZES = (
    *(name.format(side) for name in ("margin_{}", "padding_{}", "border_{}_width") for side in _SIDES),
    *(bound + extent for bound in ("", "min_", "max_") for extent in ("width", "height")),
)
_MOST_LINES = 10_000


@cache
def take_shortcuts() -> None:
    import tinyhtml5.inputstream
    import weasyprint
    from weasyprint.layout import block, inline, preferred, table
    from weasyprint.text import line_break

    if weasyprint.__version__ != CHECKED_RELEASE:
        return
    tinyhtml5.inputstream.characters_until_regex = _Patterns()
    _drop_unused_pseudo_elements(weasyprint.html.UA_STYLESHEET.matcher)
    weasyprint.css.ComputedStyle.__missing__ = _passing_on(weasyprint.css.ComputedStyle.__missing__)
    split = _remembering_lines(line_break.split_first_line)
    line_break.split_first_line = inline.split_first_line = preferred.split_first_line = split
    inline.strut = _remembering_struts(inline.strut)
    resolve = _remembering_sizes(inline.resolve_percentages)
    block.resolve_percentages = inline.resolve_percentages = table.resolve_percentages = resolve


class _Patterns(dict[Any, re.Pattern[str]]):
    """tinyhtml5 files each pattern under a wrong key, and so builds it again for every attribute."""

    def __missing__(self, key: tuple[Any, bool]) -> re.Pattern[str]:
        characters, opposite = key
        self[key] = re.compile(f"[{'' if opposite else '^'}{re.escape(''.join(characters))}]+")
        return self[key]


def _drop_unused_pseudo_elements(defaults: Any) -> None:
    """Every element would get six more styles: for a list's marker, and for footnotes, which our pages never have."""
    universal = defaults.other_selectors
    defaults.other_selectors = [rule for rule in universal if not rule[3]]
    defaults.lower_local_name_selectors["li"] += [rule for rule in universal if rule[3] == "marker"]


def _passing_on(compute: Callable[[Any, str], Any]) -> Callable[[Any, str], Any]:
    """Most properties of a style are set by no rule, and are simply the parent's or the initial value."""
    from weasyprint.css.computed_values import PHYSICAL_FUNCTIONS
    from weasyprint.css.properties import INHERITED, INITIAL_NOT_COMPUTED, INITIAL_VALUES

    special = {"page", "position", "float", "display", *PHYSICAL_FUNCTIONS}
    plain = {key for key in INITIAL_VALUES if key not in special and not key.startswith("text_decoration_")}
    inherited, initial = plain & INHERITED, plain - INHERITED - INITIAL_NOT_COMPUTED

    def passed_on(style: Any, key: str) -> Any:
        if key in style.cascaded:
            return compute(style, key)
        if key in initial:
            value = style[key] = INITIAL_VALUES[key]
        elif key in inherited and style.parent_style is not None:
            value = style[key] = style.parent_style[key]
        else:
            value = compute(style, key)
        return value

    return passed_on


def _setting_of(style: Any) -> str:
    """Equal for styles that set text alike."""
    try:
        return style.text_setting
    except AttributeError:
        style.text_setting = sys.intern(repr([style[name] for name in TEXT_PROPERTIES]))
        return style.text_setting


def _remembering_struts(strut: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def remembered(style: Any) -> Any:
        try:
            return style.strut
        except AttributeError:
            style.strut = strut(style)
            return style.strut

    return remembered


def _remembering_lines(split: Callable[..., Any]) -> Callable[..., Any]:
    lines: dict[Any, Any] = {}

    def remembered(text: str, style: Any, context: Any, *more: Any, **named: Any) -> Any:
        key = (style.font_config, _setting_of(style), text, *more, *named.items())
        if key not in lines:
            if len(lines) >= _MOST_LINES:
                lines.clear()
            lines[key] = split(text, style, context, *more, **named)
        layout, *measures = lines[key]
        # Drawing changes it.
        return copy(layout), *measures

    return remembered


def _remembering_sizes(resolve: Callable[[Any, Any], None]) -> Callable[[Any, Any], None]:
    """Only of the boxes that come by the thousand, and whose styles the layout never changes."""
    from weasyprint.formatting_structure import boxes

    numerous = {boxes.LineBox, boxes.InlineBox, boxes.TableCellBox, boxes.TableRowBox}

    def remembered(box: Any, containing_block: Any) -> None:
        plain = type(box) in numerous and isinstance(containing_block, boxes.Box)
        if not plain or box.style["border_collapse"] == "collapse":
            return resolve(box, containing_block)
        known, key = (
            vars(box.style).setdefault("sizes", {}),
            (containing_block.width, containing_block.height),
        )
        if key in known:
            vars(box).update(known[key])
        else:
            resolve(box, containing_block)
            known[key] = {name: getattr(box, name) for name in _SIZES}

    return remembered
