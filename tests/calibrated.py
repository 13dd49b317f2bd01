"""Redo one trial of the stored calibration."""

import pandas as pd

from paper_lib.circuit_fit import calibration


def assert_as_stored(circuit):
    stored = calibration.load().set_index(["signs", *calibration.Animal._fields, "circuit"])
    animal = calibration.ANIMALS[-1]
    again = pd.DataFrame(calibration.attempt(("neuron", animal, circuit)))
    then = stored.sort_index().loc[("neuron", *animal, circuit)]
    for column in ("planted", "p_excitatory", "verdict"):
        assert again[column].tolist() == then[column].tolist()
