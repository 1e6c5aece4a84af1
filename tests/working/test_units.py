import math
import pickle
import subprocess
import sys

import pint
import pytest

from cribwright.errors import UnitError
from cribwright.working.units.parse import unit
from cribwright.working.units.table import everyday_symbols

PINT_BASES = ("[mass]", "[length]", "[time]", "[current]", "[temperature]", "[substance]", "[luminosity]")
# Spellings that Pint lacks or gives another sense
PINT_NAMES = {
    "kt": "kilotonne",
    "mcd": "millicandela",
    "hPa": "hectopascal",
    "Torr": "torr",
    "var": "VA",
    "kvar": "kVA",
    "Mvar": "MVA",
    "mTorr": "mtorr",
}


def test_every_everyday_symbol_agrees_with_pint():
    registry = pint.UnitRegistry()
    symbols = {symbol.plain: symbol for symbol in everyday_symbols().values() if not symbol.offset}
    counts = {"rev", "krev", "Mrev", "cycle", "dB", "dBm", "°C", "°F"}
    assert len(symbols) > 180
    for name in symbols.keys() - counts:
        expected = registry.Quantity(
            1, registry.get_name(PINT_NAMES.get(name, name).replace("°R", "degR").replace("°", "deg"))
        )
        expected = expected.to_base_units()
        assert unit(name).factor == pytest.approx(expected.magnitude, rel=1e-12, abs=0), name
        assert unit(name).dimension.exponents == tuple(expected.dimensionality[b] for b in PINT_BASES), name


@pytest.mark.parametrize(
    ("text", "factor", "plain", "latex", "coherent"),
    [
        ("", 1, "", "", ""),
        ("N*m", 1, "N m", r"\mathrm{N\,m}", "N m"),
        ("mm^2/s", 1e-6, "mm²/s", r"\mathrm{mm^{2}/s}", "m²/s"),
        ("GPa^-1", 1e-9, "GPa⁻¹", r"\mathrm{GPa^{-1}}", "Pa⁻¹"),
        ("1/Pa", 1, "Pa⁻¹", r"\mathrm{Pa^{-1}}", "Pa⁻¹"),
        ("kJ/(kg K)", 1e3, "kJ/(kg K)", r"\mathrm{kJ/(kg\,K)}", "J/(kg K)"),
        ("um", 1e-6, "µm", r"\mathrm{\mu m}", "m"),
        ("kiloohm", 1e3, "kΩ", r"\mathrm{k\Omega}", "Ω"),
        ("degree", math.pi / 180, "°", r"^{\circ}", "rad"),
        ("percent", 0.01, "%", r"\%", ""),
        ("rpm", math.pi / 30, "rpm", r"\mathrm{rpm}", "rad/s"),
        ("rev/s", 2 * math.pi, "rev/s", r"\mathrm{rev/s}", "rad/s"),
        ("Mrev", 1e6, "10⁶ rev", r"\mathrm{10^{6}\,rev}", "rev"),
        ("L/min", 1e-3 / 60, "L/min", r"\mathrm{L/min}", "m³/s"),
        ("light_year", 9.4607304725808e15, "ly", r"\mathrm{ly}", "m"),
    ],
)
def test_factor_and_print(text, factor, plain, latex, coherent):
    found = unit(text)
    assert found.factor == pytest.approx(factor, rel=1e-12, abs=0)
    assert (found.plain, found.latex, found.coherent.plain) == (plain, latex, coherent)
    assert found.coherent.factor == 1
    assert pickle.loads(pickle.dumps(found)) is found


def test_only_a_lone_temperature_has_an_offset():
    assert unit("degC").offset == 273.15
    assert 212 * unit("degF").factor + unit("degF").offset == pytest.approx(373.15)
    assert unit("delta_degC").offset == unit("W/(m degC)").offset == 0
    assert [unit(text).is_decimal for text in ("kN/m", "degC", "h")] == [True, False, False]


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("Nm", "'N m'"),
        ("Pas", "'Pa s'"),
        ("J/kg K", "brackets"),
        ("(m", "not closed"),
        ("m2", "out of place"),
        ("wibble", "not a known unit"),
        ("m/", "missing"),
    ],
)
def test_a_doubtful_unit_is_refused(text, remedy):
    with pytest.raises(UnitError, match=remedy):
        unit(text)


def test_everyday_units_do_not_load_pint():
    script = "import sys, cribwright.working.units.parse as u; u.unit('kN/rad'); print('pint' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_a_level_is_not_mistaken_for_a_product():
    with pytest.raises(UnitError, match="'dBW' is not a known unit"):
        unit("dBW")


def test_a_power_with_no_decimal_prints_as_a_fraction():
    assert unit("s/m^(1/3)").latex == r"\mathrm{s/m^{1/3}}"
