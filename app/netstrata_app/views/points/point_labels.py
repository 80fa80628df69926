"""Chooses which points and regions of a scene are named, and where."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont

from netstrata_app.views.labels import Label, LabelRoom, extent, pointer_to, scaled
from netstrata_app.views.points.region_labels import Crowd
from netstrata_app.views.points.scene import Marks, Regions, Scene
from netstrata_app.views.viewport import Viewport
from netstrata_app.widgets.wording import shortened

FEW_POINTS = 400
_FEW_SELECTED = 40
_PIXELS_PER_NAMED_MARK = 7000
_LABELS_FROM_RADIUS = 3.8
_LONGEST = 28
_MOST_HUBS = 12
_SPARSE = 150
_PIXELS_PER_REGION, _PIXELS_PER_HUB = 35_000, 24_000
_BOLD_FROM_SHARE = 0.1
_HUB_SIZE = 1.3
_LONGEST_POINTER = 60


def in_sight(marks: Marks, pixels: np.ndarray, view: Viewport) -> np.ndarray:
    x, y = pixels[marks.points].T
    points = marks.points[(x > 0) & (x < view.width) & (y > 0) & (y < view.height)]
    return points[: 6 + view.width * view.height // _PIXELS_PER_NAMED_MARK] if marks.named else points


class Labeller:
    def __init__(self, scene: Scene, view: Viewport, font: QFont, pixels: np.ndarray, radii: np.ndarray) -> None:
        self._scene, self._view, self._pixels, self._radii, self._font = scene, view, pixels, radii, font
        self._room, self._area = LabelRoom(view.width, view.height), view.width * view.height
        self._placed: list[Label] = []
        self._named: set[int] = set()

    def place(self, visible: np.ndarray, lit: np.ndarray, taken: list[QRectF]) -> list[Label]:
        """Marked points come first; then communities and their leaders, neighbours, hubs, and the rest."""
        scene = self._scene
        for box in taken:
            self._room.reserve(box)
        marked = [
            point
            for marks in scene.marks
            if marks.named
            for point in in_sight(marks, self._pixels, self._view).tolist()
        ]
        for point in marked:
            self._beside(point, scaled(self._font, 1, bold=True), gap=4)
        if not scene.labelled:
            return self._placed
        largest = self._largest(lit)
        if scene.stands_for_communities:
            for point in largest[: self._area // 2500].tolist():
                self._name_disc(point)
            return self._placed
        if scene.regions and not marked:
            self._name_regions(scene.regions, visible, largest[: _MOST_HUBS * scene.names_hubs])
        if scene.neighbours is not None:
            for point in in_sight(Marks(scene.neighbours, ""), self._pixels, self._view)[: self._area // 4000].tolist():
                self._beside(point, self._font)
        self._name_points(largest, len(lit))
        return self._placed

    def _largest(self, lit: np.ndarray) -> np.ndarray:
        sizes = self._scene.sizes
        if len(lit) > 20 * FEW_POINTS:
            lit = lit[sizes[lit] >= np.quantile(sizes[lit[:: 1 + len(lit) // 20_000]], 1 - FEW_POINTS / len(lit))]
        return lit[np.argsort(-sizes[lit], kind="stable")[:FEW_POINTS]]

    def _name_regions(self, regions: Regions, visible: np.ndarray, hubs: np.ndarray) -> None:
        view, wanted = self._view, regions.wanted[: 4 + self._area // _PIXELS_PER_REGION]
        leaders = {community: regions.leader(community) for community in wanted if self._scene.names_hubs}
        leaders = {
            key: point
            for key, point in leaders.items()
            if point >= 0 and view.plot.contains(*self._pixels[point].tolist())
        }
        self._block([*hubs[self._radii[hubs] >= 2].tolist(), *leaders.values()], 1.0)
        crowd = Crowd.of(self._pixels, regions.labels, visible, self._room)
        most = float(np.clip(np.sqrt(self._area) / 480, 0.95, 1.65))
        for community in wanted:
            share, leader = float(regions.sizes[community] / regions.sizes[wanted[0]]), leaders.get(community, -1)
            font = scaled(self._font, 0.88 + (most - 0.88) * np.sqrt(share), bold=share > _BOLD_FROM_SHARE)
            text, joint = (
                shortened(regions.name(community), _LONGEST + 16),
                leader >= 0 and regions.named_after_leader(community),
            )
            disc = np.append(self._pixels[leader], self._radii[leader]) if joint else None
            colour = int(regions.colours[community]) if regions.in_colour else None
            found = crowd.spot_for(community, extent(text, font), self._room, disc)
            for shorter in (text, shortened(text.partition(", ")[0], 22)) if found is None else ():
                text, font = shorter, scaled(self._font, 0.88, bold=share > _BOLD_FROM_SHARE)
                if found := crowd.spot_for(community, extent(text, font), self._room, disc):
                    break
            if found:
                self._place_name(Label(found[0], text, font, colour, community=community), leader, disc, found[1])
            if leader >= 0 and share > _BOLD_FROM_SHARE:
                self._beside(leader, self._font, far=True)

    def _place_name(self, name: Label, leader: int, disc: np.ndarray | None, beside: bool) -> None:
        """A name taken from the leader serves as its label too, with a short line if need be."""
        pointer = None if disc is None or beside else pointer_to(disc[0], disc[1], disc[2], name.box)
        if beside or (pointer is not None and pointer.length() <= _LONGEST_POINTER):
            name = replace(name, point=leader, pointer=pointer)
            self._named.add(leader)
            if pointer is not None:
                self._room.reserve(QRectF(pointer.p1(), pointer.p2()).normalized())
        self._placed.append(name)

    def _name_points(self, largest: np.ndarray, count: int) -> None:
        """In a crowd only hubs are named, and may cover other nodes. With room, all are, and none may."""
        scene = self._scene
        sparse = count <= (_SPARSE if scene.selected is None else _FEW_SELECTED)
        roomy = (sparse and (scene.names_hubs or scene.selected is not None)) or scene.radius(
            self._view.x_scale
        ) >= _LABELS_FROM_RADIUS
        hubs = (
            largest[scene.sizes[largest] >= _HUB_SIZE][: self._area // _PIXELS_PER_HUB]
            if scene.names_hubs
            else largest[:0]
        )
        for point in hubs.tolist():
            if roomy or not scene.text(point).isdecimal():
                self._beside(point, scaled(self._font, 0.72 + 0.09 * min(float(scene.sizes[point]), 3) + 0.1 * roomy))
        if roomy:
            if count <= (FEW_POINTS if scene.selected is None else _FEW_SELECTED):
                self._block(largest.tolist(), 0.5)
            font = scaled(self._font, 0.9)
            for point in largest[: max(20, self._area // 3500)].tolist():
                self._beside(point, font)

    def _block(self, points: list[int], share: float) -> None:
        for (x, y), radius in zip(self._pixels[points].tolist(), self._radii[points].tolist(), strict=True):
            self._room.block(x, y, share * radius)

    def _name_disc(self, point: int) -> None:
        (x, y), radius = self._pixels[point].tolist(), float(self._radii[point])
        text, font = (
            shortened(self._scene.text(point), _LONGEST),
            scaled(self._font, min(0.85 + radius / 150, 1.4), True),
        )
        if radius > 12 and (box := self._room.centred(x, y, text, font)):
            self._placed.append(Label(box, text, font, point=point))
        elif radius >= 4:
            self._beside(point, font)

    def _beside(self, point: int, font: QFont, gap: float = 0, far: bool = False) -> None:
        (x, y), text = self._pixels[point].tolist(), shortened(self._scene.text(point), _LONGEST)
        text = "#" + text if far and text.isdecimal() else text
        for extra in (0, 8, 18) if far else (0,):
            if (
                text
                and point not in self._named
                and (box := self._room.beside(x, y, float(self._radii[point]) + gap + extra, text, font))
            ):
                self._placed.append(Label(box, text, font, point=point))
                self._named.add(point)
