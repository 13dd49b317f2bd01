"""Let worms crawl with any network, in any gradient."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from paper_lib import checks
from paper_lib.checks import InputError
from paper_lib.dunn2007 import designed, dishes, experiments, model
from paper_lib.dunn2007.arenas import HILL
from paper_lib.dunn2007.dishes import Gradient
from paper_lib.dunn2007.parameters import START_DISTANCE
from paper_lib.files import stored
from paper_lib.jobs import progress
from paper_lib.solver import portable

MOST_ROWS = 10**7
LONGEST = 2_500_000  # s


def networks() -> pd.DataFrame:
    """The networks that ship with the package. Any row can go to `crawl`.

    Returns:
        The `task`, the `motif`, the `fitness` in cm and the 16 numbers of each. "BT", "SND" and
        "ID" were designed on paper, and have no fitness. The others are the solutions of the stored
        search, named by their task and run.

    Examples:
        >>> from paper_lib import dunn2007
        >>> dunn2007.networks().query("motif == 'ID/ID'").fitness.idxmin()
        'goal_seeking 63'
    """
    jobs = experiments.PAPER.main_jobs(START_DISTANCE)
    found = stored.load("dunn2007_networks", experiments.identity(jobs, seed=0))
    if found is None:
        raise InputError("data/results has no dunn2007_networks for this search; restore it")
    found.index = found.task + " " + found.run.astype(str)
    drawn = pd.DataFrame(designed.NETWORKS, model.PARAMETERS).T
    both = pd.concat([drawn.assign(task=HILL, motif=drawn.index), found])
    return both[["task", "motif", "fitness", *model.PARAMETERS]].rename_axis("network")


def crawl(
    network: str | Mapping[str, float] | Sequence[float] | np.ndarray,
    gradient: Gradient,
    start: Sequence[float] | np.ndarray = (START_DISTANCE, 0.0),
    *,
    heading: float | Sequence[float] | None = None,
    worms: int | None = None,
    duration: int = model.STEPS,
    radius: float | None = None,
    seed: int = 0,
) -> pd.DataFrame:
    """The tracks of worms that one network steers, and its activations. `plot` draws them.

    Args:
        network: the name of one of `networks()`, such as "SND", or one of its rows, or what
            `anneal` returned. Or your own: 16 numbers in the order of that table, or some by name,
            as in {"gain0": 4, "w03": 30}. Weights and biases that you leave out are 0, and time
            constants 3 s.
        gradient: gives the sensory input u at x and y, which are single numbers in cm. The shipped
            networks met a target of u = 0.5, and a slope of 0.2 per cm.
        start: x and y in cm, for all the worms or in a row for each. In a DataFrame, the
            columns called x and y are taken, in whatever order they stand.
        heading: in degrees anticlockwise from the x axis, for all or for each. None is random.
        worms: how many. None is one for each start or heading, or 10 if they share those.
        duration: in s, up to 2.5 million. worms × duration may be up to 10 million.
        radius: of a round dish about (0, 0), in cm, whose wall reflects. None is no wall.
        seed: for the turns and the random headings.

    Returns:
        A row for each `worm` and `time` (s, from 0): `x` and `y` (cm), the input `u` there, the
        activations `A0`, `A1` and `A2` (0 to 1), and `p_turn` and `turned`, which are the chance of
        a turn in the second before, and whether there was one.

    Examples:
        >>> from paper_lib import dunn2007
        >>> def cone(x, y):
        ...     return 0.5 - 0.2 * (x**2 + y**2) ** 0.5
        >>> tracks = dunn2007.crawl("SND", cone, start=(2, 1), worms=20)
        >>> tracks.groupby("time").u.mean()[[0, 1200]].round(1).tolist()
        [0.1, 0.5]
    """
    numbers, places = numbers_of(network), dishes.places("start", start)
    turns = None if heading is None else _turns(heading)
    worms = _count(worms, len(places), 1 if turns is None else len(turns))
    duration = _checked_duration(duration, worms)
    dish = dishes.checked(gradient, radius, places)

    rng = np.random.default_rng(checks.integer("seed", seed, 0, 2**32 - 1))
    facing = dishes.random_headings(rng, worms)  # Always drawn, so that the same turns follow.
    if turns is not None:
        facing = portable.rotation(2 * np.pi * turns)
    places = np.resize(places, worms)
    moments = model.crawl(numbers, dish, places, facing, model.draw_luck(rng, worms, duration))

    # Filled in place, by worm and time: a list of the moments would take several times the memory.
    shape = worms, duration + 1
    x, y, u, drive = (np.full(shape, np.nan) for _ in range(4))
    activation, turned = np.full((3, *shape), model.START), np.zeros(shape, bool)
    x[:, 0], y[:, 0] = places.real, places.imag
    for time, moment in enumerate(progress.if_slow(moments, "Seconds", total=duration), 1):
        x[:, time], y[:, time] = moment.position.real, moment.position.imag
        u[:, time - 1] = moment.u
        activation[:, :, time] = moment.activation
        drive[:, time], turned[:, time] = moment.drive, moment.turned
    u[:, -1] = dish.input(x[:, -1] + 1j * y[:, -1])
    worm_numbers, times = np.indices(shape)
    columns = {
        "worm": worm_numbers,
        "time": times,
        "x": x,
        "y": y,
        "u": u,
        **{f"A{neuron}": activation[neuron] for neuron in range(3)},
        "p_turn": portable.expit(-drive),
        "turned": turned,
    }
    return pd.DataFrame({name: values.ravel() for name, values in columns.items()}, copy=False)


def row_of(network: Any) -> Any:
    """A name as its row of `networks`, and a table of one row as that row."""
    if isinstance(network, pd.DataFrame) and len(network) == 1:
        return network.iloc[0]
    if isinstance(network, Mapping) and "task" in network:  # as from a row's `to_dict`
        return pd.Series(network)
    if isinstance(network, str):
        table = networks()
        if network not in table.index:
            hint = checks.nearest(network, table.index)
            raise InputError(
                f"unknown network {network!r}; did you mean {hint!r}? networks() lists them"
            )
        return table.loc[network]
    return network


def numbers_of(network: Any) -> np.ndarray:
    """The 16 numbers of a network in any of the forms that `crawl` takes."""
    network = row_of(network)
    if isinstance(network, pd.Series) and {*model.PARAMETERS} <= {*network.index}:
        network = network[list(model.PARAMETERS)]  # A search's row has other columns too.
    return designed.network(**checks.by_name("network", network, model.PARAMETERS))


def _checked_duration(duration: object, worms: int) -> int:
    seconds = checks.integer("duration", duration, 1, 10**15)
    longest = min(LONGEST, MOST_ROWS // worms)
    if seconds > longest:
        raise InputError(
            f"worms={worms:,} with duration={seconds:,} is too much: to keep under 2 GB, worms × "
            f"duration may be {MOST_ROWS:,} at most, and duration {LONGEST:,} s; for this many "
            f"worms give a duration of {longest:,} or less, or else use fewer worms"
        )
    return seconds


def _turns(heading: Any) -> np.ndarray:
    degrees = np.ravel(np.array(heading, object))
    return np.array([checks.number("heading", d, -720, 720, "degrees") / 360 for d in degrees]) % 1


def _count(worms: object, starts: int, headings: int) -> int:
    counts = {starts, headings} - {1}
    if worms is not None:
        counts.add(checks.integer("worms", worms, 1, 10_000))
    if len(counts) > 1 or 0 in counts:
        raise InputError(
            f"there are {starts} starts and {headings} headings, and worms is {worms}; "
            "give one of each for all the worms, or one for each worm"
        )
    return counts.pop() if counts else 10
