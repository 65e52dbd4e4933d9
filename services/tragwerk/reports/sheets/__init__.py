"""The calculation report: one HTML file that a checking engineer can follow, on screen and on A4."""
