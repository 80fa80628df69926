"""Chooses which points and regions of a scene are named, and where."""

from collections.abc import Container

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont

from netstrata_app.views.labels import LabelRoom
from netstrata_app.views.points.scene import Marks, Scene
from netstrata_app.views.viewport import Viewport
from netstrata_app.widgets.wording import shortened

FEW_POINTS = 400
_FEW_SELECTED = 40
_PIXELS_PER_NAMED_MARK = 7000
_LABELS_FROM_RADIUS = 3.8
_LONGEST = 28
_MOST_HUBS = 3
_HUB_SIZE = 1.3


def in_sight(marks: Marks, pixels: np.ndarray, view: Viewport) -> np.ndarray:
    x, y = pixels[marks.points].T
    points = marks.points[(x > 0) & (x < view.width) & (y > 0) & (y < view.height)]
    return points[: 6 + view.width * view.height // _PIXELS_PER_NAMED_MARK] if marks.named else points


class Labeller:
    def __init__(self, scene: Scene, view: Viewport, font: QFont, pixels: np.ndarray, radii: np.ndarray) -> None:
        self._scene, self._view, self._pixels, self._radii = scene, view, pixels, radii
        self._plain, self._bold = font, QFont(font)
        self._bold.setBold(True)
        self._room = LabelRoom(view.width, view.height)
        self._placed: list[tuple[QRectF, str, QFont]] = []

    def place(self, lit: np.ndarray, taken: QRectF) -> list[tuple[QRectF, str, QFont]]:
        """Marked points come first. Then regions are named while nodes are too small to be; then `lit` points."""
        scene, view = self._scene, self._view
        self._room.reserve(taken)
        marked = dict.fromkeys(
            point for marks in scene.marks if marks.named for point in in_sight(marks, self._pixels, view).tolist()
        )
        for point in marked:
            self._beside(point, self._bold, gap=4)
        if scene.labelled and self._has_room_for_names(lit):
            self._name_points(lit, marked)
        elif scene.labelled and not marked:
            for x, y, text in scene.captions():
                self._keep(self._room.centred(view.x(x), view.y(y), text, self._bold), text, self._bold)
        return self._placed

    def _name_points(self, lit: np.ndarray, marked: Container[int]) -> None:
        scene, view = self._scene, self._view
        largest = lit[np.argsort(-scene.sizes[lit], kind="stable")[:FEW_POINTS]]
        waiting = [
            point for point in largest[: max(20, view.width * view.height // 2500)].tolist() if point not in marked
        ]
        # Hubs sit in crowds, so their names may cover other nodes. The rest may not, while there are few.
        hubs = np.count_nonzero(scene.sizes[waiting[:_MOST_HUBS]] >= _HUB_SIZE)
        for point in waiting[:hubs]:
            self._name(point)
        if len(lit) <= (FEW_POINTS if scene.selected is None else _FEW_SELECTED) and not scene.stands_for_communities:
            for (x, y), radius in zip(self._pixels[largest].tolist(), self._radii[largest].tolist(), strict=True):
                self._room.block(x, y, 0.5 * radius)
        for point in waiting[hubs:]:
            self._name(point)

    def _has_room_for_names(self, lit: np.ndarray) -> bool:
        scene = self._scene
        sparse = len(lit) <= (150 if scene.selected is None else _FEW_SELECTED)
        return sparse or scene.stands_for_communities or scene.radius(self._view.x_scale) >= _LABELS_FROM_RADIUS

    def _name(self, point: int) -> None:
        if not self._scene.stands_for_communities:
            self._beside(point, self._plain)
        elif self._radii[point] > 12:
            (x, y), text = self._pixels[point].tolist(), shortened(self._scene.text(point), _LONGEST)
            self._keep(self._room.centred(x, y, text, self._bold), text, self._bold)
        elif self._radii[point] >= 4:
            self._beside(point, self._bold)

    def _beside(self, point: int, font: QFont, gap: float = 0) -> None:
        (x, y), text = self._pixels[point].tolist(), shortened(self._scene.text(point), _LONGEST)
        self._keep(self._room.beside(x, y, float(self._radii[point]) + gap, text, font), text, font)

    def _keep(self, box: QRectF | None, text: str, font: QFont) -> None:
        if box:
            self._placed.append((box, text, font))
