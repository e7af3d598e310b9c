"""A column base (AISC Design Guide 1). x runs along the column's depth and y across it, from the plate's centre."""

from design_checks.engine.connections.base_plate.check import COLUMN_WELDS, BasePlate
from design_checks.engine.connections.base_plate.layout import BasePlateSizes

__all__ = ["COLUMN_WELDS", "BasePlate", "BasePlateSizes"]
