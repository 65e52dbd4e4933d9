"""Elastic stresses under working loads against allowable ones, and buckling by Euler with a safety factor."""
