"""What the fast kernels are built from."""

# Local error of a step. Searches explore with the first; every reported number uses the second.
ROUGH, FINE = 1e-2, 1e-4
