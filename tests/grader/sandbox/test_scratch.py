import os
from pathlib import Path

from grader.sandbox import scratch


def test_a_file_that_windows_still_holds_is_waited_for(monkeypatch):
    unlink, refusals = os.unlink, [PermissionError(), PermissionError()]

    def held_twice(path):
        if refusals:
            raise refusals.pop()
        unlink(path)

    folder = scratch.Scratch()
    Path(folder.work, "data.txt").touch()
    monkeypatch.setattr(scratch, "_RETRIES", 3)
    monkeypatch.setattr(os, "unlink", held_twice)
    folder.reset()
    assert os.listdir(folder.work) == []
    folder.remove()
