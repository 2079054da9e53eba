"""Builds the files that students hand in."""

import io
import json
import zipfile


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def notebook(*sources, **cell_fields):
    """A text cell, then one code cell for each source."""
    cells = [{"cell_type": "markdown", "metadata": {}, "source": "# Exercise"}]
    for source in sources:
        cell = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
        cells.append(cell | {"source": source.splitlines(True)} | cell_fields)
    whole = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(whole, indent=1).encode()


def notebook_3(*sources):
    cells = [{"cell_type": "code", "input": source, "outputs": []} for source in sources]
    return json.dumps({"metadata": {}, "nbformat": 3, "worksheets": [{"cells": cells}]}).encode()
