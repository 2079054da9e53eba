"""Our own MATLAB files: the loop that answers Calls, and stand-ins for what Octave lacks."""

import re
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent / "m"
NO_INPUT, EXITS = "kinegrade:input", "kinegrade:exit"

# There is no screen and no user to wait for, and every folder is on the path already.
_DO_NOTHING = """
    addpath addpoints alpha animatedline annotation area axes axis bar beep box camlight campos
    camproj camup camva caxis cla clc clearpoints clf close colorbar colormap comet comet3 contour
    contourf daspect dbstop drawnow errorbar exportgraphics ezplot figure fill fill3 findobj fplot
    fplot3 gca gcf get getframe grid hgtransform histogram hold imagesc imshow keyboard legend
    light lighting line linkaxes loglog material mesh movegui nexttile patch pause pbaspect plot
    plot3 polarplot print quiver quiver3 rectangle restoredefaultpath rmpath rotate3d saveas
    savefig scatter scatter3 semilogx semilogy set sgtitle shading shg stairs stem subplot subtitle
    surf text tiledlayout title trisurf view waitbar waitforbuttonpress xlabel xlim xline
    xticklabels xticks ylabel ylim yline yticklabels yticks yyaxis zlabel zlim zoom zticks
"""
_NOTHING = "varargout = cell(1, nargout); varargout(:) = {kinegrade_graphic()};"
_ONE_LINERS = {
    "height": "size(x, 1)",
    "width": "size(x, 2)",
    "strlength": "cellfun(@numel, cellstr(x))",
    "allfinite": "all(isfinite(x(:)))",
    "anynan": "any(isnan(x(:)))",
    "clip": "min(max(x, varargin{1}), varargin{2})",
    "contains": "~cellfun(@isempty, strfind(cellstr(x), varargin{:}))",
    "append": "[x, varargin{:}]",
    "convertStringsToChars": "x",
    "convertCharsToStrings": "x",
    "pagetranspose": "permute(x, [2, 1, 3:ndims(x)])",
    "lsqminnorm": "pinv(x, varargin{2:end}) * varargin{1}",
    "wrapTo2Pi": "kinegrade_wrap(x, 0, 2 * pi)",
    "wrapTo360": "kinegrade_wrap(x, 0, 360)",
    "wrapToPi": "kinegrade_wrap(x, -pi, pi)",
    "wrapTo180": "kinegrade_wrap(x, -180, 180)",
}
_ERRORS = {"input": NO_INPUT, "exit": EXITS, "quit": EXITS}
_WORD = re.compile(r"[A-Za-z]\w*")


@cache
def all_shims() -> dict[str, str]:
    """The text of each, by its function's name."""
    bodies = dict.fromkeys(_DO_NOTHING.split(), _NOTHING)
    bodies |= {name: f"error('{raised}', '{name}');" for name, raised in _ERRORS.items()}
    shims = {
        name: f"function varargout = {name}(varargin)\n{body}\nend\n"
        for name, body in bodies.items()
    }
    for name, value in _ONE_LINERS.items():
        shims[name] = f"function y = {name}(x, varargin)\ny = {value};\nend\n"
    return shims | {path.stem: path.read_text("utf-8") for path in sorted(FOLDER.glob("*.m"))}


def shims_for(texts: Iterable[str], is_own: Callable[[str], bool]) -> dict[str, str]:
    """Only those that the code names, since each is a file to write for every student."""
    shims = all_shims()
    words = {word for text in texts for word in _WORD.findall(text)}
    needed = ["kinegrade_serve", "print_usage"]
    needed += [name for name in shims if name in words and not is_own(name)]
    for name in needed:  # which grows
        needed += [new for new in _ours_in(name) if new not in needed]
    return {name: shims[name] for name in needed}


@cache
def _ours_in(shim: str) -> set[str]:
    return set(re.findall(r"kinegrade_\w+", all_shims()[shim])) & all_shims().keys()
