"""Import OpenSeesPy."""

from typing import Any


def load_opensees() -> Any:
    # The Linux wheel carries the BLAS and Fortran libraries that it needs, but does not find them itself.
    import ctypes
    import importlib.util
    import pathlib

    binary_package = importlib.util.find_spec("openseespylinux")
    if binary_package is not None and binary_package.origin is not None:
        folder = pathlib.Path(binary_package.origin).parent / "lib"
        for name in ("libquadmath", "libgfortran", "libblas"):
            for library in folder.glob(f"{name}.so*"):
                ctypes.CDLL(str(library), mode=ctypes.RTLD_GLOBAL)
    import openseespy.opensees

    return openseespy.opensees
