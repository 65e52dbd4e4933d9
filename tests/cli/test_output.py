"""A command that fails leaves the earlier output whole, and text reaches pipes undamaged."""

import contextlib
import errno
import io
import os
import signal
import stat
import sys
from pathlib import Path

import pytest

from tragwerk.cli import main

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files and limits")
LOOKUP = ("profiles", "IPE", "-f", "json")


@pytest.fixture
def full_disk():
    """Within its block, no file of this process grows past so many bytes."""
    import resource

    @contextlib.contextmanager
    def limited(size):
        before = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)

    return limited


@posix
@pytest.mark.parametrize(
    ("command", "example", "file"),
    [
        ("run beams.analyze", "beams.analyze", "out.html"),
        ("run beams.analyze", "beams.analyze", "out.txt"),
        ("export", "frames.analyze", "out.ifc"),
        ("schedule", "schedule", "out.csv"),
        ("profiles IPE", "schedule", "out.json"),
        ("example --force frames.analyze", "schedule", "out.json"),
    ],
)
def test_a_full_disk_leaves_the_earlier_file_and_is_named(tragwerk, full_disk, command, example, file):
    request = tragwerk("example", example).out
    tragwerk(*command.split(), "-o", file, stdin=request)
    earlier = Path(file).read_bytes()
    with full_disk(200):
        done = tragwerk(*command.split(), "-o", file, stdin=request)
    assert (done.code, done.err.splitlines()[-1]) == (2, f"tragwerk: {file}: File too large")
    assert [(path.name, path.read_bytes()) for path in Path().iterdir()] == [(file, earlier)]


@posix
def test_a_batch_on_a_full_disk_keeps_the_earlier_file_and_its_own_lines(tragwerk, full_disk):
    jobs = '{"path": "/v1/sections/properties", "request": {"section": "IPE300"}}\n' * 20
    whole = tragwerk("batch", stdin=jobs).bytes
    Path("out.jsonl").write_text("old")
    with full_disk(len(whole) // 4 + 50):
        done = tragwerk("batch", "-o", "out.jsonl", stdin=jobs)
    assert "Stopped after 5 of 20 lines. They are kept in" in done.err
    assert (done.code, "out.jsonl: File too large" in done.err, Path("out.jsonl").read_text()) == (2, True, "old")
    assert tragwerk("batch", "-o", "out.jsonl", "--resume", stdin=jobs).code == 0
    assert Path("out.jsonl").read_bytes() == whole


@posix
def test_a_request_to_stop_while_writing_leaves_the_earlier_file(tragwerk, monkeypatch):
    Path("out.json").write_text("old")
    monkeypatch.setattr(os, "fsync", lambda descriptor: signal.raise_signal(signal.SIGTERM))
    assert tragwerk(*LOOKUP, "-o", "out.json").code == 143
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("out.json", "old")]
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


@posix
@pytest.mark.parametrize("command", [LOOKUP, ("batch",)])
@pytest.mark.parametrize("old", ["old", "old" * 50_000], ids=["short", "long"])
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_links_and_permissions_stay(tragwerk, command, old, link):
    Path("real").write_text(old)
    Path("real").chmod(0o640)
    link("real", "link")
    tragwerk(*command, "-o", "link", stdin="{}")
    assert Path("real").read_bytes() == tragwerk(*command, stdin="{}").bytes
    assert (Path("link").samefile("real"), stat.S_IMODE(Path("real").stat().st_mode)) == (True, 0o640)
    assert sorted(path.name for path in Path().iterdir()) == ["link", "real"]


@posix
def test_a_new_file_has_the_usual_permissions_however_long_its_name(tragwerk):
    Path("usual").touch()
    assert tragwerk(*LOOKUP, "-o", "ä" * 127).code == 0
    assert Path("ä" * 127).stat().st_mode == Path("usual").stat().st_mode


@posix
@pytest.mark.parametrize("command", [LOOKUP, ("batch",), ("example", "schedule")])
def test_an_open_descriptor_or_a_device_is_written_to_and_not_replaced(tragwerk, command):
    with Path("log").open("a+b", buffering=0) as log:
        log.write(b"before\n")
        Path("stdout").symlink_to(f"/dev/fd/{log.fileno()}")
        tragwerk(*command, "-o", "stdout", stdin="{}")
        log.seek(0)
        assert log.read() == b"before\n" + tragwerk(*command, stdin="{}").bytes
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    tragwerk(*command, "-o", "pipe", stdin="{}")
    assert os.read(reader, 1 << 16) == tragwerk(*command, stdin="{}").bytes
    os.close(reader)


def test_a_missing_folder_is_reported_under_the_name_that_was_given(tragwerk):
    for command in (LOOKUP, ("batch",)):
        assert "tragwerk: nowhere/out: No such file" in tragwerk(*command, "-o", "nowhere/out").err


def test_an_example_does_not_replace_a_file_of_the_users(tragwerk):
    Path("beams.csv").write_text("mine")
    done = tragwerk("example", "schedule", "-o", "beams.csv")
    assert (done.code, "beams.csv exists" in done.err, Path("beams.csv").read_text()) == (2, True, "mine")
    assert tragwerk("example", "schedule", "-o", "beams.csv", "--force").code == 0
    assert tragwerk("example", "schedule", "-o", "beams.csv").code == 0


def test_pipes_get_utf8_whatever_the_code_page(monkeypatch, tmp_path):
    (tmp_path / "in.csv").write_text("mark,span,load\nŁuk-1,4,-\n", encoding="utf-8")
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True))
    main(["profile", "IPE300", "-f", "table"])
    main(["schedule", str(tmp_path / "in.csv"), "-f", "table"])
    assert "mm⁴" in sys.stdout.buffer.getvalue().decode()
    assert all("Łuk-1" in stream.buffer.getvalue().decode() for stream in (sys.stdout, sys.stderr))


@pytest.mark.parametrize("format", ["table", "json"])
@pytest.mark.parametrize(
    ("number", "code", "message"),
    [(errno.EPIPE, 141, ""), (errno.EINVAL, 141, ""), (errno.ENOSPC, 2, "tragwerk: standard output: failed\n")],
)
def test_a_closed_pipe_is_no_bad_input_on_any_platform(monkeypatch, capsys, format, number, code, message):
    class Failing(io.BytesIO):
        def write(self, data):
            raise OSError(number, "failed")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", io.TextIOWrapper(Failing(), write_through=True))
        assert main(["profile", "IPE300", "-f", format]) == code
    assert capsys.readouterr().err == message
