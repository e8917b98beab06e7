"""Whether a received PDF shows the same as a fresh rendering, although other libraries drew it.

Both are read down to the letters and paint that reach the paper. Whatever is not understood counts as unlike.
"""

from shosa.review.recompute.likeness.compare import Likeness, compare_likeness

__all__ = ["Likeness", "compare_likeness"]
