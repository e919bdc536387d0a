from release import ROOT, conda
from release.platforms import PLATFORMS

from install.environments import run


def test_actionlint_accepts_the_workflows():
    home = conda.environment("actionlint", PLATFORMS["linux-x86_64"], "actionlint")
    run(home / "bin/actionlint", *ROOT.glob(".github/workflows/*.yml"))
