"""What is maintained together: the lines of one works site, or any components."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from roadrisk.arrays import Bools, Floats
from roadrisk.errors import InputError
from roadrisk.language import N_, _
from roadrisk.maintenance.structure import Block, build_structure

Repair = Literal["replace", "minimal"]


@dataclass(frozen=True)
class Component:
    name: str
    scale: float
    shape: float
    preventive_cost: float  # of a planned repaint on its own, set-up included
    corrective_cost: float  # of a failure, on top of that
    age: float | None = None  # typed in, in place of the best age
    shutdown_cost: float = 0.0  # of stopping it while the system runs on
    path: tuple[str, ...] | None = ()  # see `build_structure`
    shape_range: tuple[float, float] | None = None


@dataclass(frozen=True)
class System:
    components: tuple[Component, ...]
    setup_cost: float
    repair: Repair = "replace"
    shutdown_cost: float = 0.0  # of halting the whole system for planned work

    def __post_init__(self) -> None:
        for message, cost in (
            (N_("The set-up cost is {cost:g}. Give a number, 0 or more."), self.setup_cost),
            (N_("The shutdown cost is {cost:g}. Give a number, 0 or more."), self.shutdown_cost),
        ):
            if not 0 <= cost < math.inf:
                raise InputError(_(message, cost=cost))
        for part in self.components:
            if not (0 < part.preventive_cost < math.inf and 0 <= part.corrective_cost < math.inf):
                raise InputError(
                    _('"{name}": a repaint must cost more than 0, and a failure 0 or more.', name=part.name)
                )
            if self.setup_cost > part.preventive_cost:
                raise InputError(
                    _(
                        '"{name}": the set-up cost ({setup:g}) is above its preventive cost ({preventive:g}), which '
                        "includes the set-up. Lower one or raise the other.",
                        name=part.name,
                        setup=self.setup_cost,
                        preventive=part.preventive_cost,
                    )
                )
            if part.age is not None and not part.scale / 100 <= part.age <= 20 * part.scale:
                raise InputError(
                    _(
                        '"{name}": an age of {age:g} is far from its lifetime. Give one from {low:.3g} to {high:.3g}.',
                        name=part.name,
                        age=part.age,
                        low=part.scale / 100,
                        high=20 * part.scale,
                    )
                )

    def column(self, field: str) -> Floats:
        return np.array([getattr(part, field) for part in self.components], dtype=float)

    @cached_property
    def structure(self) -> Block:
        return build_structure([part.path for part in self.components])

    def halted_by(self, stopped: Bools) -> Bools:
        """Whether stopping these components (along the first axis) together halts the system."""
        return self.structure.reliability((~stopped).astype(float)) == 0

    @cached_property
    def critical(self) -> Bools:
        return self.halted_by(np.eye(len(self.components), dtype=bool))

    def shutdown(self, stopped: Bools) -> Floats:
        """What it costs to stop these components together (Najeh et al., §6.2)."""
        own = np.tensordot(self.column("shutdown_cost"), stopped, axes=1)
        return np.where(self.halted_by(stopped), self.shutdown_cost, own)

    @cached_property
    def own_shutdown(self) -> Floats:
        return np.where(self.critical, self.shutdown_cost, self.column("shutdown_cost"))

    @cached_property
    def repaint_cost(self) -> Floats:
        """All that a repaint on its own costs."""
        return self.column("preventive_cost") + self.own_shutdown
