"""Between a climate's sectors and the directions that are solved."""

import numpy as np

from optimizer.arrays import Floats, Ints

_TIE_DEG = 1e-7


def nearest_sector(centres_deg: Floats, direction_deg: Floats) -> Ints:
    """A direction half-way between two centres belongs to the clockwise one."""
    before, after, share_after = between_sectors(centres_deg, np.asarray(direction_deg, float) + _TIE_DEG)
    return np.where(share_after >= 0.5, after, before)


def between_sectors(centres_deg: Floats, direction_deg: Floats) -> tuple[Ints, Ints, Floats]:
    """The centres on either side of each direction, and its share of the clockwise one."""
    count = len(centres_deg)
    around_deg = np.append(centres_deg, centres_deg[0] + 360) - centres_deg[0]
    position = np.interp((direction_deg - centres_deg[0]) % 360, around_deg, np.arange(count + 1))
    before = position.astype(np.int64)
    return before % count, (before + 1) % count, position - before


def sector_shares(centres_deg: Floats, direction_deg: Floats) -> Floats:
    """`[direction, sector]`: how each sector's frequency is shared out. None is lost, however few the directions."""
    shares = np.zeros((len(direction_deg), len(centres_deg)))
    shares[np.arange(len(direction_deg)), nearest_sector(centres_deg, direction_deg)] = 1
    missed = np.flatnonzero(shares.sum(axis=0) == 0)
    shares[nearest_sector(direction_deg, centres_deg[missed]), missed] = 1
    return shares / shares.sum(axis=0)
