"""How much one request may ask for. Calculations check these before they spend the memory."""

from msgspec import Struct

from tragwerk.wire.errors import Refusal


class Limits(Struct, frozen=True, kw_only=True):
    """Each is set above what users really bring."""

    nodes: int = 100_000
    """Nodes of one model."""
    members: int = 200_000
    """Members of one model, those that an analysis subdivides included."""
    loads: int = 1_000_000
    """Loads of one request."""
    load_cases: int = 5_000
    """Load cases and combinations of one request, generated ones included."""
    supports: int = 1_000
    """Supports and hinges of one beam."""
    stations: int = 1_001
    """Stations along one member."""
    panels: int = 1_000
    """Panels or bays of a generated structure."""
    axles: int = 400
    """Axles of one train."""
    modes: int = 50
    """Buckling modes of one result, or natural modes of one structure."""
    effects: int = 20_000
    """Influence lines of one request."""
    candidates: int = 5_000
    """Sections to choose from."""
    items: int = 2_000
    """Calculations in one package."""
    answer_numbers: int = 30_000_000
    """Numbers in one answer, such as members × combinations × stations × forces."""
    work: int = 50_000_000
    """Numbers in the working arrays of one calculation, such as load cases × loaded stretches."""
    file_bytes: int = 200_000_000
    """Bytes of an imported file once it is unpacked."""
    deadline: float | None = None
    """The seconds after which a server stops the calculation. It sets this itself, from its own `deadline`."""

    def require(self, name: str, amount: int, pointer: str = "") -> None:
        """Refuse the request if `amount` is past the limit called `name`."""
        if amount > getattr(self, name):
            raise self.exceeded(name, amount, pointer)

    def exceeded(self, name: str, amount: int, pointer: str = "") -> Refusal:
        asked = f"{amount:,}" if amount < 10**18 else "far more"
        message = f"The limit '{name}' is {getattr(self, name):,}, and this request needs {asked}."
        return Refusal("limit-exceeded", message, pointer)
