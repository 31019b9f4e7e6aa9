"""Methods that restore pictures and maps, each written from its paper. Pictures are rows x columns x channels."""

from collections.abc import Iterator

import numpy as np
from kinds import Floats, Mask
from scipy import ndimage
from skimage.restoration import inpaint_biharmonic

#: DINEOF's ranks, each started from the one before, and the most rounds at each.
RANKS, ROUNDS = (1, 2, 3, 5, 8, 12, 17, 24), 25


def median(picture: Floats) -> Floats:
    return ndimage.median_filter(picture, (3, 3, 1))


def adaptive_median(picture: Floats, widest: int = 9) -> Floats:
    """Hwang and Haddad 1995: a window grows until its median is no extreme, and then replaces a cell that is one."""
    restored, is_open = picture.copy(), np.ones(picture.shape, bool)
    for side in range(3, widest + 1, 2):
        filters = (ndimage.minimum_filter, ndimage.median_filter, ndimage.maximum_filter)
        low, middle, high = (each(picture, (side, side, 1)) for each in filters)
        is_decided = is_open & ((low < middle) & (middle < high) | (side == widest))
        restored = np.where(is_decided & ((picture == low) | (picture == high)), middle, restored)
        is_open &= ~is_decided
    return restored


def shrink_tubal(tensor: Floats, amount: float) -> Floats:
    """Lowers the singular values of the t-SVD."""
    left, values, right = np.linalg.svd(np.fft.rfft(tensor).transpose(2, 0, 1), full_matrices=False)
    slices = left * np.maximum(values - amount, 0)[:, None] @ right
    return np.fft.irfft(slices.transpose(1, 2, 0), tensor.shape[2])


def tensor_robust_pca(picture: Floats) -> Floats:
    """Lu, Feng, Chen, Liu, Lin and Yan 2020, by ADMM, with the paper's weight of the sparse part."""
    weight = (max(picture.shape[:2]) * picture.shape[2]) ** -0.5
    sparse, multiplier, penalty = np.zeros_like(picture), np.zeros_like(picture), 1e-3
    while True:
        low = shrink_tubal(picture - sparse - multiplier / penalty, 1 / penalty)
        rest = picture - low - multiplier / penalty
        sparse = np.sign(rest) * np.maximum(np.abs(rest) - weight / penalty, 0)
        gap = low + sparse - picture
        if np.linalg.norm(gap) < 1e-4 * np.linalg.norm(picture):
            return low
        multiplier += penalty * gap
        penalty *= 1.2


def dineof(maps: Floats) -> Iterator[Floats]:
    """Beckers and Rixen 2003: holes take the values of a truncated SVD, again and again. Yields each rank's model."""
    table = maps.reshape(len(maps), -1)
    is_hole = np.isnan(table)
    means = np.nansum(table, 0) / np.maximum((~is_hole).sum(0), 1)
    anomalies = np.where(is_hole, 0, table - means)
    for rank in RANKS:
        for _ in range(ROUNDS):
            modes = np.linalg.eigh(anomalies @ anomalies.T)[1][:, -rank:]
            model = modes @ (modes.T @ anomalies)
            anomalies = np.where(is_hole, model, anomalies)
        yield (model + means).reshape(maps.shape)


def with_inpainted_residuals(maps: Floats, model: Floats) -> Floats:
    """Adds what the model misses round each hole, continued into it as a thin plate."""
    return model + np.stack([inpaint_biharmonic(np.nan_to_num(rest), np.isnan(rest)) for rest in maps - model])


def mixture_of_gaussians(frames: Floats) -> Mask:
    """OpenCV's MOG2 (Zivkovic 2004), on its second pass. Shadows are background, and specks are removed."""
    import cv2

    subtractor = cv2.createBackgroundSubtractorMOG2()
    for frame in frames:
        subtractor.apply(frame)
    return np.stack([cv2.medianBlur(subtractor.apply(frame), 3) == 255 for frame in frames])
