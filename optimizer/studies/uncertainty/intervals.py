"""95% intervals of a mean: for independent records, and for a series in which each record resembles the last."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from optimizer.arrays import Floats

Z95 = 1.96
FEWEST_BLOCKS = 4


@dataclass(frozen=True)
class Estimate:
    mean: float
    deviation: float  # of single records
    standard_error: float  # of their mean
    margin: float  # half the 95% interval


def from_counts(values: Floats, counts: Floats) -> Estimate:
    """For independent records, of which `counts[k]` have the value `values[k]`: the margin is 1.96 s/√n."""
    n = counts.sum()
    # Not np.dot: BLAS would wake its threads for each of these small sums, at many times their cost.
    mean = (counts * values).sum() / n
    deviation = math.sqrt((counts * (values - mean) ** 2).sum() / (n - 1))
    error = deviation / math.sqrt(n)
    return Estimate(float(mean), deviation, error, Z95 * error)


def from_blocks(series: Floats, block: int, cycles: Sequence[Floats] = ()) -> Estimate:
    """The circular block bootstrap (Politis and Romano, 1992), over all possible resamples at once.

    A resample's mean is that of n/b blocks drawn independently, so its variance is b/n times the variance of the
    block means, and no random numbers are needed. Because few blocks make that variance low and unsteady, it is
    scaled by n/(n − b), and the margin takes Student's t with 1.5 (n/b − 1) degrees of freedom.
    Known `cycles` are no sampling error: each is taken out first, at the price of one more block in both formulas.
    """
    n = len(series)
    centred, spare = irregular_part(series, cycles), n / block - 1 - len(cycles)
    running = np.concatenate([[0], np.cumsum(np.concatenate([centred, centred[: block - 1]]))])
    block_means = (running[block:] - running[:-block]) / block
    error = math.sqrt(np.mean(block_means**2) / spare)
    return Estimate(float(series.mean()), float(series.std(ddof=1)), error, float(stdtrit(1.5 * spare, 0.975)) * error)


def irregular_part(series: Floats, cycles: Sequence[Floats]) -> Floats:
    """What is left without the mean and the `cycles`, which are orthonormal and have no mean themselves."""
    return series - series.mean() - sum(cycle * (cycle * series).sum() for cycle in cycles)


def block_length(series: Floats, cycles: Sequence[Floats] = ()) -> int:
    """Twice the length that estimates the variance best, after Politis and White (2004).

    That length is (1.5 n)^⅓ (Σ|k| ρₖ / Σ ρₖ)^⅔, summed here until the autocorrelation ρ first falls to zero. It
    accepts a low bias, which an interval cannot afford; doubling halves it.
    """
    n = len(series)
    size = 1 << (2 * n).bit_length()
    covariance = np.fft.irfft(np.abs(np.fft.rfft(irregular_part(series, cycles), size)) ** 2, size)[:n]
    if not covariance[0] > 0:
        return 1
    memory = covariance[1 : max(np.argmax(covariance <= 0), 1)] / covariance[0]
    reach = 2 * np.dot(np.arange(1, len(memory) + 1), memory) / (1 + 2 * memory.sum())
    best = (1.5 * n * reach**2) ** (1 / 3)
    return max(min(round(2 * best), n // (FEWEST_BLOCKS + 2 * len(cycles))), 1)
