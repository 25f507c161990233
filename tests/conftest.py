import json

import pytest
from hypothesis import settings

from skyview.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_settings(tmp_path, monkeypatch):
    monkeypatch.setenv("SKYVIEW_CONFIG_DIR", str(tmp_path / "config"))
    return tmp_path / "config" / "settings.json"


@pytest.fixture
def cli(capsys):
    """Runs a subcommand and returns its JSON rows."""

    def run(*words):
        status = main([*words, "--format", "json"])
        out, err = capsys.readouterr()
        assert status == 0, err
        return json.loads(out)

    return run


@pytest.fixture
def refused(capsys):
    """Runs a subcommand that must fail cleanly, and returns its message."""

    def run(*words):
        status = main(list(words))
        out, err = capsys.readouterr()
        assert (status, out) == (2, "")
        return err

    return run
