"""Whether a folder is on a network or is synchronised. Either can damage a store that is in use."""

import re
from pathlib import Path

_MOUNTS = Path("/proc/self/mounts")
_NETWORK_SYSTEMS = re.compile(
    r"nfs\d?|cifs|smb\w*|afs|ceph|lustre|gpfs|davfs|fuse\.(sshfs|rclone|gvfsd-fuse|s3fs)"
)
_SERVICES = re.compile(
    r"(Dropbox|OneDrive|Google ?Drive|My Drive|iCloud ?Drive|Nextcloud|ownCloud|Box Sync)( ?[-(].*)?"
    r"|Mobile Documents|CloudStorage"
)
_MARKERS = {".dropbox.cache": "Dropbox", ".stfolder": "Syncthing"}


def location_warnings(folder: Path) -> list[str]:
    """One sentence, if the place can be told to be unsafe."""
    if not (cause := _cause(folder.resolve())):
        return []
    return [
        f"Warning: {folder} is {cause}, where its store can be damaged while in use. Move it to a local "
        "disk, and put copies there with `cribwright backup`."
    ]


def _cause(path: Path) -> str:
    if path.drive.startswith("\\\\"):  # Windows resolves a mapped drive to its share
        return "on a network share"
    if _NETWORK_SYSTEMS.fullmatch(system := _file_system(path)):
        return f"on a network drive ({system})"
    for above in path.parents:
        service = above.name if _SERVICES.fullmatch(above.name) else ""
        if service := next((x for marker, x in _MARKERS.items() if (above / marker).exists()), service):
            return f"in a synchronised folder ({service})"
    return ""


def _file_system(path: Path) -> str:
    """Only Linux says, and the last of the longest mount points is the one in use."""
    try:
        mounts = [line.split()[1:3] for line in _MOUNTS.read_text(errors="replace").splitlines()]
    except OSError:
        return ""
    above = [(point, system) for point, system in mounts if path.is_relative_to(point.replace(r"\040", " "))]
    return max(reversed(above), key=lambda mount: len(mount[0]), default=("", ""))[1]
