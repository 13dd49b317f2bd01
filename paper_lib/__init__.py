"""Reproductions of modelling studies of *C. elegans* circuits.

docs/api.md lists the names that stay stable between releases.
"""
