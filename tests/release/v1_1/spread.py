import numpy as np
from middle import middle


class Spread:
    def __init__(self, order):
        self.order = order

    def fit(self, X):
        self.centre_ = middle(X)

    def decision_function(self, X):
        return np.linalg.norm(X - self.centre_, self.order, axis=1)
