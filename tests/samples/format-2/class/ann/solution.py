from math import cos, radians, sin

UPPER, FORE = 700, 400


def forward(q1, q2):
    a, b = radians(q1), radians(q1 + q2)
    elbow = (UPPER * cos(a), UPPER * sin(a))
    return elbow, (elbow[0] + FORE * cos(b), elbow[1] + FORE * sin(b))
