"""The system libraries that Qt needs on Linux and does not bring along.

Only the standard library is used, so that the launcher can run this before anything is installed.
"""

import ctypes
import os
import sys

# Each library with its package on Debian and Ubuntu, and on Fedora and Red Hat.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
_FOR_X11 = {
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}


def missing_libraries_advice() -> str | None:
    """Why the window cannot open here and what to do about it, or None. Qt itself would abort the process."""
    if sys.platform != "linux":
        return None
    chosen = os.environ.get("QT_QPA_PLATFORM", "")
    on_x11 = chosen == "xcb" or not (chosen or os.environ.get("WAYLAND_DISPLAY"))
    needed = _ALWAYS | (_FOR_X11 if on_x11 else {})
    missing = {library: packages for library, packages in needed.items() if not _loads(library)}
    if missing:
        debian, fedora = (" ".join(dict.fromkeys(names)) for names in zip(*missing.values(), strict=True))
        return (
            f"LotSched's window needs system libraries that are missing here: {', '.join(missing)}.\n"
            f"On Debian or Ubuntu:   sudo apt-get install {debian}\n"
            f"On Fedora or Red Hat:  sudo dnf install {fedora}\n"
            "The lotsched command works without them."
        )
    if on_x11 and not os.environ.get("DISPLAY"):
        return "There is no screen to open LotSched's window on: DISPLAY is not set. `lotsched solve` needs none."
    return None


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
