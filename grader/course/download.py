"""Sorts the entries of a class's folder or zip into one hand-in for each student."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from posixpath import basename, splitext

from grader.course.lms import PARSERS, Layout, Upload, current_uploads, detect_layout
from grader.course.source import Entry
from grader.intake.choice import OTHER_FORM, is_code, name_fit
from grader.model.answers import Workspace

_SUFFIX = re.compile(r"(\.(py|ipynb|tar))?\.[A-Za-z0-9]{1,6}$", re.IGNORECASE)


@dataclass(frozen=True, slots=True, kw_only=True)
class HandIn:
    key: str  # the platform's id, or the name of the file or folder
    layout: Layout  # "plain" also for a file that was added to a download by hand
    name: str = ""
    files: dict[str, Entry]
    late: bool = False  # Canvas's flag
    attachment: int = 0
    ambiguity: str = ""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Download:
    layout: Layout
    hand_ins: list[HandIn]
    notices: list[str] = field(default_factory=list)


def sort_download(entries: list[Entry], workspace: Workspace, layout: Layout | None) -> Download:
    paths = _without_wrappers([(entry.path, entry) for entry in entries], workspace)
    layout = layout or detect_layout(_top_names(paths))
    uploads: dict[str, list[tuple[Upload, Entry]]] = defaultdict(list)
    plain: dict[str, list[tuple[str, Entry]]] = defaultdict(list)
    notices = []
    for path, entry in paths:
        if upload := PARSERS[layout](path):
            uploads[upload.id].append((upload, entry))
        elif "/" in path:
            plain[path.partition("/")[0]].append((path, entry))
        elif path.lower() in ("readme", "readme.md", "readme.txt"):
            notices.append(f"{path} was not taken for a submission.")
        else:
            plain[_SUFFIX.sub("", path)].append((path, entry))
    hand_ins = [_from_platform(own, layout, workspace) for own in uploads.values()]
    hand_ins += [_from_plain(key, own) for key, own in plain.items()]
    return Download(layout, hand_ins, notices)


def _top_names(paths: list[tuple[str, Entry]]) -> list[str]:
    return list(dict.fromkeys("".join(path.partition("/")[:2]) for path, _ in paths))


def _without_wrappers(
    paths: list[tuple[str, Entry]], workspace: Workspace
) -> list[tuple[str, Entry]]:
    """Steps into a lone folder, as zipping a folder makes, unless it is one student's."""
    while len(tops := _top_names(paths)) == 1 and tops[0].endswith("/"):
        inside = [(path[len(tops[0]) :], entry) for path, entry in paths if path != tops[0]]
        names = _top_names(inside)
        if detect_layout(tops) != "plain" or not names:
            break
        one_students = any(_is_expected(name, workspace, by_name=True) for name in names)
        if detect_layout(names) == "plain" and (
            one_students or (len(inside) == 1 and not names[0].endswith("/"))
        ):
            break
        paths = inside
    return paths


def _is_expected(name: str, workspace: Workspace, *, by_name: bool = False) -> bool:
    """Whether the assignment asks for this file; with `by_name`, not merely through a glob."""
    patterns = (workspace.submission, *workspace.data_files)
    if by_name:
        return any(name_fit(name, p) <= OTHER_FORM for p in patterns if not p.startswith("*"))
    stem = splitext(name)[0].lower()
    return any(
        fnmatchcase(stem, splitext(basename(p))[0].lower()) for p in patterns if p[:1] != "*"
    )


def _from_platform(own: list[tuple[Upload, Entry]], layout: Layout, workspace: Workspace) -> HandIn:
    entries = {u: entry for u, entry in own if u.file and not u.file.endswith("/")}
    if layout == "canvas":
        current = current_uploads(list(entries), lambda name: _is_expected(name, workspace))
    else:
        current = {upload.file: upload for upload in entries}
    replaced = [upload.file for upload in entries if upload not in current.values()]
    first = own[0][0]
    return HandIn(
        key=first.id,
        layout=layout,
        name=first.name,
        files={name: entries[upload] for name, upload in current.items()},
        late=any(upload.late for upload, _ in own),
        attachment=max(upload.attachment for upload, _ in own),
        notes=(f"A later upload replaced {', '.join(replaced)}.",) if replaced else (),
    )


def _from_plain(key: str, own: list[tuple[str, Entry]]) -> HandIn:
    tops = _top_names(own)
    packed = [name for name in tops if name.lower().endswith(("/", ".zip"))]
    loose = [name for name in tops if is_code(name)]
    ambiguity = ""
    if len(packed) + bool(loose) > 1:
        ambiguity = f"It is unclear which to grade: {' or '.join(packed + loose)}."
    files = {path.partition("/")[2] or path: e for path, e in own if not path.endswith("/")}
    return HandIn(key=key, layout="plain", files=files, ambiguity=ambiguity)
