from itertools import product

import numpy as np
import pytest
from scipy.spatial import ConvexHull, HalfspaceIntersection

from reference import ModelError
from reference import manipulability as m
from tests.reference.arms import close


def test_ellipsoids_against_the_eigenvalues():
    jacobians = np.random.default_rng(0).normal(size=(10, 3, 5))
    gram = jacobians @ jacobians.transpose(0, 2, 1)
    for ellipsoid, matrix in (
        (m.velocity_ellipsoid, gram),
        (m.force_ellipsoid, np.linalg.inv(gram)),
    ):
        axes = ellipsoid(jacobians)
        close(axes @ axes.transpose(0, 2, 1), matrix)
        close((axes**2).sum(axis=1), np.linalg.eigvalsh(matrix)[:, ::-1])
    close(m.isotropy_ratio(jacobians), np.linalg.cond(gram), 1e-9)
    close(m.volume_measure(jacobians), np.sqrt(np.linalg.det(gram)))


def test_a_lost_direction():
    tall = [[2.0], [0.0]]
    assert (m.volume_measure(tall), m.isotropy_ratio(tall)) == (0, np.inf)
    assert np.abs(m.force_ellipsoid(tall)).tolist() == [[0, 0.5], [np.inf, 0]]
    close(m.velocity_polygon([[1, -2], [1, -2]], 1), [[-3, -3], [3, 3]])
    close(m.velocity_polygon(np.zeros((2, 2)), 1), [[0, 0]])
    with pytest.raises(ModelError, match="unbounded"):
        m.force_polygon([[1, 2], [1, 2]], 1)
    with pytest.raises(ModelError, match="positive"):
        m.velocity_polygon(np.eye(2), [1, -1])


@pytest.mark.parametrize("seed", range(12))
def test_polygons_against_qhull(seed):
    rng = np.random.default_rng(seed)
    count = 2 + seed % 4
    jacobian, limits = rng.normal(size=(2, count)), rng.uniform(0.5, 2, count)
    if seed >= 8:  # Parallel, repeated and zero columns add no corner.
        jacobian = np.hstack([jacobian, jacobian[:, :1] * [-2, 1, 0]])
        limits = np.append(limits, [1, limits[0], 1])
    signs = np.array(list(product([-1, 1], repeat=len(limits))))
    planes = np.column_stack([np.vstack([jacobian.T, -jacobian.T]), -np.tile(limits, 2)])
    for corners, points in [
        (m.velocity_polygon(jacobian, limits), signs * limits @ jacobian.T),
        (
            m.force_polygon(jacobian, limits),
            HalfspaceIntersection(planes, np.zeros(2)).intersections,
        ),
    ]:
        expected = points[ConvexHull(points).vertices]
        start = np.argmin(np.linalg.norm(expected - corners[0], axis=1))
        close(corners, np.roll(expected, -start, axis=0), 1e-9)
