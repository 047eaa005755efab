"""Solving a problem over ranges of its keys, on many cores."""

from cmplxmu.design._scan.run import ScanSummary, scan
from cmplxmu.design._scan.workers import dask_workers

__all__ = ["ScanSummary", "dask_workers", "scan"]
