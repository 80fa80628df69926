"""Exports that need the views themselves."""

from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

from netstrata.runtime.atomic import replacing
from netstrata.runtime.progress import Progress
from netstrata_app.dialogs.base import choose_file
from netstrata_app.dialogs.picture import PictureDialog
from netstrata_app.exports.report import report
from netstrata_app.session import Session
from netstrata_app.views.canvas import Canvas
from netstrata_app.views.legend import figure_recipe
from netstrata_app.views.picture_file import picture_bytes, save_picture
from netstrata_app.window.workbench import Workbench

# A larger picture is drawn finer, as on a sharper screen, so that its labels stay legible on a page.
_NATURAL_SIZE = QSize(1050, 700)
_REPORT_SIZE = QSize(1040, 600)


def export_picture(window: QWidget, session: Session, workbench: Workbench) -> None:
    def save(view: Canvas, pixels: QSize, legend: bool, path: Path) -> None:
        ratio = max(1.0, min(pixels.width() / _NATURAL_SIZE.width(), pixels.height() / _NATURAL_SIZE.height()))
        recipe = figure_recipe(view, pixels / ratio, legend)
        session.write(path, lambda _: save_picture(recipe(), pixels, ratio, path))

    views = {view.accessibleName(): view for view in workbench.views.values() if not view.missing()}
    PictureDialog(window, session.state.document.file_stem, views, save).open()


def export_report(window: QWidget, session: Session, workbench: Workbench) -> None:
    def save(path: Path) -> None:
        document, views = session.state.document, [view for view in workbench.views.values() if not view.missing()]
        recipes = {view.accessibleName(): figure_recipe(view, _REPORT_SIZE, legend=True) for view in views}

        def work(progress: Progress) -> None:
            pictures = {
                title: picture_bytes(recipe(), _REPORT_SIZE * 1.5, 1.5, ".png") for title, recipe in recipes.items()
            }
            page = report(document, pictures, progress)
            with replacing(path) as scratch:
                scratch.write_text(page, encoding="utf-8")

        session.write(path, work)

    choose_file(window, "Export a report", "Web page (*.html)", save, f"{session.state.document.file_stem}-report.html")
