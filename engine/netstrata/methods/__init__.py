"""The registry of clustering methods."""

from netstrata.errors import InputError
from netstrata.methods import aqcm, baselines, density, ecg, ksc, mhksc
from netstrata.methods.method import Method

METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        mhksc.METHOD,
        ksc.METHOD,
        ecg.METHOD,
        density.METHOD,
        aqcm.METHOD,
        baselines.LOUVAIN,
        baselines.LEIDEN,
        baselines.INFOMAP,
    )
}
DEFAULT_METHOD = mhksc.METHOD.name


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method '{name}'. The methods are {', '.join(METHODS)}.")
    return METHODS[name]
