"""The `paper-lib` command."""
