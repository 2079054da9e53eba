"""The catalogue of named mistakes. A hint says what to reconsider, never the formula."""

from dataclasses import dataclass

from grader.model.units import METRES, RADIANS
from grader.wording.messages import Message, Text, message


@dataclass(frozen=True)
class MistakeKind:
    title: Message
    hint: Message
    # Less specific names that are dropped where this one fits the same numbers.
    narrows: tuple[str, ...] = ()


def as_sentence(symptom: Text) -> Message:
    """A custom task's symptom, like one in a Key of format 1, is half a sentence."""
    if isinstance(symptom, Message):
        return symptom
    return message("It behaves as if {symptom}.", symptom=symptom)


BY_GROUP: dict[str, dict[str, MistakeKind]] = {
    "Units": {
        "degrees-input": MistakeKind(
            message("Angles read as degrees"),
            message("The angles arrive in radians, which is what sin and cos expect."),
        ),
        "degrees-conversion": MistakeKind(
            message("Angles converted to degrees"),
            message("sin and cos take radians, and the angles are in radians already."),
        ),
        "degrees-output": MistakeKind(
            message("Answer in degrees"),
            message("Angles and their rates are in radians."),
            narrows=("scale",),
        ),
        "radians-input": MistakeKind(
            message("Degrees read as radians"),
            message("Angles are in degrees here, and sin and cos take radians."),
        ),
        "radians-output": MistakeKind(
            message("Answer in radians"),
            message("Angles and their rates are in degrees."),
            narrows=("scale",),
        ),
        "converted-twice": MistakeKind(
            message("Angles converted twice"),
            message("Angles arrive and leave in degrees. Convert each only once."),
        ),
        "scale": MistakeKind(
            message("Constant factor"),
            message(
                "Check that lengths are in {length} and angles in {angle}, and any factor that "
                "multiplies the result.",
                length=METRES,
                angle=RADIANS,
            ),
        ),
    },
    "Geometry": {
        "absolute-angles": MistakeKind(
            message("Joint angles taken as absolute"),
            message(
                "Each joint angle is measured from the previous link. Which way does each link "
                "point?"
            ),
        ),
        "sin-cos-swapped": MistakeKind(
            message("sin and cos swapped"),
            message("Set the angle to zero: along which axis does the link lie in the figure?"),
        ),
        "joint-sign": MistakeKind(
            message("Joint direction reversed"),
            message("Compare that joint's positive direction in your code with the handout."),
        ),
        "joint-offset": MistakeKind(
            message("Joint zero misplaced"),
            message("Compare your arm with the figure when all joints are at zero."),
        ),
        "joint-swapped": MistakeKind(
            message("One joint used for another"),
            message("Check which entry of q each term reads. Python counts from 0."),
        ),
        "parameter-swapped": MistakeKind(
            message("One length used for another"),
            message("Check which length belongs to which link, and the order of the arguments."),
        ),
        "parameter-fixed": MistakeKind(
            message("A parameter typed in"),
            message("It changes from case to case: use the argument, not a number."),
        ),
        "link-missing": MistakeKind(
            message("A link left out"),
            message("Walk the figure from base to tip, and find each offset in your code."),
        ),
        "link-sign": MistakeKind(
            message("An offset reversed"),
            message("Check which way that offset points in the frame that it is applied in."),
        ),
        "entry-sign": MistakeKind(
            message("Sign of an entry"),
            message("Go through the signs there once more."),
        ),
        "limits-ignored": MistakeKind(
            message("Joint limits ignored"),
            message("The joints can only move within their limits."),
        ),
        "branch-missed": MistakeKind(
            message("A solution left out"),
            message("In how many ways can the elbow bend to reach the same point?"),
        ),
        "wrong-branch": MistakeKind(
            message("Another branch"),
            message("Of the ways to reach the target, the exercise asks for one."),
        ),
        "quadrant": MistakeKind(
            message("Quadrant lost"),
            message(
                "A ratio alone cannot tell opposite directions apart. Which inverse function can?"
            ),
        ),
    },
    "The robot": {
        "wrong-length": MistakeKind(
            message("A wrong length"),
            message("Compare each length in your code with the handout."),
        ),
        "wrong-angle": MistakeKind(
            message("A wrong angle"),
            message("Compare each fixed angle, and each joint's zero, with the handout."),
        ),
        "wrong-axis": MistakeKind(
            message("A wrong axis"),
            message("Which way does that joint's axis point when all joints are at zero?"),
        ),
        "base-misplaced": MistakeKind(
            message("Base misplaced"),
            message("Check where the base frame stands, and which way it faces."),
        ),
        "tool-misplaced": MistakeKind(
            message("Tool frame misplaced"),
            message("Check the tool's pose when all joints are at zero."),
        ),
        "frame-off-by-one": MistakeKind(
            message("A neighbour's frame"),
            message("Check which frame goes with which joint, and where counting starts."),
            narrows=("lever-arm",),
        ),
    },
    "Transforms": {
        "product-order": MistakeKind(
            message("Transforms in the wrong order"),
            message("Matrix products do not commute. In which frame is each factor expressed?"),
        ),
        "elementwise-product": MistakeKind(
            message("Elementwise product"),
            message("On numpy arrays, * multiplies entry by entry. It is not the matrix product."),
        ),
        "not-accumulated": MistakeKind(
            message("Transforms not accumulated"),
            message(
                "Each link moves with everything before it. Does your loop keep the product so far?"
            ),
        ),
        "inverse-pose": MistakeKind(
            message("Inverse transform"),
            message("Which frame is expressed in which? Check the direction of the transform."),
            narrows=("transposed",),
        ),
        "rotation-transposed": MistakeKind(
            message("Rotation transposed"),
            message(
                "The columns of a rotation are the moved frame's axes. Which way do you need to go?"
            ),
            narrows=("transposed",),
        ),
        "not-a-rotation": MistakeKind(
            message("Not a rotation matrix"),
            message(
                "Its columns must be perpendicular unit vectors, right-handed. Check each sign."
            ),
        ),
        "dh-convention": MistakeKind(
            message("The other DH convention"),
            message("Standard and modified DH apply a row's four motions in different orders."),
            narrows=("product-order",),
        ),
        "dh-columns": MistakeKind(
            message("DH columns in another order"),
            message("Books differ in the order of the columns. Follow the handout's."),
        ),
        "screw-sign": MistakeKind(
            message("Sign of a screw axis"),
            message(
                "The linear part is the velocity of the point at the origin. Check its cross "
                "product."
            ),
        ),
        "space-body-swapped": MistakeKind(
            message("Space and body forms swapped"),
            message(
                "Check which frame the screws or twists are expressed in, and what that form "
                "requires."
            ),
        ),
        "translation-not-rotated": MistakeKind(
            message("Translation not transformed"),
            message("The rotation acts on the translation too. Try your result on a single point."),
        ),
    },
    "Rotations": {
        "quaternion-order": MistakeKind(
            message("Scalar part at the other end"),
            message("Libraries differ on this: check the order that the exercise states."),
        ),
        "half-angle": MistakeKind(
            message("Angle and half angle confused"),
            message("Which quaternion is a half turn about z? Try it in your code."),
        ),
        "euler-sequence": MistakeKind(
            message("Another Euler sequence"),
            message("Check the axis of each of the three turns."),
        ),
        "euler-axes": MistakeKind(
            message("Moving and fixed axes confused"),
            message("From which side does a turn about an axis that has moved multiply?"),
        ),
    },
    "Jacobians": {
        "transposed": MistakeKind(
            message("Transposed"),
            message("Check what the rows stand for, and what the columns do."),
        ),
        "wrong-frame": MistakeKind(
            message("Base and tool axes confused"),
            message("Check along whose axes the exercise wants the components."),
        ),
        "twist-order": MistakeKind(
            message("Linear and angular parts swapped"),
            message("Courses differ on this: check the order that the exercise states."),
        ),
        "wrong-kind": MistakeKind(
            message("Another kind of Jacobian"),
            message(
                "Check which point's velocity, and which angular quantity, the exercise asks for."
            ),
        ),
        "wrong-rows": MistakeKind(
            message("Other rows of J"), message("Check which rows of J the exercise states.")
        ),
        "lever-arm": MistakeKind(
            message("Wrong lever arm"),
            message(
                "A joint swings the tip around its own axis. From where to where does that arm "
                "reach?"
            ),
        ),
        "axis-not-rotated": MistakeKind(
            message("Joint axes not carried along"),
            message("A joint's axis turns with all the joints before it."),
        ),
        "no-cross-product": MistakeKind(
            message("No cross product"),
            message("A turning joint moves the tip at right angles to its axis."),
        ),
        "cross-order": MistakeKind(
            message("Cross product reversed"),
            message("Swapping a cross product's factors flips its sign."),
        ),
        "prismatic-as-revolute": MistakeKind(
            message("Prismatic joint treated as revolute"),
            message("A sliding joint turns nothing. How does it move the tip?"),
        ),
        "finite-difference": MistakeKind(
            message("Finite differences where a formula is required"),
            message(
                "This exercise asks for the Jacobian in closed form, or column by column from "
                "the axes."
            ),
        ),
        "formula-for-differences": MistakeKind(
            message("A formula where finite differences are required"),
            message("Move one joint at a time by a small step, and see how far the tool moves."),
        ),
        "transpose-for-inverse": MistakeKind(
            message("Transpose used for an inverse"),
            message("A Jacobian is not a rotation: its transpose does not undo it."),
        ),
        "damping": MistakeKind(
            message("Damping misapplied"),
            message("Check how the damping enters the stated definition."),
        ),
        "stale-jacobian": MistakeKind(
            message("Jacobian not updated"),
            message("The Jacobian depends on the configuration, which changes with every step."),
        ),
    },
    "Singularity": {
        "det-no-abs": MistakeKind(
            message("Determinant compared with its sign"),
            message("A determinant can be far below zero. Is such a configuration singular?"),
        ),
        "threshold": MistakeKind(
            message("Another threshold"),
            message("Check the threshold that the exercise states."),
        ),
        "inverted-flag": MistakeKind(
            message("True and False swapped"),
            message("Check which way your comparison points."),
        ),
        "family-missed": MistakeKind(
            message("A family of singularities missed"),
            message(
                "Each factor of the determinant can vanish on its own, and in more than one place."
            ),
        ),
        "missing-sqrt": MistakeKind(
            message("Square root missing"),
            message("Eigenvalues of J Jᵀ and singular values of J are not the same size."),
        ),
        "extra-sqrt": MistakeKind(
            message("Square root too many"),
            message("Check the definition that the exercise states."),
        ),
        "reciprocal": MistakeKind(
            message("Reciprocal"),
            message("Check which quantity the stated definition divides by, or inverts."),
        ),
        "wrong-null-space": MistakeKind(
            message("The other null space"),
            message(
                "Joint motions and task directions live in different spaces. Which one is "
                "asked for?"
            ),
        ),
    },
    "Statics": {
        "no-transpose": MistakeKind(
            message("Jacobian not transposed"),
            message(
                "The Jacobian maps joint rates to tool velocity. Use the balance of power for "
                "forces."
            ),
            narrows=("transpose-for-inverse",),
        ),
        "inverse-for-transpose": MistakeKind(
            message("Inverse used for the transpose"),
            message("Forces do not map like velocities. Start from the balance of power."),
        ),
        "wrench-frame": MistakeKind(
            message("Wrench and Jacobian in different axes"),
            message("The wrench and the Jacobian must use the same axes."),
        ),
        "wrench-order": MistakeKind(
            message("Force and moment swapped"),
            message("The wrench's entries and the Jacobian's rows must be in the same order."),
        ),
        "moment-dropped": MistakeKind(
            message("Moment left out"),
            message("A wrench has a moment too, and the joints carry it."),
        ),
        "negated": MistakeKind(
            message("Opposite sign"),
            message("Check the sign convention that the exercise states."),
            narrows=("entry-sign",),
        ),
        "mass-misplaced": MistakeKind(
            message("A mass misplaced or left out"),
            message("Each link's weight acts at its centre of mass, on every joint before it."),
        ),
    },
    "Dynamics": {
        "inertia-missing": MistakeKind(
            message("Inertias left out"),
            message("A link also turns about its centre of mass, and resists that too."),
        ),
        "inertia-frame": MistakeKind(
            message("Inertia in the wrong axes"),
            message("An inertia and the angular velocity that it meets must use the same axes."),
        ),
        "parallel-axis": MistakeKind(
            message("Parallel-axis term counted twice"),
            message("The inertias are about the centres of mass, whose motion you count already."),
        ),
    },
    "Trajectories": {
        "time-scaling": MistakeKind(
            message("Duration misapplied"),
            message("Run the same motion in twice the time. How must each rate change?"),
        ),
        "boundary-missed": MistakeKind(
            message("A condition at an end not met"),
            message("Evaluate your motion and its rates at both ends, and compare."),
        ),
        "power-order": MistakeKind(
            message("Powers in the opposite order"),
            message("Check which coefficient goes with which power of t."),
        ),
        "profile-phase": MistakeKind(
            message("Phases that do not join"),
            message("Plot your position and velocity. Does either jump between two phases?"),
        ),
        "direction-lost": MistakeKind(
            message("Direction of the motion"),
            message("Try a motion, and then the way back. Does each begin at its start?"),
        ),
        "linear-blend": MistakeKind(
            message("Rotations blended as numbers"),
            message("Rotations do not add. Which single turn leads from the start to the end?"),
        ),
        "other-path": MistakeKind(
            message("Another path"),
            message("Check which path the exercise states for the origin."),
        ),
    },
    "Mobility": {
        "ground-not-counted": MistakeKind(
            message("Ground not counted"),
            message("The ground is a link too."),
        ),
        "body-freedom": MistakeKind(
            message("Planar and spatial confused"),
            message("How many freedoms has one free body in this mechanism's space?"),
        ),
        "joint-freedom": MistakeKind(
            message("Joint freedoms miscounted"),
            message("For each type of joint, count the independent motions that it allows."),
        ),
        "shared-pin": MistakeKind(
            message("Shared pin counted once"),
            message(
                "A joint connects exactly two links. How many joints does a pin through three make?"
            ),
        ),
        "grubler-trusted": MistakeKind(
            message("Grübler's count taken for the true mobility"),
            message("The formula assumes independent constraints. Are they, in this geometry?"),
        ),
    },
    "Any": {
        "term-missing": MistakeKind(
            message("A term left out"),
            message("Write out the whole equation, and find each of its terms in your code."),
        ),
        "term-extra": MistakeKind(
            message("A term too many"),
            message("Check which terms the exercise asks for."),
        ),
        "term-sign": MistakeKind(
            message("Sign of a term"),
            message("Check the sign of each term, and on which side of the equation it stands."),
        ),
        "term-factor": MistakeKind(
            message("Factor of a term"),
            message("Derive that term once more, and watch its constant factor."),
        ),
        "ignores-argument": MistakeKind(
            message("An argument is ignored"),
            message("Use the function's own parameters, not variables from outside it."),
        ),
        "special-case": MistakeKind(
            message("A special case"),
            message("Does your formula still hold there, or does that case need its own?"),
        ),
        "rounded": MistakeKind(
            message("Rounded"),
            message("Return full precision, as floats. Round only when you print."),
        ),
        "prints-not-returns": MistakeKind(
            message("Printed, not returned"),
            message("Printing shows a value; only `return` hands it to the caller."),
        ),
        "follows-from": MistakeKind(
            message("Follows from an earlier mistake"),
            message("Fix that exercise first, then check this one again."),
        ),
    },
}
MISTAKES = {name: kind for group in BY_GROUP.values() for name, kind in group.items()}
