"""Warnings that an assumption of the theory does not hold. They need no `Frame`, so a beam loads no solver for them."""

from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import LENGTH

LARGE_STRAIN = 0.02
_SPANS_PER_DEFLECTION = 20


def warn_of_unsymmetric_bending(what: str, context: Context) -> None:
    """Warn that a section with a product of inertia, `what`, was bent in one plane."""
    context.warn(
        "unsymmetric-bending",
        f"{what} is unsymmetric, as an angle is, and was taken as held sideways. Unless it is, it also bends sideways, "
        "deflects more and buckles sooner. A space model of /v1/frames/analyze counts that.",
    )


def warn_that_ground_pulls(finding: str, context: Context) -> None:
    """Warn that elastic ground holds a beam down, as the sentence that begins with `finding` says."""
    context.warn("foundation-pulls", f"{finding}. Real ground would let go there, and press harder elsewhere.")


def warn_of_large_strain(what: str, strain: float, context: Context) -> None:
    """Warn if `what`, which begins the sentence, stretches or shortens by more than 2 %."""
    if abs(strain) > LARGE_STRAIN:
        warn_beyond_small_displacements(f"{what} changes its length by {100 * abs(strain):.2g} %", context)


def warn_of_large_deflection(what: str, deflection: float, span: float, context: Context) -> None:
    """Warn if a beam or girder, `what`, deflects by more than 1/20 of its longest `span`."""
    if deflection > span / _SPANS_PER_DEFLECTION:
        shown = context.units.show(span, LENGTH)
        warn_beyond_small_displacements(
            f"{what} deflects by more than 1/{_SPANS_PER_DEFLECTION} of its span of {shown}", context
        )


def warn_beyond_small_displacements(finding: str, context: Context) -> None:
    """Warn of the movement that `finding`, the start of a sentence, tells of."""
    context.warn(
        "large-displacements",
        f"{finding}, which is too much for a theory of small displacements. "
        "The usual cause is a section, a modulus or a load in the wrong unit.",
    )
