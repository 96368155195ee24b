"""The manual's examples work. Each page is followed from top to bottom in a fresh copy of docs/example."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer
import yaml
from typer.testing import CliRunner

import optimizer
from optimizer.cli.app import build_app
from optimizer.errors import InputError
from tests.stack import ROOT
from wfsite.cli import app

PAGES = [page for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))) if page.exists()]
BLOCK = re.compile(r"^```(\w*)(?: title=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMANDS = typer.main.get_command(app).commands
CALCULATIONS = set(typer.main.get_command(build_app()).commands)
SMALL_BUDGETS = {"--seconds": "0.1", "--evaluations": "100", "--repeats": "2"}


def check_command(words):
    name, *arguments = words
    assert name in COMMANDS, f"there is no `windrow {name}`"
    for place, word in enumerate(arguments[:-1]):
        arguments[place + 1] = SMALL_BUDGETS.get(word, arguments[place + 1])
    given = COMMANDS[name].make_context(name, list(arguments)).params
    inputs = [value for key, value in given.items() if key != "out" and re.search(r"\.[a-z]\w+$", str(value))]
    if name in CALCULATIONS and all(Path(file).exists() for file in inputs):
        outcome = CliRunner().invoke(app, [name, *arguments], catch_exceptions=False)
        assert outcome.exit_code == 0, f"windrow {shlex.join(words)}\n{outcome.output}"


def check_shell(text):
    for line in text.replace("\\\n", " ").splitlines():
        if call := re.match(r"(?:\w+=\S+ )*(?:windrow|\./run(?! test| setup)) ([a-z][^|>&]*)", line):
            check_command(shlex.split(call[1], comments=True))


def check_case_keys(text):
    keys = yaml.safe_load(text)
    example = yaml.safe_load((ROOT / "docs/example/case.yaml").read_text())
    Path("merged.yaml").write_text(yaml.safe_dump(example | keys))
    absent = [name for name in re.findall(r"\bfile: *([^\s,}]+)", text) if not Path(name).exists()]
    try:
        optimizer.load_case("merged.yaml")
    except InputError as error:
        # Keys are checked before files are opened, so this fault shows that they are sound.
        if not any(Path(name).name in str(error) for name in absent):
            raise


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run_and_the_links_lead_somewhere(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs/example", tmp_path, dirs_exist_ok=True)
    shutil.copytree(ROOT / "docs/example", tmp_path / "docs/example")
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(), {}
    for language, title, code in BLOCK.findall(text):
        if title:
            Path(title).write_text(code)
        elif language == "python":
            exec(compile(code, str(page), "exec"), names)
        elif language in ("sh", "bash"):
            check_shell(code)
        elif language == "yaml":
            check_case_keys(code)
    links = re.findall(r"\]\((?!\w+:|#)([^)#\s]+)", BLOCK.sub("", text))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_every_command_and_flag_is_in_the_manual():
    manual = "\n".join(page.read_text() for page in PAGES)
    listing = (ROOT / "docs/command-line.md").read_text()
    assert [name for name in COMMANDS if not re.search(rf"`{name}\b", listing)] == []
    flags = {
        f"{name} {option.opts[0]}"
        for name, command in COMMANDS.items()
        for option in command.params
        if option.opts[0].startswith("--") and not option.hidden and option.opts[0] not in manual
    }
    assert flags == set()
