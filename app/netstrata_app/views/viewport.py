"""The mapping between a view's own coordinates and its pixels."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QPointF, QRectF


@dataclass(frozen=True)
class Viewport:
    """`world` is drawn into `plot`, which lies in a picture of the given size. Pixels are logical ones."""

    width: int
    height: int
    plot: QRectF
    world: QRectF

    @property
    def x_scale(self) -> float:
        return self.plot.width() / self.world.width()

    @property
    def y_scale(self) -> float:
        return self.plot.height() / self.world.height()

    def x(self, world_x: Any) -> Any:
        return (world_x - self.world.left()) * self.x_scale + self.plot.left()

    def y(self, world_y: Any) -> Any:
        return (world_y - self.world.top()) * self.y_scale + self.plot.top()

    def to_world(self, pixel: QPointF) -> QPointF:
        return QPointF(
            (pixel.x() - self.plot.left()) / self.x_scale + self.world.left(),
            (pixel.y() - self.plot.top()) / self.y_scale + self.world.top(),
        )

    def to_pixels(self, world: QRectF) -> QRectF:
        return QRectF(
            self.x(world.left()), self.y(world.top()), world.width() * self.x_scale, world.height() * self.y_scale
        )
