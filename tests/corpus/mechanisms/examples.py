# ruff: noqa: F811
FREEDOMS = {"fixed": 0, "R": 1, "P": 1, "H": 1, "C": 2, "U": 2, "S": 3}


def four_bar():
    return 4, 4, 4, 1


def six_bar():
    return 6, 7, 7, 1


def rssr():
    return 4, 4, 8, 2


def parallelogram():
    return 5, 6, 6, 0, 1


def count_links(joints):
    return len({link for _, links in joints for link in links})


def grubler(joints, m):
    lost = sum((len(links) - 1) * (m - FREEDOMS[kind]) for kind, links in joints)
    return m * (count_links(joints) - 1) - lost


# %% four_bar: ground-not-counted
def four_bar():
    L, N, f = 3, 4, 4
    return L, N, f, 3 * (L - 1 - N) + f


# %% four_bar: body-freedom
def four_bar():
    L, N, f = 4, 4, 4
    return L, N, f, 6 * (L - 1 - N) + f


# %% four_bar: prints-not-returns
def four_bar():
    print(4, 4, 4, 1)


# %% six_bar: shared-pin
def six_bar():
    links, joints = 6, 6
    return links, joints, joints, 3 * (links - 1) - 2 * joints


# %% six_bar: shared-pin, ground-not-counted
def six_bar():
    links, joints = 5, 6
    return [links, joints, joints, 3 * (links - 1) - 2 * joints]


# %% six_bar: joint-freedom
def six_bar():
    f = 6 * 1 + 2  # six pins and a slider
    return 6, 7, f, 3 * (6 - 1 - 7) + f


# %% rssr: body-freedom
def rssr():
    return {"links": 4, "joints": 4, "freedoms": 8, "mobility": 3 * (4 - 1 - 4) + 8}


# %% rssr: joint-freedom
def rssr():
    f = 1 + 2 + 2 + 1
    return 4, 4, f, 6 * (4 - 1 - 4) + f


# %% rssr: joint-freedom, ground-not-counted
def rssr():
    return 3, 4, 4, 6 * (3 - 1 - 4) + 4


# %% parallelogram: grubler-trusted
def parallelogram():
    dof = 3 * (5 - 1 - 6) + 6
    return 5, 6, 6, dof, dof


# %% grubler: ground-not-counted
def count_links(joints):
    return max(max(links) for _, links in joints)


# %% grubler: body-freedom
# also ignores-argument: m is never read
def grubler(joints, m):
    lost = sum((len(links) - 1) * (3 - FREEDOMS[kind]) for kind, links in joints)
    return 3 * (count_links(joints) - 1) - lost


# %% grubler: joint-freedom
FREEDOMS = {"fixed": 0, "R": 1, "P": 1, "H": 2, "C": 2, "U": 2, "S": 3}


# %% grubler: shared-pin
def grubler(joints, m):
    return m * (count_links(joints) - 1 - len(joints)) + sum(FREEDOMS[j[0]] for j in joints)


# %% grubler: shared-pin, joint-freedom
def grubler(joints, m):
    return m * (count_links(joints) - 1) - (m - 1) * len(joints)


# %% grubler: shared-pin, ground-not-counted
def grubler(joints, m):
    L = max(max(j[1]) for j in joints)
    return m * (L - 1 - len(joints)) + sum(FREEDOMS[j[0]] for j in joints)


# %% four_bar: none
def four_bar():
    return 4, 4, 4, 4 * 3 - 4 - 1


# %% six_bar: none
def six_bar():
    return 9, 11, 11, 2


# %% grubler: none
def grubler(joints, m):
    return m * len(joints) - count_links(joints)


# %% grubler: none
# also ignores-argument: m is never read
def grubler(joints, m):
    return sum(FREEDOMS[kind] * len(links) for kind, links in joints)


# %% rssr: right
def rssr():
    return {"mobility": 2.0, "links": 4, "joints": 4, "freedoms": 8}


# %% grubler: right
def grubler(joints, m):
    pairs = [kind for kind, links in joints for _ in links[1:]]
    return float(m * (count_links(joints) - 1 - len(pairs)) + sum(map(FREEDOMS.get, pairs)))
