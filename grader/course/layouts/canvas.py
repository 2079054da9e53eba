"""Canvas: `<name>_[LATE_]<user id>_<attachment id>_<file>`, flat."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from posixpath import splitext
from statistics import median

from grader.course.layouts.hand_in import TYPED, Context, Folder, HandIn, is_document, is_file
from grader.course.layouts.plain import is_paperwork
from grader.course.people import is_whole_name

_FROM_THE_ID = (
    r"(?P<late>(?:LATE|late)_)?(?P<id>\d+|anon_[A-Za-z0-9]{5})_"
    r"(?:(?P<attachment>\d+)_(?P<file>.+)|(?:text|link)\.html)"
)
_UPLOAD = re.compile(rf"(?:(?P<name>[^/]*?)_)??{_FROM_THE_ID}", re.DOTALL)
_AFTER_A_NUMBER = re.compile(rf"(?P<name>(?:[^/]*?_)??\d+)_{_FROM_THE_ID}", re.DOTALL)
_REUPLOAD = re.compile(r"(?:-\d+)+(?=\.[^.]+$)")
# A site numbers its attachments in one series, which does not double while an assignment is open.
_SERIES_SPREAD = 2


@dataclass(frozen=True, slots=True)
class _Upload:
    id: str
    name: str
    file: str  # the student's own name for it; empty for what is not an uploaded file
    late: bool
    attachment: int  # rises with each upload


def recognises(folder: Folder, context: Context) -> bool:
    """Hand-in rules such as hw_2_<matriculation number>_<name>.py look much the same."""
    readings = _readings(folder.top_names, context)
    uploads = [options[0] for options in readings.values()]
    if any(_bears_listed_name(upload, context) for upload in uploads):
        return True
    others = [name for name in folder.top_names if name not in readings]
    if len(uploads) <= sum(not (is_paperwork(name) or is_document(name)) for name in others):
        return False
    owners, names = {u.id for u in uploads}, {u.name for u in uploads}
    attachments = [upload.attachment for upload in uploads if upload.attachment]
    if len({(u.id, u.name) for u in uploads}) > len(owners):
        return False
    if len(set(attachments)) < len(attachments):
        return False
    if len(uploads) == 1 or any(u.late or not u.id.isdigit() for u in uploads):
        return True
    if len(owners) > 1:
        return len(names) > 1 or names == {""}
    # One student with several files, or several students after the same number?
    wholes = [
        _REUPLOAD.sub("", options[0].file)
        for name, options in readings.items()
        if name in folder.entries
        and context.is_whole_submission(options[0].file, folder.entries[name])
    ]
    distinct = len({upload.file for upload in uploads}) == len(uploads)
    return distinct and len({splitext(name)[0] for name in wholes}) == 1


def read(folder: Folder, context: Context) -> list[HandIn]:
    by_user: dict[str, dict[_Upload, str]] = defaultdict(dict)
    doubtful = []
    for path, options in _readings(list(folder.entries), context).items():
        if len(options) == 1:
            by_user[options[0].id][options[0]] = path
        elif is_file(path):
            doubt = f"Its name could give the Canvas id {options[0].id} or {options[1].id}."
            files = {options[1].file or path: folder.entries.pop(path)}
            doubtful.append(HandIn(key=splitext(path)[0], layout="plain", files=files, doubt=doubt))
    hand_ins = [_hand_in(paths, folder, context) for paths in by_user.values()]
    return hand_ins + doubtful


def _hand_in(paths: dict[_Upload, str], folder: Folder, context: Context) -> HandIn:
    entries = {upload: folder.entries.pop(path) for upload, path in paths.items()}
    uploads = [upload for upload in entries if is_file(upload.file)]
    current = _current_uploads(uploads, context.has_expected_stem)
    replaced = [upload.file for upload in uploads if upload not in current.values()]
    files = {name: entries[upload] for name, upload in current.items()}
    typed = [entry for upload, entry in entries.items() if not upload.file]
    if typed and context.workspace.manual:
        files[TYPED] = typed[0]
    first = next(iter(entries))
    return HandIn(
        key=first.id,
        layout="canvas",
        name=first.name,
        files=files,
        late=any(upload.late for upload in entries),
        attachments={upload.file: upload.attachment for upload in current.values()},
        notes=(f"A later upload replaced {', '.join(replaced)}.",) if replaced else (),
    )


def _readings(paths: Sequence[str], context: Context) -> dict[str, list[_Upload]]:
    """For each path that is an upload: what it says, or the two things that it might say.

    In team_1_11_501_a.py, "team_1" may be user 11, or "team" may be user 1 with a file 501_a.py.
    Canvas takes the numbers out of the middle of a name, so there is no third reading.
    """
    readings = {}
    for path in paths:
        if first := _parsed(_UPLOAD, path):
            second = None if first.late else _parsed(_AFTER_A_NUMBER, path)
            follows = second and second.name == f"{first.name}_{first.id}".lstrip("_")
            options = [first, second] if second and follows else [first]
            readings[path] = _by_gradebook(options, context)
    unclear = [options for options in readings.values() if len(options) > 1]
    series = [options[0].attachment for options in readings.values() if len(options) == 1]
    ids_of_name = Counter(name for name, _ in {(o[0].name, o[0].id) for o in unclear})
    if not series and len(ids_of_name) == 1 and ids_of_name.total() > 1:
        return {path: options[1:] for path, options in readings.items()}  # team_1, team_2, ...
    if not series and len(ids_of_name) > 1:
        series = [first.attachment for first, _ in unclear if ids_of_name[first.name] == 1]
        if series and max(series) <= _SERIES_SPREAD * min(series) and len(series) == len(unclear):
            return {path: options[:1] for path, options in readings.items()}  # as <id>_hw.py gives
        series = []
    middle = median(list(filter(None, series)) or [0])
    for options in unclear:
        near = [
            o for o in options if middle / _SERIES_SPREAD < o.attachment < middle * _SERIES_SPREAD
        ]
        if len(near) == 1:
            options[:] = near
    return readings


def _parsed(pattern: re.Pattern[str], path: str) -> _Upload | None:
    if not (match := pattern.fullmatch(path)):
        return None
    name, file, attachment = match["name"] or "", match["file"] or "", match["attachment"] or 0
    return _Upload(match["id"], name, file, bool(match["late"]), int(attachment))


def _by_gradebook(options: list[_Upload], context: Context) -> list[_Upload]:
    named = [upload for upload in options if _bears_listed_name(upload, context)]
    listed = [upload for upload in options if upload.id in context.canvas_users]
    return named or listed or options


def _bears_listed_name(upload: _Upload, context: Context) -> bool:
    user = context.canvas_users.get(upload.id)
    return user is not None and is_whole_name(upload.name, user.name)


def _current_uploads(
    uploads: Sequence[_Upload], is_expected: Callable[[str], bool]
) -> dict[str, _Upload]:
    """One student's files, by the names they had before Canvas added "-1" to a repeat."""
    by_first_name = defaultdict(list)
    for upload in uploads:
        first_name = _REUPLOAD.sub("", upload.file)
        keeps_number = is_expected(upload.file) and not is_expected(first_name)
        by_first_name[upload.file if keeps_number else first_name].append(upload)
    current = {}
    for name, versions in by_first_name.items():
        versions.sort(key=lambda upload: upload.attachment)
        if len(versions) == 1 or is_expected(name) or any(v.file == name for v in versions):
            current[name] = versions[-1]
        else:  # part-1.py and part-2.py are different files
            current |= {version.file: version for version in versions}
    return current
