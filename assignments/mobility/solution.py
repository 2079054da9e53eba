from collections import Counter

FREEDOMS = {"fixed": 0, "R": 1, "P": 1, "H": 1, "C": 2, "U": 2, "S": 3}


def joint_freedoms(kind, m):
    return FREEDOMS[kind], m - FREEDOMS[kind]


def counted(links, joints, freedoms, m=3):
    return links, joints, freedoms, m * (links - 1 - joints) + freedoms


def open_chain():
    return counted(links=5, joints=4, freedoms=4)


def welded_chain():
    return counted(links=6, joints=5, freedoms=4)


def tree():
    return counted(links=6, joints=5, freedoms=5)


def four_bar():
    return counted(links=4, joints=4, freedoms=4)


def bolted_four_bar():
    return counted(links=5, joints=5, freedoms=4)


def pairs(joints):
    """A pin through k links is k - 1 joints."""
    return [(kind, links[0], other) for kind, links in joints for other in links[1:]]


def topology(joints):
    degrees = Counter(link for _, *links in pairs(joints) for link in links)
    if len(pairs(joints)) >= len(degrees):
        return "closed"
    return "tree" if max(degrees.values()) > 2 else "open"


def grubler(joints, m):
    links = {link for _, meeting in joints for link in meeting}
    freedoms = [FREEDOMS[kind] for kind, _, _ in pairs(joints)]
    return counted(len(links), len(freedoms), sum(freedoms), m)[-1]
