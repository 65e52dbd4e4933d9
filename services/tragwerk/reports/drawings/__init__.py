"""Drawings of a calculation, from its request and its response."""

from tragwerk.reports.drawings.markup import Figure, sheet

__all__ = ["Figure", "sheet"]
