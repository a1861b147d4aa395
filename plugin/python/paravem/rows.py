"""Materials and boundary conditions, and the texts that VEM Solve takes for them."""
from dataclasses import dataclass
from typing import Optional, Sequence, Union

Value = Union[float, str]
"""A number, or an expression in x, y, z, t and T()."""


@dataclass(frozen=True)
class Where:
    """A place given by a condition, such as Where("nz > 0.9") for the faces that look up."""
    condition: str


EVERYWHERE = Where("1")

Place = Union[str, Where, Sequence[str]]
"""The name of a part or surface, several names, or a Where. In a name, * matches any text."""


def place_text(place: Place) -> str:
    if isinstance(place, Where):
        return place.condition
    names = [place] if isinstance(place, str) else place
    return " || ".join('group("' + name.replace("\\", "\\\\").replace('"', '\\"') + '")' for name in names)


def value_text(value: Union[None, Value, Sequence[Value]]) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, (int, float)) or not hasattr(value, "__len__"):
        return str(value)
    return "[" + ", ".join(map(value_text, value)) + "]"


@dataclass(frozen=True)
class Material:
    """The data of a part.

    The conductivity is in W/(m K), and may be three values along the axes. The capacity is the density times the
    specific heat, in J/(m³ K). The power in W is spread evenly, and adds to the source in W/m³."""
    where: Place
    conductivity: Union[Value, Sequence[Value]]
    capacity: Optional[Value] = None
    power: Optional[Value] = None
    source: Optional[Value] = None

    def texts(self) -> list[str]:
        return [place_text(self.where), *map(value_text, (self.conductivity, self.capacity, self.source, self.power))]


@dataclass(frozen=True)
class Condition:
    """A boundary condition. The first that takes a face applies there, and the name of a part takes its skin."""
    where: Place

    def entries(self) -> tuple[str, Optional[Value], Optional[Value]]:
        """Its type, value and coefficient, as in the panel."""
        raise TypeError("Use a kind of Condition, such as Temperature or Convection.")

    def texts(self) -> list[str]:
        return [place_text(self.where), *map(value_text, self.entries())]


@dataclass(frozen=True)
class Temperature(Condition):
    """Holds faces, curves or points at a temperature."""
    temperature: Value

    def entries(self) -> tuple[str, Value, None]:
        return "Temperature", self.temperature, None


@dataclass(frozen=True)
class HeatFlux(Condition):
    """Heat into the body, in W/m²."""
    flux: Value

    def entries(self) -> tuple[str, Value, None]:
        return "Heat Flux", self.flux, None


@dataclass(frozen=True)
class Power(Condition):
    """Heat into the body in W, spread evenly over the place."""
    power: Value

    def entries(self) -> tuple[str, Value, None]:
        return "Power", self.power, None


@dataclass(frozen=True)
class Convection(Condition):
    """To a fluid at the ambient temperature, with the film coefficient h in W/(m² K)."""
    ambient: Value
    h: Value

    def entries(self) -> tuple[str, Value, Value]:
        return "Convection", self.ambient, self.h


@dataclass(frozen=True)
class Insulated(Condition):
    """No heat passes. That holds anyway where no other condition does."""

    def entries(self) -> tuple[str, None, None]:
        return "Insulated", None, None


@dataclass(frozen=True)
class Radiation(Condition):
    """To the surroundings, from faces that do not see one another. It adds to any other condition."""
    ambient: Value
    emissivity: Value

    def entries(self) -> tuple[str, Value, Value]:
        return "Radiation", self.ambient, self.emissivity


@dataclass(frozen=True)
class EnclosureRadiation(Radiation):
    """Between all faces of such conditions too, with shadows and reflections."""

    def entries(self) -> tuple[str, Value, Value]:
        return "Enclosure Radiation", self.ambient, self.emissivity


@dataclass(frozen=True)
class Contact(Condition):
    """A conductance h in W/(m² K) between parts, across a gap of up to so many metres."""
    h: Value
    gap: Optional[float] = None

    def entries(self) -> tuple[str, Optional[float], Value]:
        return "Contact", self.gap, self.h


@dataclass(frozen=True)
class Bonded(Condition):
    """Joins parts that were meshed apart, across a gap of up to so many metres."""
    gap: Optional[float] = None

    def entries(self) -> tuple[str, Optional[float], None]:
        return "Bonded", self.gap, None


@dataclass(frozen=True)
class Isothermal(Condition):
    """Faces that share one unknown temperature, and take in so many watts."""
    power: Value = 0

    def entries(self) -> tuple[str, Value, None]:
        return "Isothermal", self.power, None


@dataclass(frozen=True)
class Periodic(Condition):
    """Two sides of a repeating cell. The second is warmer than the first by the jump."""
    jump: Value = 0

    def entries(self) -> tuple[str, Value, None]:
        return "Periodic", self.jump, None
