"""What a wire is: conductor, solid or litz, notations and catalogues."""

from cmplxmu.wire._catalogue import WireCatalogue
from cmplxmu.wire._conductor import Conductor
from cmplxmu.wire._wire import Wire

__all__ = ["Conductor", "Wire", "WireCatalogue"]
