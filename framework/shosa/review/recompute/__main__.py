"""The process that recomputes. Its working folder is the scratch folder."""

import faulthandler
import json
import sys
from pathlib import Path

from shosa.report.limits import Limits
from shosa.review.recompute.confine import Confinement
from shosa.review.recompute.examine import examine
from shosa.review.recompute.supervise import OUTCOME, REPORT, REQUEST, RESULT

_GRACE_SECONDS = 10
_LONGEST_TIMER = 1e6


def main() -> None:
    """Examine the report in the working folder, and leave the outcome there."""
    request = json.loads(Path(REQUEST).read_bytes())
    limits = Limits(**request["limits"])
    if limits.seconds < _LONGEST_TIMER:
        # Ends this process even if its supervisor is gone.
        faulthandler.dump_traceback_later(limits.seconds + _GRACE_SECONDS, exit=True)
    confinement = Confinement(Path.cwd())
    sys.addaudithook(confinement.audit)
    outcome = examine(Path(REPORT).read_bytes(), limits, confinement=confinement, **request["options"])
    if outcome.result:
        Path(RESULT).write_text(outcome.result.to_json(), encoding="utf-8")
    Path(OUTCOME).write_text(outcome.model_dump_json(), encoding="utf-8")


if __name__ == "__main__":
    main()
