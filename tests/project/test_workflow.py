"""The workflow that publishes the book."""

import re

import yaml
from support import ROOT

WORKFLOW = yaml.safe_load((ROOT / ".github/workflows/pages.yml").read_text("utf-8"))
JOBS = WORKFLOW["jobs"]
SCRIPT = (ROOT / ".ci/run").read_text("utf-8")


def commands(job):
    """Those of the project, from the job's steps and its matrix."""
    rows = job.get("strategy", {}).get("matrix", {}).get("include", [])
    lines = [step.get("run", "") for step in job["steps"]] + [row["command"] for row in rows]
    parts = {part for line in lines for part in line.split(" && ")}
    return {part for part in parts if part and not part.startswith(("sudo apt-get", "${{"))}


def test_publishing_waits_only_for_the_job_that_tests_and_builds_the_book():
    assert JOBS["deploy"]["needs"] == "book"
    assert "strategy" not in JOBS["book"] and "needs" not in JOBS["book"]
    assert commands(JOBS["book"]) == {"make test-no-layout", "make book"}


def test_a_job_that_only_reports_runs_the_tests_of_layout_too():
    assert "make test" in commands(JOBS["elsewhere"])


def test_ci_runs_each_command_of_the_workflow_with_the_same_options():
    for command in set().union(*map(commands, JOBS.values())):
        ending = re.escape(command.removeprefix("python ")) + "$"  # the script names its Python
        assert re.search(f"^[^#\n]*{ending}", SCRIPT, re.MULTILINE), command


def test_no_job_can_hang_and_the_image_that_publishes_is_pinned():
    assert all(job["timeout-minutes"] <= 60 for job in JOBS.values())
    for name in ("book", "deploy"):
        assert re.fullmatch(r"ubuntu-\d\d\.04", JOBS[name]["runs-on"])


def test_ci_installs_what_the_workflow_does():
    listed = re.search(r"packages=\((.*)\)", SCRIPT)[1]
    assert set(WORKFLOW["env"]["PACKAGES"].split()) <= set(listed.split())
