"""Fit a circuit's unknowns to ablation data, whatever the model."""
