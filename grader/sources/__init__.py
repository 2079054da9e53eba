"""Sources of answers: each kind of submission behind the one interface that the judge knows."""
