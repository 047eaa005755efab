"""A material for FEMM: as a library, as Lua and through pyfemm."""

import math
import re

import pytest

import cmplxmu as cm
from cmplxmu.export import set_femm_material, write
from cmplxmu.export._femm.material import Entry
from fem.femm_run import run_script
from tests.export.helpers import (
    LITZ,
    MM,
    MU0,
    SOLID,
    exported,
    needs,
    permeability,
    records,
    slab_impedance,
    slab_script,
)

KEYS = (
    "BlockName Mu_x Mu_y H_c H_cAngle J_re J_im Sigma d_lam Phi_h Phi_hx Phi_hy LamType LamFill NStrands "
    "WireD BHPoints"
)


class Pyfemm:
    """Collects the Lua that pyfemm would send, which quotes text and escapes nothing."""

    def __init__(self):
        self.lines = []

    def __getattr__(self, command):
        def call(*arguments):
            words = (f'"{word}"' if isinstance(word, str) else str(word) for word in arguments)
            self.lines.append(f"{command}({','.join(words)})")

        return call


def slab_in_femm(folder, material, name):
    (folder / "slab.lua").write_text(slab_script(3e5, 34, material, name))
    return complex(*map(float, re.search(r"volts (\S+) (\S+)", run_script(folder / "slab.lua")[0]).groups()))


def test_an_entry_gives_the_slab_that_was_solved_in_femm():
    (record,) = records("\n".join(Entry("m", 0.6 - 0.3j, 0.6 - 0.3j, 10e6).lines()))
    impedance = slab_impedance(record, 1e5, 20)
    assert impedance.real == pytest.approx(13.6331, rel=1e-5)
    assert impedance.imag / (2e5 * math.pi) == pytest.approx(90.478e-6, rel=1e-5)


def test_a_slab_of_thin_strands_has_the_classical_loss(tmp_path):
    dc, ac = records(exported(tmp_path, LITZ, "femm", [0, 1e5]).read_text())
    strands, diameter, omega, sigma = 40 * 40, 0.1 * MM, 2e5 * math.pi, 5.8e7
    resistance = 40 / (sigma * 40 * math.pi * diameter**2 / 4)
    # The slot's field, and each bundle's own.
    mean_square_field = (MU0 * 40 / (10 * MM)) ** 2 / 3 + (MU0 / (2 * math.pi * 0.45 * MM)) ** 2 / 2
    eddy = strands * math.pi * diameter**4 * sigma * omega**2 * mean_square_field / 64
    assert slab_impedance(dc, 0, 40) == pytest.approx(resistance, rel=1e-9)
    assert slab_impedance(ac, 1e5, 40).real - resistance == pytest.approx(eddy, rel=0.005)


@pytest.mark.parametrize("material", [LITZ, SOLID])
def test_a_library_reads_back(material, tmp_path):
    frequencies = [0.0, 1e3, 3e5, 1e9]
    content = exported(tmp_path, material, "femm", frequencies).read_bytes()
    assert content.isascii()
    assert content.count(b"\n") == content.count(b"\r\n")
    entries = records(content.decode())
    assert len({entry["BlockName"] for entry in entries}) == len(frequencies)
    for entry, frequency in zip(entries, frequencies, strict=True):
        mu, rho = material.permeability(frequency), material.impedance(frequency) * material.area_per_turn
        assert list(entry) == KEYS.split()
        assert permeability(entry, "x") == pytest.approx(mu.x, rel=1e-8)
        assert permeability(entry, "y") == pytest.approx(mu.y, rel=1e-8)
        assert entry["Sigma"] == pytest.approx(1e-6 / rho.real, rel=1e-8)
        assert [entry[key] for key in ("LamType", "d_lam", "LamFill", "Phi_h")] == [0, 0, 1, 0]


def test_the_notes_say_how_to_use_it_and_what_is_lost(tmp_path):
    notes = " ".join(write(SOLID, tmp_path / "a.dat", "femm", 0.0).notes)
    assert "series circuit with two or more turns" in notes
    assert f"add {SOLID.inductance(0.0) * 1e9:.3g} nH for each metre" in notes


@needs("femmcli")
@pytest.mark.parametrize("way", ["lua", "pyfemm adds", "pyfemm changes"])
def test_femm_solves_the_slab(way, tmp_path):
    (record,) = records(exported(tmp_path, SOLID, "femm", 3e5, name="m").read_text())
    name, femm = record["BlockName"], Pyfemm()
    if way == "lua":
        femm.lines = [exported(tmp_path, SOLID, "femm-lua", 3e5, name="m").read_text()]
    else:
        if way == "pyfemm changes":  # from laminated magnet wire with a source current and a B-H curve
            femm.mi_addmaterial(name, 5, 7, 0, 2, 58, 0.3, 4, 0.9, 3, 1, 2, 1, 0.5)
            femm.lines += [f'mi_addbhpoint("{name}", {b}, {b * 1e4})' for b in (0, 1, 2)]
        set_femm_material(femm, name, SOLID, 3e5, add=way == "pyfemm adds")
    got, wanted = slab_in_femm(tmp_path, "\n".join(femm.lines), name), slab_impedance(record, 3e5, 34)
    assert (got.real, got.imag) == pytest.approx((wanted.real, wanted.imag), rel=1e-3)


def test_pyfemm_is_given_all_fourteen_arguments_in_order():
    femm, mu = Pyfemm(), SOLID.permeability(3e5)
    set_femm_material(femm, "m", SOLID, 3e5, add=True)
    values = list(map(float, re.fullmatch(r'mi_addmaterial\("m",(.*)\)', femm.lines[0])[1].split(",")))
    sigma = 1e-6 / (SOLID.impedance(3e5).real * SOLID.area_per_turn)
    lags = [math.degrees(math.atan2(-value.imag, value.real)) for value in (mu.x, mu.y)]
    assert values == pytest.approx([abs(mu.x), abs(mu.y), 0, 0, sigma, 0, 0, 1, 0, *lags, 0, 0])


@pytest.mark.parametrize(
    ("name", "frequency"), [('a")quit("', 1e5), ("a\\", 1e5), ("a\nb", 1e5), ("a", math.nan), ("a", [1, 2])]
)
def test_pyfemm_is_sent_nothing_that_is_unsound(name, frequency):
    femm = Pyfemm()
    with pytest.raises(cm.InputError):
        set_femm_material(femm, name, SOLID, frequency)
    assert not femm.lines


def test_a_b_h_curve_is_cleared():
    femm = Pyfemm()
    set_femm_material(femm, "m", SOLID, 3e5)
    assert 'mi_clearbhpoints("m")' in femm.lines
