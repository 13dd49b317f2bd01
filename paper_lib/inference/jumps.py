"""A rough map of a crowd, from which a chain can jump to another valley in one move.

It is a mixture. In each part the inputs and signs are independent coins, and the numbers are
Gaussian, on the scale where their prior is the standard normal.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri, softmax

from paper_lib.inference.belief import Belief
from paper_lib.inference.problem import NUMBERS

_STATES_PER_PART, _ROUNDS = 80, 8
_PRIOR_STATES = 2.0  # imagined in each part, so that none is narrower than its few members warrant
_DIGITS = 3  # The last bits of a processor's arithmetic must not reach the next crowd.


class Map(NamedTuple):
    """The first axis is the part."""

    shares: np.ndarray
    heads: np.ndarray  # each coin's chance of +1
    centres: np.ndarray
    factors: np.ndarray  # Cholesky's, of the covariances

    def log_odds(self, numbers: np.ndarray, coins: np.ndarray) -> np.ndarray:
        """By part and state: the log of its share and density, over the prior's density."""
        offsets = numbers - self.centres[:, None]
        scores = np.einsum("pij,psj->psi", np.linalg.inv(self.factors), offsets)
        tails = np.log(2 - 2 * self.heads)
        fixed = np.log(self.shares) + tails.sum(axis=1) - np.linalg.slogdet(self.factors)[1]
        of_coins = np.einsum("pc,sc->ps", np.log(2 * self.heads) - tails, coins)
        return fixed[:, None] + of_coins + ((numbers**2).sum(axis=1) - (scores**2).sum(axis=2)) / 2


def chart(belief: Belief, states: np.ndarray, rng: np.random.Generator) -> Map:
    """Fitted by expectation and maximisation, from parts that start at random states."""
    numbers, coins = _coordinates(belief, states)
    parts = 1 + len(states) // _STATES_PER_PART
    seeds, eye = rng.integers(0, len(states), parts), np.eye(numbers.shape[1])
    found = Map(np.ones(parts), 0.25 + coins[seeds] / 2, numbers[seeds], np.array([eye] * parts))
    for _ in range(_ROUNDS):
        members = softmax(found.log_odds(numbers, coins), axis=0)
        sizes = members.sum(axis=1, keepdims=True) + _PRIOR_STATES
        centres = np.einsum("ps,si->pi", members, numbers) / sizes
        offsets = numbers - centres[:, None]
        scatter = np.einsum("psi,psj->pij", members[..., None] * offsets, offsets)
        heads = (np.einsum("ps,sc->pc", members, coins) + _PRIOR_STATES / 2) / sizes
        factors = np.linalg.cholesky((scatter + _PRIOR_STATES * eye) / sizes[..., None])
        found = Map(sizes[:, 0], heads.clip(0.01, 0.99), centres, factors)
    return Map(*(array.round(_DIGITS) for array in found))


def propose(
    belief: Belief, found: Map, states: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """New numbers and coins from the map, and the log of the factor on their acceptance."""
    (low, high), free, new = belief.problem.bounds, _free_numbers(belief), states.copy()
    parts = np.searchsorted(found.shares.cumsum(), rng.random(len(states)) * found.shares.sum())
    scores = rng.standard_normal((len(states), len(free)))
    numbers = found.centres[parts] + np.einsum("sij,sj->si", found.factors[parts], scores)
    new[:, free] = low[free] + (high - low)[free] * ndtr(numbers)
    heads = found.heads[parts]
    new[:, belief.coin_columns] = np.where(rng.random(heads.shape) < heads, 1, -1)
    here, there = (
        np.logaddexp.reduce(found.log_odds(*_coordinates(belief, x))) for x in (states, new)
    )
    return new, here - there


def _free_numbers(belief: Belief) -> np.ndarray:
    return np.flatnonzero(np.less(*belief.problem.bounds)[:NUMBERS])


def _coordinates(belief: Belief, states: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    (low, high), free = belief.problem.bounds, _free_numbers(belief)
    shares = (states[:, free] - low[free]) / (high - low)[free]
    return ndtri(shares.clip(1e-12, 1 - 1e-12)), (states[:, belief.coin_columns] + 1) / 2
