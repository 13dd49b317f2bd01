"""`make test` redoes a trial that converges at once. This one takes ten times as long."""

import calibrated


def test_a_stored_trial_that_is_slow_to_converge_comes_out_again():
    calibrated.assert_as_stored(circuit=3)
