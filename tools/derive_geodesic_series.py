"""Derives the series of src/kernels/geodesic_series.h in exact rational arithmetic.

The integrals are those of Karney (2013), "Algorithms for geodesics". With z = exp(2 i sigma),
their common factor sqrt(1 + k^2 sin^2 sigma) is |1 - eps z| / (1 - eps), so expanding in eps and
the third flattening n gives the Fourier series directly, as the coefficients of powers of z.
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from math import factorial

from header import publish

ORDER = 9
Powers = tuple[int, int, int]  # of eps, n and z


@dataclass
class Series:
    """A polynomial in eps, n, z and 1/z, cut off after total degree ORDER in eps and n."""

    terms: dict[Powers, Fraction]

    def __add__(self, other: "Series") -> "Series":
        keys = self.terms.keys() | other.terms.keys()
        return Series({key: self[key] + other[key] for key in keys})

    def __sub__(self, other: "Series") -> "Series":
        return self + other.times(-1)

    def __mul__(self, other: "Series") -> "Series":
        product: dict[Powers, Fraction] = defaultdict(Fraction)
        for (i, j, k), a in self.terms.items():
            for (p, q, r), b in other.terms.items():
                if a and b and i + j + p + q <= ORDER:
                    product[i + p, j + q, k + r] += a * b
        return Series(dict(product))

    def __getitem__(self, key: Powers) -> Fraction:
        return self.terms.get(key, Fraction(0))

    def times(self, factor: Fraction | int) -> "Series":
        return Series({key: value * factor for key, value in self.terms.items()})

    def power(self, exponent: Fraction | int) -> "Series":
        """The binomial series; the constant term must be 1."""
        small, term, total = self - ONE, ONE, ONE
        for m in range(ORDER):
            term = (term * small).times(Fraction(exponent - m, m + 1))
            total += term
        return total

    def harmonic(self, k: int) -> "Series":
        return Series({(i, j, 0): c for (i, j, r), c in self.terms.items() if r == k})

    def integral(self, k: int) -> "Series":
        """In the integral over sigma, the factor of sigma (k = 0) or of sin(2 k sigma)."""
        return self.harmonic(k).times(Fraction(1, max(k, 1)))


def monomial(eps: int = 0, n: int = 0, z: int = 0) -> Series:
    return Series({(eps, n, z): Fraction(1)})


ONE, EPS, N = monomial(), monomial(eps=1), monomial(n=1)
HALF = Fraction(1, 2)


def reverted(sines: list[Series]) -> list[Series]:
    """Lagrange: from tau = sigma + sum of sines in sigma, to sigma = tau + sum of sines in tau."""
    odd = Series({})
    for k, c in enumerate(sines, 1):
        odd += c * (monomial(z=k) - monomial(z=-k))
    result, power = [Series({}) for _ in sines], ONE
    for m in range(1, ORDER + 1):
        power *= odd
        for k in range(1, len(sines) + 1):
            factor = Fraction((-1) ** m * k ** (m - 1), factorial(m))
            result[k - 1] += power.harmonic(k).times(factor)
    return result


Table = Fraction | list["Table"]


def literal(table: Table) -> str:
    if isinstance(table, list):
        return "{" + ", ".join(map(literal, table)) + "}"
    return str(table) if table.denominator == 1 else f"{table.numerator}.0 / {table.denominator}"


def declare(name: str, comment: str, table: Table) -> str:
    shape, level = "", table
    while isinstance(level, list):
        shape, level = f"{shape}[{len(level)}]", level[0]
    return f"/// {comment}\ninline constexpr double {name}{shape} = {literal(table)};\n"


def in_eps(series: Series, powers: range) -> Table:
    return [series[i, 0, 0] for i in powers]


def in_eps_squared(sines: list[Series]) -> Table:
    return [in_eps(c, range(k, k + 6, 2)) for k, c in enumerate(sines, 1)]


def main() -> None:
    modulus = (ONE - monomial(eps=1, z=1)).power(HALF) * (ONE - monomial(eps=1, z=-1)).power(HALF)
    root = modulus * (ONE - EPS).power(-1)
    sines = [root.integral(k) * root.integral(0).power(-1) for k in range(1, 7)]
    reduced = root - root.power(-1)
    longitude = (ONE + N + (ONE - N) * root).times(HALF).power(-1)
    # Here the variable eps stands for k^2.
    half_sum = ((ONE + EPS).power(HALF) + ONE).times(HALF)
    eps_of_k2 = EPS.times(Fraction(1, 4)) * half_sum.power(-2)

    declarations = [
        declare("eps", "eps = k^2 P(k^2).", in_eps(eps_of_k2, range(1, 10))),
        declare(
            "distance_scale",
            "s / b = (1 + eps P(eps)) tau.",
            in_eps(root.integral(0), range(1, 8)),
        ),
        declare(
            "tau_of_sigma",
            "tau = sigma + sum of eps^l P_l(eps^2) sin(2 l sigma), l = 1..6.",
            in_eps_squared(sines),
        ),
        declare(
            "sigma_of_tau",
            "sigma = tau + sum of eps^l P_l(eps^2) sin(2 l tau), l = 1..6.",
            in_eps_squared(reverted(sines)),
        ),
        declare(
            "reduced_length",
            "J = P_0(eps) sigma + sum of P_l(eps) sin(2 l sigma), l = 1..4.",
            [in_eps(reduced.integral(k), range(5)) for k in range(5)],
        ),
        declare(
            "longitude",
            "I3 = P_0(eps) sigma + sum of P_l(eps) sin(2 l sigma), l = 1..5. Each coefficient "
            "of eps is a polynomial in n.",
            [
                [[longitude.integral(k)[i, j, 0] for j in range(4)] for i in range(6)]
                for k in range(6)
            ],
        ),
    ]
    publish(
        "src/kernels/geodesic_series.h",
        "// Generated by tools/derive_geodesic_series.py. Coefficients are in rising order.\n"
        "#pragma once\n\nnamespace nvec::geodesic_series {\n\n"
        + "\n".join(declarations)
        + "\n}  // namespace nvec::geodesic_series\n",
    )


if __name__ == "__main__":
    main()
