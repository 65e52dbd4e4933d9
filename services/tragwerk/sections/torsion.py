"""Saint-Venant's torsion constant It in closed form. `prandtl` finds that of any outline."""

import math

_ODD_FIFTH_POWERS = 1.0045237627951396  # Σ 1 / n⁵ over odd n
# El Darwish and Johnston (1965): α = c0 + c1 tw/tf + c2 r/tf + c3 tw r/tf² + c4 (tw/tf)².
_T_JUNCTION = (-0.042, 0.2204, 0.1355, -0.0865, -0.0725)
_L_JUNCTION = (-0.0908, 0.2621, 0.1231, -0.0752, -0.0945)
# The greatest tw/tf and r/tf at which the fit holds.
_THICKEST_WEB, _LARGEST_FILLET = 1.2, 1.7


def solid_rectangle(b: float, h: float) -> tuple[float, float]:
    """A rectangle's torsion constant It and torsion modulus Wt, from Saint-Venant's series."""
    short, long = sorted((b, h))
    decay = {n: math.exp(-n * math.pi * long / (2 * short)) for n in range(1, 20, 2)}
    tanh_sum = _ODD_FIFTH_POWERS - sum(2 * q**2 / (1 + q**2) / n**5 for n, q in decay.items())
    sech_sum = sum(2 * q / (1 + q**2) / n**2 for n, q in decay.items())
    constant = long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * tanh_sum)
    return constant, constant / (short * (1 - 8 / math.pi**2 * sech_sum))


def thin_plates(*plates: tuple[float, float]) -> float:
    """Σ b t³ / 3 of an open section's plates, each given by its two sides."""
    return sum(max(plate) * min(plate) ** 3 for plate in plates) / 3


def t_junction(tf: float, tw: float, r: float) -> float:
    """What a web that meets the middle of a flange, with fillets of radius `r`, adds to the two plates' It."""
    r = min(r, _LARGEST_FILLET * tf)
    return _junction(_T_JUNCTION, tf, tw, r, ((tf + r) ** 2 + (r + tw / 4) * tw) / (2 * r + tf))


def l_junction(tf: float, tw: float, r: float) -> float:
    """What the corner of two plates, with a fillet of radius `r`, adds to their It."""
    tw, tf = sorted((tw, tf))
    r = min(r, _LARGEST_FILLET * tf)
    inscribed = 2 * (3 * r + tw + tf - math.sqrt(2 * (2 * r + tw) * (2 * r + tf)))
    return _junction(_L_JUNCTION, tf, tw, r, inscribed)


def enclosed_area(b: float, h: float, tw: float, tf: float, r: float = 0.0) -> float:
    """The area within the middle of a hollow rectangle's wall, whose corners have the radius `r` there."""
    return (b - tw) * (h - tf) - (4 - math.pi) * r**2


def box(b: float, h: float, tw: float, tf: float) -> float:
    """It of a box with sharp corners, by Bredt's formula."""
    return 2 * enclosed_area(b, h, tw, tf) ** 2 / ((b - tw) / tf + (h - tf) / tw)


def hollow_rectangle(b: float, h: float, t: float, r: float) -> float:
    """It of a tube whose corners have the radius `r` in the middle of the wall: Bredt's, and the wall's own."""
    around = 2 * (b + h - 2 * t) - 2 * (4 - math.pi) * r
    return 4 * enclosed_area(b, h, t, t, r) ** 2 * t / around + thin_plates((around, t))


def _junction(fit: tuple[float, ...], tf: float, tw: float, r: float, inscribed: float) -> float:
    """α D⁴, D being the inscribed circle's diameter, and what the web's end would lose if it were free.

    The fit is for rolled sections. A sharp corner or a thicker web gets nothing, which errs low.
    """
    web, fillet = tw / tf, r / tf
    if fillet <= 0 or web > _THICKEST_WEB:
        return 0.0
    alpha = sum(c * term for c, term in zip(fit, (1, web, fillet, web * fillet, web**2), strict=True))
    return max(alpha, 0.0) * inscribed**4 + 0.105 * tw**4
