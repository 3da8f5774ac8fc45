"""Times statsmodels' Markov switching on the returns from standard input, and prints JSON.

Usage: peer.py WINDOW SHIFT, where the refit is of the last WINDOW returns, from the fit of SHIFT returns before.
"""

import json
import statistics
import sys
import timeit
from collections.abc import Callable

from statsmodels.tsa.regime_switching.markov_regression import MarkovRegression


def model_of(returns: list[float]) -> MarkovRegression:
    """Two regimes that differ only in their variance."""
    mean = statistics.fmean(returns)
    centred_percents = [100 * (value - mean) for value in returns]
    return MarkovRegression(centred_percents, k_regimes=2, trend="n", switching_variance=True)


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    return statistics.median(timeit.repeat(work, number=1, repeat=repeats))


def main() -> None:
    window = int(sys.argv[1])
    shift = int(sys.argv[2])
    returns = [float(line) for line in sys.stdin]

    whole = model_of(returns)
    latest = model_of(returns[-window:])
    earlier = model_of(returns[-window - shift : -shift])
    fitted = whole.fit().params
    previous = earlier.fit().params

    times = {
        "step": median_seconds(lambda: whole.loglike(fitted), repeats=31) / len(returns),
        "fit": median_seconds(whole.fit, repeats=3),
        "refit": median_seconds(lambda: latest.fit(start_params=previous), repeats=7),
    }
    print(json.dumps(times))


if __name__ == "__main__":
    main()
