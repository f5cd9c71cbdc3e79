import numpy as np


def middle(X):
    return np.median(X, axis=0)
