"""kinegrade: grades robot kinematics exercises and names the mistakes."""
