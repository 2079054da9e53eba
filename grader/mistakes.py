"""The catalogue of named mistakes. A hint says what to reconsider, never the formula."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Mistake:
    group: str
    title: str
    hint: str
    # Less specific names that are dropped where this one fits the same numbers.
    narrows: tuple[str, ...] = ()


def _group(group: str, entries: Mapping[str, tuple[str, ...]]) -> dict[str, Mistake]:
    return {
        name: Mistake(group, title, hint, tuple(narrows))
        for name, (title, hint, *narrows) in entries.items()
    }


_UNITS = {
    "degrees-input": (
        "Angles read as degrees",
        "The angles arrive in radians, which is what sin and cos expect.",
    ),
    "degrees-conversion": (
        "Angles converted to degrees",
        "sin and cos take radians, and the angles are in radians already.",
    ),
    "degrees-output": ("Answer in degrees", "Angles and their rates are in radians.", "scale"),
    "scale": (
        "Constant factor",
        "Check the units (metres and radians) and any factor that multiplies the result.",
    ),
}
_GEOMETRY = {
    "absolute-angles": (
        "Joint angles taken as absolute",
        "Each joint angle is measured from the previous link. Which way does each link point?",
    ),
    "sin-cos-swapped": (
        "sin and cos swapped",
        "Set the angle to zero: along which axis does the link lie in the figure?",
    ),
    "joint-sign": (
        "Joint direction reversed",
        "Compare that joint's positive direction in your code with the handout.",
    ),
    "joint-offset": (
        "Joint zero misplaced",
        "Compare your arm with the figure when all joints are at zero.",
    ),
    "joint-swapped": (
        "One joint used for another",
        "Check which entry of q each term reads. Python counts from 0.",
    ),
    "parameter-swapped": (
        "One length used for another",
        "Check which length belongs to which link, and the order of the arguments.",
    ),
    "parameter-fixed": (
        "A parameter typed in",
        "It changes from case to case: use the argument, not a number.",
    ),
    "link-missing": (
        "A link left out",
        "Walk the figure from base to tip, and find each offset in your code.",
    ),
    "link-sign": (
        "An offset reversed",
        "Check which way that offset points in the frame that it is applied in.",
    ),
    "entry-sign": ("Sign of an entry", "Go through the signs there once more."),
    "limits-ignored": ("Joint limits ignored", "The joints can only move within their limits."),
    "branch-missed": (
        "A solution left out",
        "In how many ways can the elbow bend to reach the same point?",
    ),
    "quadrant": (
        "Quadrant lost",
        "A ratio alone cannot tell opposite directions apart. Which inverse function can?",
    ),
}
_TRANSFORMS = {
    "product-order": (
        "Transforms in the wrong order",
        "Matrix products do not commute. In which frame is each factor expressed?",
    ),
    "elementwise-product": (
        "Elementwise product",
        "On numpy arrays, * multiplies entry by entry. It is not the matrix product.",
    ),
    "not-accumulated": (
        "Transforms not accumulated",
        "Each link moves with everything before it. Does your loop keep the product so far?",
    ),
    "inverse-pose": (
        "Inverse transform",
        "Which frame is expressed in which? Check the direction of the transform.",
        "transposed",
    ),
    "rotation-transposed": (
        "Rotation transposed",
        "The columns of a rotation are the moved frame's axes. Which way do you need to go?",
        "transposed",
    ),
    "not-a-rotation": (
        "Not a rotation matrix",
        "Its columns must be perpendicular unit vectors, right-handed. Check each sign.",
    ),
    "dh-convention": (
        "The other DH convention",
        "Standard and modified DH apply a row's four motions in different orders.",
        "product-order",
    ),
    "screw-sign": (
        "Sign of a screw axis",
        "The linear part is the velocity of the point at the origin. Check its cross product.",
    ),
    "space-body-swapped": (
        "Space and body forms swapped",
        "Check which frame the screws or twists are expressed in, and what that form requires.",
    ),
    "translation-not-rotated": (
        "Translation not transformed",
        "The rotation acts on the translation too. Try your result on a single point.",
    ),
}
_JACOBIANS = {
    "transposed": ("Transposed", "Check what the rows stand for, and what the columns do."),
    "wrong-frame": (
        "Base and tool axes confused",
        "Check along whose axes the exercise wants the components.",
    ),
    "twist-order": (
        "Linear and angular parts swapped",
        "Courses differ on this: check the order that the exercise states.",
    ),
    "wrong-kind": (
        "Another kind of Jacobian",
        "Check which point's velocity, and which angular quantity, the exercise asks for.",
    ),
    "lever-arm": (
        "Wrong lever arm",
        "A joint swings the tip around its own axis. From where to where does that arm reach?",
    ),
    "axis-not-rotated": (
        "Joint axes not carried along",
        "A joint's axis turns with all the joints before it.",
    ),
    "cross-order": ("Cross product reversed", "Swapping a cross product's factors flips its sign."),
    "prismatic-as-revolute": (
        "Prismatic joint treated as revolute",
        "A sliding joint turns nothing. How does it move the tip?",
    ),
    "finite-difference": (
        "Finite differences where a formula is required",
        "This exercise asks for the Jacobian in closed form, or column by column from the axes.",
    ),
    "transpose-for-inverse": (
        "Transpose used for an inverse",
        "A Jacobian is not a rotation: its transpose does not undo it.",
    ),
    "damping": ("Damping misapplied", "Check how the damping enters the stated definition."),
    "stale-jacobian": (
        "Jacobian not updated",
        "The Jacobian depends on the configuration, which changes with every step.",
    ),
}
_SINGULARITY = {
    "det-no-abs": (
        "Determinant compared with its sign",
        "A determinant can be far below zero. Is such a configuration singular?",
    ),
    "threshold": ("Another threshold", "Check the threshold that the exercise states."),
    "inverted-flag": ("True and False swapped", "Check which way your comparison points."),
    "family-missed": (
        "A family of singularities missed",
        "Each factor of the determinant can vanish on its own, and in more than one place.",
    ),
    "missing-sqrt": (
        "Square root missing",
        "Eigenvalues of J Jᵀ and singular values of J are not the same size.",
    ),
    "extra-sqrt": ("Square root too many", "Check the definition that the exercise states."),
    "reciprocal": (
        "Reciprocal",
        "Check which quantity the stated definition divides by, or inverts.",
    ),
    "wrong-null-space": (
        "The other null space",
        "Joint motions and task directions live in different spaces. Which one is asked for?",
    ),
}
_STATICS = {
    "no-transpose": (
        "Jacobian not transposed",
        "The Jacobian maps joint rates to tool velocity. Use the balance of power for forces.",
        "transpose-for-inverse",
    ),
    "inverse-for-transpose": (
        "Inverse used for the transpose",
        "Forces do not map like velocities. Start from the balance of power.",
    ),
    "wrench-frame": (
        "Wrench and Jacobian in different axes",
        "The wrench and the Jacobian must use the same axes.",
    ),
    "wrench-order": (
        "Force and moment swapped",
        "The wrench's entries and the Jacobian's rows must be in the same order.",
    ),
    "moment-dropped": ("Moment left out", "A wrench has a moment too, and the joints carry it."),
    "negated": (
        "Opposite sign",
        "Check the sign convention that the exercise states.",
        "entry-sign",
    ),
    "mass-misplaced": (
        "A mass misplaced or left out",
        "Each link's weight acts at its centre of mass, on every joint before it.",
    ),
}
_MOBILITY = {
    "ground-not-counted": ("Ground not counted", "The ground is a link too."),
    "body-freedom": (
        "Planar and spatial confused",
        "How many freedoms has one free body in this mechanism's space?",
    ),
    "joint-freedom": (
        "Joint freedoms miscounted",
        "For each type of joint, count the independent motions that it allows.",
    ),
    "shared-pin": (
        "Shared pin counted once",
        "A joint connects exactly two links. How many joints does a pin through three make?",
    ),
    "grubler-trusted": (
        "Grübler's count taken for the true mobility",
        "The formula assumes independent constraints. Are they, in this geometry?",
    ),
}
_ANY = {
    "ignores-argument": (
        "An argument is ignored",
        "Use the function's own parameters, not variables from outside it.",
    ),
    "rounded": ("Rounded", "Return full precision, as floats. Round only when you print."),
    "prints-not-returns": (
        "Printed, not returned",
        "Printing shows a value; only `return` hands it to the caller.",
    ),
    "follows-from": (
        "Follows from an earlier mistake",
        "Fix that function first, then check this one again.",
    ),
}

MISTAKES: dict[str, Mistake] = {
    **_group("Units", _UNITS),
    **_group("Geometry", _GEOMETRY),
    **_group("Transforms", _TRANSFORMS),
    **_group("Jacobians", _JACOBIANS),
    **_group("Singularity", _SINGULARITY),
    **_group("Statics", _STATICS),
    **_group("Mobility", _MOBILITY),
    **_group("Any", _ANY),
}
