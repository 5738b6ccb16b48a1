"""Temperature scaling: one number that makes confidences match how often the answers are right."""

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import log_softmax


def fit_temperature(logits: np.ndarray, classes: np.ndarray) -> float:
    # Platt's correction: a validation set with no error must not drive the confidence to certainty.
    doubt = 1 / (len(classes) + 2)

    def loss(log_temperature: float) -> float:
        scores = log_softmax(logits / np.exp(log_temperature), axis=1)
        return -float((1 - doubt) * scores[np.arange(len(classes)), classes].mean() + doubt * scores.mean())

    return float(np.exp(minimize_scalar(loss, bounds=(-4, 3), method="bounded").x))
