"""The real pre-commit installs this checkout, and runs its hooks."""

import json
import os
import subprocess
import sys

from tests.command import ROOT


def test_the_hooks_format_and_check(tmp_path):
    project = tmp_path / "project"
    project.mkdir()
    revision = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT, text=True).strip()
    hooks = [{"id": "lanthorn-fmt", "args": ["--width", "60"]}, {"id": "lanthorn-check"}]
    config = {"repos": [{"repo": str(ROOT), "rev": revision, "hooks": hooks}]}
    (project / ".pre-commit-config.yaml").write_text(json.dumps(config))
    (project / "notes.txt").write_text("not a program")
    program = project / "-a b.lanthorn"
    subprocess.run(["git", "init", "--quiet"], cwd=project, check=True)

    def run():
        subprocess.run(["git", "add", "."], cwd=project, check=True)
        env = os.environ | {"PRE_COMMIT_HOME": str(tmp_path / "cache")}
        command = [sys.executable, "-m", "pre_commit", "run"]
        return subprocess.run(command, cwd=project, env=env, capture_output=True, text=True)

    program.write_text("add( 1,two)")
    refused = run()
    assert refused.returncode == 1 and "Not in scope: two" in refused.stdout, refused.stdout
    assert program.read_text() == "add(1, two)\n"
    program.write_text("add(1, 2)\n")
    assert run().stdout.count("Passed") == 2
