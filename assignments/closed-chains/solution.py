def counted(links, joints, freedoms, m):
    return links, joints, freedoms, m * (links - 1 - joints) + freedoms


def six_bar():
    # The pin through three links is two joints.
    return counted(links=6, joints=7, freedoms=7, m=3)


def parallel_robot():
    return (*counted(links=8, joints=9, freedoms=9, m=3), 3)


def parallel_cranks():
    # The middle crank holds a point that moves on its circle anyway.
    return (*counted(links=5, joints=6, freedoms=6, m=3), 1)


def scara():
    return counted(links=5, joints=4, freedoms=4, m=6)


def platform():
    return (*counted(links=14, joints=18, freedoms=6 * (2 + 1 + 3), m=6), 6)
