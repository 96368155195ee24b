"""Particle swarm optimisation with Clerc's constriction. A particle is a whole layout, repaired after each flight."""

import numpy as np

from optimizer.search.context import Search
from optimizer.search.problem import Placement
from optimizer.search.starts import random_like, repair
from optimizer.search.vectors import matched, placement_at, vector_of

PARTICLES = 30
INERTIA = 0.7298
PULL = 1.4962
TOP_SPEED = 0.2  # of the site's length, in one step


def run(search: Search, start: Placement) -> None:
    problem, rng = search.problem, search.rng
    swarm = [start, *(matched(problem, random_like(problem, start, rng), start) for _ in range(PARTICLES - 1))]
    position = np.array([vector_of(problem, particle) for particle in swarm])
    own_best, own_score = position.copy(), np.array([search.evaluate(particle) for particle in swarm])
    top_speed_m = TOP_SPEED * problem.extent_m
    velocity = rng.uniform(-top_speed_m, top_speed_m, position.shape) / 4
    while True:
        for particle in range(PARTICLES):
            ring = np.arange(particle - 2, particle + 3) % PARTICLES
            guides = own_best[[particle, ring[np.argmax(own_score[ring])]]]
            pull = PULL * (rng.random(guides.shape) * (guides - position[particle])).sum(axis=0)
            velocity[particle] = np.clip(INERTIA * velocity[particle] + pull, -top_speed_m, top_speed_m)
            flown = placement_at(problem, start, position[particle] + velocity[particle])
            if not repair(problem, flown, rng):
                search.budget.charge()
                continue
            position[particle] = vector_of(problem, flown)
            if (score := search.evaluate(flown)) > own_score[particle]:
                own_best[particle], own_score[particle] = position[particle], score
