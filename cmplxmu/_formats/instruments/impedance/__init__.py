"""An impedance over frequency, from the file of an impedance or network analyser, or from a plain table."""

from cmplxmu._formats.instruments.impedance.file import read_impedance
from cmplxmu._formats.instruments.impedance.fixture import Fixture

__all__ = ["Fixture", "read_impedance"]
