import os

import pytest

from ualbp import InputError
from ualbp.io.files import check_destination, write_whole


def test_a_failed_write_leaves_the_old_file_and_nothing_else(text_file, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = text_file("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_whole(path, b"new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_link_and_the_permissions_survive(text_file, tmp_path):
    path, link = text_file("old"), tmp_path / "link.csv"
    path.chmod(0o600)
    link.symlink_to(path)
    write_whole(link, b"new")
    assert (path.read_text(), link.is_symlink(), path.stat().st_mode & 0o777) == (
        "new",
        True,
        0o600,
    )


def test_bad_destinations(text_file, tmp_path):
    source = text_file("tasks")
    (tmp_path / "soft.csv").symlink_to(source)
    (tmp_path / "hard.csv").hardlink_to(source)
    reasons = dict.fromkeys([source.name, "soft.csv", "hard.csv"], "the input file")
    reasons |= {".": "is a folder", "absent/plan.csv": "no folder", "a\0b": "cannot write"}
    for name, expected in reasons.items():
        with pytest.raises(InputError, match=expected):
            check_destination(tmp_path / name, [source])
