"""The functional API of the nvector package on nvec's kernels: `import nvec.nvector as nv`.

Names, arguments and shapes are those that the package documents. docs/python.md lists where the
results differ on purpose.
"""

from nvec.nvector import core, rotation
from nvec.nvector.core import *  # noqa: F403
from nvec.nvector.rotation import *  # noqa: F403
from nvec.nvector.util import deg, get_ellipsoid, mdot, rad, unit

__all__ = ["deg", "get_ellipsoid", "mdot", "rad", "unit"]
__all__ += core.__all__
__all__ += rotation.__all__
