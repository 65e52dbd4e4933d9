import argparse
import os
import subprocess
import sys

import msgspec
import pytest

from tests.server.running import ROOT, server_environment
from tragwerk.server import command
from tragwerk.server.incoming import accepted_format
from tragwerk.server.settings import usable_cores
from tragwerk.wire.limits import Limits


def settings(*flags, **environment):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    return command.read_settings(parser.parse_args(flags), environment)


def test_the_default_is_loopback_port_8000():
    assert (settings().host, settings().port) == ("127.0.0.1", 8000)


def test_a_flag_wins_over_its_variable_and_an_empty_variable_is_not_set():
    chosen = settings("--port", "1", TRAGWERK_PORT="2", TRAGWERK_API_KEYS="a, 12", TRAGWERK_DEADLINE="")
    assert (chosen.port, chosen.api_keys, chosen.deadline) == (1, ("a", "12"), settings().deadline)


def test_keys_may_stand_one_on_each_line_as_in_a_file():
    assert settings(TRAGWERK_API_KEYS="first\r\nsecond,\nthird\n").api_keys == ("first", "second", "third")


@pytest.mark.parametrize("name", [field.name for field in msgspec.structs.fields(Limits) if field.name != "deadline"])
def test_every_limit_has_a_flag_and_a_variable(name):
    assert settings(f"--limit-{name.replace('_', '-')}", "7").limits == Limits(**{name: 7})
    assert settings(**{f"TRAGWERK_LIMIT_{name.upper()}": "7"}).limits == Limits(**{name: 7})


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("TRAGWERK_PORT", "tcp://service:80"),
        ("TRAGWERK_DEADLINE", "nan"),
        ("TRAGWERK_LIMIT_NODES", "0"),
        ("TRAGWERK_API_KEYS", "secret,"),
        ("TRAGWERK_API_KEYS", " "),
        ("TRAGWERK_CORS_ORIGINS", "https://example.org/page"),
    ],
)
def test_a_bad_value_is_refused_by_name_and_not_repeated(variable, value):
    with pytest.raises(ValueError, match=variable) as caught:
        settings(**{variable: value})
    assert "secret" not in str(caught.value)


def test_the_operations_page_states_every_setting_with_its_default():
    page = (ROOT / "docs/operations.md").read_text(encoding="utf-8")
    for option in command.options():
        default = option.default
        shown = "none" if default == () else default if isinstance(default, str) else f"{default:,.0f}"
        assert f"| `{option.flag}` | {shown} |" in page.replace("| 8000 |", "| 8,000 |")


def test_building_the_parser_loads_neither_numpy_nor_litestar():
    script = (
        "import argparse, sys; from tragwerk.server import command; command.add_arguments(argparse.ArgumentParser());"
        "sys.exit(bool({'numpy', 'litestar'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], env=server_environment()).returncode == 0


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 8),
        ({"cpu.max": "max 100000\n"}, 8),
        ({"cpu.max": "250000 100000\n"}, 3),
        ({"cpu.max": "6400000 100000\n"}, 8),
        ({"cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 8),
    ],
)
def test_a_containers_cpu_quota_bounds_the_workers(tmp_path, monkeypatch, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert usable_cores(tmp_path) == cores


@pytest.mark.parametrize(
    ("accept", "format"),
    [
        ("", "json"),
        ("*/*", "json"),
        ("application/xml", "json"),
        ("application/json, text/plain, */*", "json"),
        ("application/json, text/html", "json"),
        ("text/html;q=0", "json"),
        ("text/html;q=0.5, */*", "json"),
        ("text/html;q=high", "json"),
        ("text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", "json"),
        ("text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8", "html"),
        ("Text/HTML; charset=utf-8", "html"),
        ("text/html, */*", "html"),
        ("image/svg+xml", "svg"),
        ("image/*", "svg"),
        ("application/json;q=0.5, image/svg+xml", "svg"),
    ],
)
def test_accept_chooses_the_format(accept, format):
    assert accepted_format(accept) == format
