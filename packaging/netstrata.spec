# PyInstaller's recipe. packaging/bundle.py runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

root = Path(SPECPATH).parent
packages = ["netstrata", "netstrata_app", "netstrata_resources"]
icon = {"win32": "netstrata.ico", "darwin": "netstrata.icns"}.get(sys.platform)

analysis = Analysis(
    [str(root / "app" / "netstrata_app" / "__main__.py")],
    pathex=[str(root / folder) for folder in ("engine", "app", "resources")],
    # Methods, formats and helper jobs are imported by name.
    hiddenimports=[module for package in packages for module in collect_submodules(package)],
    datas=collect_data_files("netstrata_resources") + copy_metadata("netstrata"),
    excludes=["dask", "distributed", "matplotlib", "mypy", "networkit", "pandas", "pytest", "sklearn", "tkinter"],
    # Numba files its cache under the source file of each kernel, so the sources must be real files.
    module_collection_mode=dict.fromkeys(packages, "py"),
)
program = EXE(
    PYZ(analysis.pure),
    analysis.scripts,
    exclude_binaries=True,
    name="netstrata",
    icon=icon and str(root / "build" / icon),
    hide_console="hide-early" if sys.platform == "win32" else None,
)
COLLECT(program, analysis.binaries, analysis.datas, name="netstrata")
