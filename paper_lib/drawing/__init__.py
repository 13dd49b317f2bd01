"""What every figure and widget shares."""
