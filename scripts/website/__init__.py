"""The pages of the static site. build_site.py gathers them and runs Sphinx."""
