"""Paths through the air: doors and windows, small elements, ducts and corridors; ISO 12354-1 4.3 and H.1."""

from dataclasses import dataclass, replace
from typing import Self, cast

from ..errors import Place
from ..formulae.paths import corridor_level_difference, from_level_difference, part_of_area
from ..rooms.inputs import AirborneInputs
from ..rooms.site import Site
from ..spectra.decibels import Array, Values, figure
from ..spectra.rated import Rated
from ..working.steps import Block, decimals_to_carry, plus, size


@dataclass(frozen=True, eq=False, kw_only=True)
class Airborne(AirborneInputs):
    def add_path(self, site: Site, block: Block, key: str, place: Place) -> None:
        raise NotImplementedError

    def rating_for(self, path_db: Values, area_m2: Values) -> Values:
        """The product's rating in dB that gives its path this level, over the separating area."""
        raise NotImplementedError

    def rating_name(self, nrc: bool) -> str:
        return "STC" if nrc else "Rw"

    @property
    def asked_of(self) -> str:
        """What a supplier must be told beside the rating."""
        return ""

    def holding(self, data: Rated) -> Self:
        return replace(self, data=data)  # type: ignore[call-arg]

    def _read(self, site: Site, block: Block, data: Rated, what: str, symbol: str, place: Place) -> Array:
        values = site.log.read(data, place)
        block.laboratory(
            f"{what}: {self.name}",
            symbol + site.method.suffix,
            data.reference or ("Specified" if self.specified else "Given"),
            values,
        )
        return values


@dataclass(frozen=True, eq=False, kw_only=True)
class Opening(Airborne):
    """A door or window that takes the place of part of the separating element."""

    data: Rated
    area_m2: Values

    @property
    def in_separating_element(self) -> bool:
        return True

    @property
    def asked_of(self) -> str:
        return ", with its frame and seals"

    def rating_for(self, path_db: Values, area_m2: Values) -> Values:
        return path_db - part_of_area(0.0, area_m2, self.area_m2)

    def add_path(self, site: Site, block: Block, key: str, place: Place) -> None:
        """Its R in dB, referred to the whole separating area; (1), with τ weighted by area."""
        values = self._read(site, block, self.data, site.method.term, f"R_{key},lab", (*place, "data"))
        block.path(
            "airborne",
            key,
            self.name,
            site.method.cite("(1), by area"),
            part_of_area(values, site.area_m2, self.area_m2),
            lambda: f"{figure(values)} + 10 lg({size(site.area_m2)}/{size(self.area_m2)})",
            lambda: {f"{site.method.term} of {self.name} ({key})": 1.0},
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Normalized(Airborne):
    """`count` small elements of Dn,e each, or an `indirect` system of Dn,s."""

    data: Rated
    indirect: bool = False
    count: int = 1

    @property
    def in_separating_element(self) -> bool:
        return not self.indirect

    @property
    def asked_of(self) -> str:
        return "" if self.count == 1 else f", for each of the {self.count}"

    def rating_for(self, path_db: Values, area_m2: Values) -> Values:
        return path_db - from_level_difference(0.0, area_m2, self.count)

    def rating_name(self, nrc: bool) -> str:
        symbol = "Dn,s" if self.indirect else "Dn,e"
        return f"{symbol} rated by ASTM E413" if nrc else f"{symbol},w"

    def add_path(self, site: Site, block: Block, key: str, place: Place) -> None:
        letter = "s" if self.indirect else "e"
        values = self._read(site, block, self.data, f"Dn,{letter}", f"D_n,{letter},{key}", (*place, "data"))
        _add_normalized(
            site, block, key, self.name, values, self.count, {f"Dn,{letter} of {self.name} ({key})": 1.0}
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Corridor(Airborne):
    """From one room into a hall and on into the other. Each wall's R includes its door."""

    source_wall: Rated
    receiving_wall: Rated
    source_area_m2: Values
    receiving_area_m2: Values
    absorption_m2: Values
    door_position_db: Values = 0.0

    @property
    def asked_of(self) -> str:
        return ", for each room's wall together with its door"

    def rating_for(self, path_db: Values, area_m2: Values) -> Values:
        return (path_db - from_level_difference(self._difference(0.0, 0.0), area_m2)) / 2

    def holding(self, data: Rated) -> Self:
        return replace(self, source_wall=data, receiving_wall=data)

    def _difference(self, source_db: Values, receiving_db: Values) -> Array:
        areas = self.source_area_m2, self.receiving_area_m2, self.absorption_m2
        return corridor_level_difference(source_db, receiving_db, *areas, self.door_position_db)

    def add_path(self, site: Site, block: Block, key: str, place: Place) -> None:
        """Dn,s in dB by (H.1), then as any indirect path."""
        term = site.method.term
        walls = f"{term} of the source room's wall", f"{term} of the receiving room's wall"
        source = self._read(site, block, self.source_wall, walls[0], f"R_hs,{key}", (*place, "source_wall"))
        receiving = self._read(
            site, block, self.receiving_wall, walls[1], f"R_hr,{key}", (*place, "receiving_wall")
        )
        difference = self._difference(source, receiving)
        block.working(
            f"Dn,s: {self.name}",
            f"D_n,s,{key}{site.method.suffix}",
            site.method.cite("(H.1)"),
            difference,
            lambda: (
                f"{figure(source)} + {figure(receiving)} + 10 lg({size(self.absorption_m2)} × 10/"
                f"({size(self.source_area_m2)} × {size(self.receiving_area_m2)})){plus(self.door_position_db)}"
            ),
        )
        if not site.method.detailed:
            site.log.out_of_range(
                "(H.1)",
                f"{self.name}: (H.1) is applied to single numbers. Two ratings added together are approximate.",
                place,
            )
        _add_normalized(
            site, block, key, self.name, difference, 1, {f"{wall} ({key})": 1.0 for wall in walls}
        )


def _add_normalized(
    site: Site, block: Block, key: str, name: str, difference: Array, count: int, weights: dict[str, float]
) -> None:
    """A normalized level difference as a sound reduction index in dB; (5)."""
    absorption = "10" if count == 1 else f"({count} × 10)"
    exact = from_level_difference(difference, site.area_m2, count)
    block.path(
        "airborne",
        key,
        name,
        site.method.cite("(5)"),
        exact,
        lambda: (
            f"{figure(difference, decimals_to_carry(difference, exact))}"
            f" + 10 lg({size(site.area_m2)}/{absorption})"
        ),
        lambda: weights,
    )


def paths_through_air(site: Site) -> Block:
    block = Block("A", "Airborne paths", site.method)
    for index, path in enumerate(cast(tuple[Airborne, ...], site.pair.airborne)):
        path.add_path(site, block, f"A{index + 1}", ("airborne", index))
    return block
