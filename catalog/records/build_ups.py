"""A record that is worked out from its layers. Only what was typed is stored, so it follows the models."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, ClassVar, Self

from pydantic import SerializerFunctionWrapHandler, model_serializer, model_validator

from acoustics.engine.build_ups.estimated import Estimated
from acoustics.engine.errors import InputError
from acoustics.engine.spectra.bands import Spectrum, by_band

from ..validation import refuse
from .base import Record

FROM_LAYERS = "estimated from its layers"


def bands_of(spectrum: Spectrum | None) -> dict[int, float] | None:
    return by_band(spectrum.values) if spectrum else None


class Layered(Record):
    """A record that may have a `build_up`."""

    # The keys that may stand beside a build-up. It decides all others.
    typed_keys: ClassVar[frozenset[str]] = frozenset(
        {"code", "description", "source", "test_reference", "warning", "fire_safety", "build_up", "steel_mm"}
    )

    def _estimate(self) -> Estimated:
        raise NotImplementedError

    def _values_of(self, estimate: Any) -> dict[str, Any]:
        raise NotImplementedError

    @cached_property
    def estimate(self) -> Any:
        """None for a record that is no build-up."""
        return self._estimate() if vars(self)["build_up"] else None

    @property
    def derived_keys(self) -> frozenset[str]:
        return frozenset(type(self).model_fields) - self.typed_keys if self.estimate else frozenset()

    @property
    def uncertainty_db(self) -> float | None:
        return self.estimate.uncertainty_db if self.estimate else None

    @property
    def reference(self) -> str:
        return super().reference or (FROM_LAYERS if self.estimate else "")

    def following(self, estimate: Any, **changes: Any) -> Self:
        """A copy with the values of another estimate, such as that of one of its parts."""
        values = {key: vars(self)[key] for key in type(self).model_fields}
        copy = self.model_construct(**values | self._all_values_of(estimate) | changes)
        vars(copy)["estimate"] = estimate
        return copy

    def _all_values_of(self, estimate: Estimated) -> dict[str, Any]:
        return self._values_of(estimate) | {
            "estimated": True,
            "short_code": estimate.short_code,
            "thickness_mm": estimate.thickness_mm,
            "mass_kg_m2": estimate.mass_kg_m2,
        }

    @model_validator(mode="wrap")
    @classmethod
    def _follows_its_layers(cls, data: Any, validate: Callable[[Any], Self]) -> Self:
        if not (isinstance(data, dict) and str(data.get("build_up") or "").strip()):
            return validate(data)
        # The layers give the structure, which any other assembly must state.
        stand_in = (
            {"structure": "heavy"} if "structure" in cls.model_fields and not data.get("structure") else {}
        )
        record = validate(data | stand_in)
        try:
            values = record._all_values_of(record.estimate)
        except InputError as error:
            raise refuse(error.message, "build_up", *error.place) from None
        for key in sorted(record.derived_keys & data.keys() - stand_in.keys()):
            field = cls.model_fields[key]
            if data[key] not in (None, "unstated") and vars(record)[key] not in (
                field.default,
                values.get(key),
            ):
                raise refuse("This is worked out from the build-up. Clear one of the two.", key)
        vars(record).update(values)
        return record

    @model_serializer(mode="wrap")
    def _only_what_was_typed(self, dump: SerializerFunctionWrapHandler) -> Any:
        data = dump(self)
        return (
            {key: value for key, value in data.items() if key in self.typed_keys} if self.estimate else data
        )
