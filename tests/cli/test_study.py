"""Batches with `meta`, `pick` and CSV, and runs that are stopped and resumed."""

import csv
import io
import json
import math
import os
import random
import signal
import subprocess
import sys
import tracemalloc
from pathlib import Path

import psutil
import pytest

from tests.server.running import server_environment, wait_until
from tragwerk.cli.batch import formats, workers

CHECK = {"code": "allowable-stress", "section": "NP-I20", "material": "flusseisen", "unbraced_length": 0}
AREA = ("--column", "area=/A")


def circle(d, **line):
    request = {"section": {"type": "circle", "d": d}}
    return json.dumps({**line, "path": "/v1/sections/properties", "request": request}) + "\n"


def check(moment, **line):
    return json.dumps({**line, "path": "/v1/sections/check", "request": {**CHECK, "forces": {"My": moment}}}) + "\n"


def rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def test_a_table_has_id_status_meta_columns_and_message(tragwerk):
    jobs = circle(20, id="a", meta={"d": 20}) + circle(-1, meta={"d": -1, "tags": ["x"]}, pick={"h": "/h"}) + "{"
    assert tragwerk("batch", "-o", "out.csv", *AREA, stdin=jobs).code == 2
    header, good, refused, broken = rows(Path("out.csv").read_bytes())
    assert header == ["id", "status", "d", "tags", "area", "h", "message"]
    assert (good[:4], float(good[4]), good[5:]) == (["a", "200", "20", ""], pytest.approx(100 * math.pi), ["", ""])
    assert (refused[:6], refused[6].startswith("/section/d: ")) == (["2", "422", "-1", '["x"]', "", ""], True)
    assert broken[:2] == ["3", "400"]


def test_text_in_a_table_never_becomes_a_formula_or_hides_another_column(tragwerk):
    meta = {"=key": "@SUM(A1)", "id": "-2+3", "area": -1e-5, "note": 'Träger\r\n"1"'}
    done = tragwerk("batch", "-f", "csv", *AREA, stdin=circle(20, id="=1+1", meta=meta))
    header, row = rows(done.bytes)
    assert header == ["id", "status", "'=key", "meta.id", "meta.area", "note", "area", "message"]
    assert (row[:4], float(row[4]), row[5]) == (["'=1+1", "200", "'@SUM(A1)", "'-2+3"], -1e-5, meta["note"])
    assert done.bytes.startswith("\ufeff".encode())


@pytest.mark.parametrize(
    ("column", "message"),
    [("u=utilization", "no JSON Pointer"), ("u=/utilisation", "Did you mean 'utilization'"), ("u=/passes/0", "no '0'")],
)
def test_a_pointer_that_no_answer_can_have_is_refused_before_the_run(tragwerk, column, message):
    done = tragwerk("batch", "-o", "out.csv", "--column", column, stdin=check(10))
    assert (done.code, message in done.err, list(Path().iterdir())) == (2, True, [])


def test_a_pointer_that_one_answer_lacks_is_named_in_its_row(tragwerk):
    done = tragwerk("batch", "-f", "csv", "--column", "u=/checks/bending/utilization", stdin=check(10) + circle(20))
    _, found, lacking = rows(done.bytes)
    assert (found[1], lacking[1], done.code) == ("200", "422", 2)
    assert "'/checks/bending/utilization' leads nowhere" in lacking[-1]


def test_a_failed_check_counts_whatever_is_picked(tragwerk):
    assert tragwerk("batch", stdin=check(100, pick={"passes": "/version"})).code == 1


def test_warnings_that_are_not_picked_are_mentioned(tragwerk):
    request = json.loads(tragwerk("example", "sections.select").out)
    request.pop("deflection_limit", None)
    job = json.dumps({"path": "/v1/sections/select", "request": request})
    assert "had warnings" in tragwerk("batch", "--column", "p=/selected/profile", stdin=job).err
    assert "had warnings" not in tragwerk("batch", "--column", "w=/warnings", stdin=job).err


STUDY = "".join(check(m, id=f"m\n{m}", meta={"m": m, "text": 'ä,"\n'}) for m in (10, 100, 5, 7)) + "\n" + check(1)
OUTPUTS = [("out.jsonl",), ("out.csv", "--column", "u=/utilization")]


def stop_at(monkeypatch, tragwerk, number, *arguments):
    """Runs the study up to Ctrl+C in the line of this number."""
    answer = formats.OutputFormat.answer
    with monkeypatch.context() as patch:
        patch.setattr(
            formats.OutputFormat,
            "answer",
            lambda self, line: signal.raise_signal(signal.SIGINT) if line[0] == number else answer(self, line),
        )
        return tragwerk("batch", "-o", *arguments, stdin=STUDY)


@pytest.mark.parametrize("output", OUTPUTS, ids=lambda output: output[0])
def test_a_run_that_is_cut_at_any_byte_resumes_to_the_same_file_and_exit_code(tragwerk, monkeypatch, output):
    file, partial, journal = (Path(name.format(output[0])) for name in ("{}", "{}.partial", ".{}.journal"))
    assert tragwerk("batch", "-o", *output, "--resume", stdin=STUDY).code == 1
    whole = file.read_bytes()
    file.write_bytes(b"old")
    stopped = stop_at(monkeypatch, tragwerk, 6, *output)
    assert (stopped.code, file.read_bytes()) == (130, b"old")
    assert f"Stopped after 4 of 5 lines. They are kept in {partial.resolve()}" in stopped.err
    lines, entries = partial.read_bytes(), journal.read_bytes()
    for size in [0, 1, len(lines) - 1, len(lines), *random.Random(1).sample(range(len(lines)), 25)]:
        partial.write_bytes(lines[:size])
        journal.write_bytes(entries)
        assert tragwerk("batch", "-o", *output, "--resume", stdin=STUDY).code == 1
        assert [(path, path.read_bytes()) for path in Path().iterdir()] == [(file, whole)]
        file.write_bytes(whole[:size])
        tragwerk("batch", "-o", *output, "--resume", stdin=STUDY)
        assert [(path, path.read_bytes()) for path in Path().iterdir()] == [(file, whole)]


@pytest.mark.parametrize("output", OUTPUTS, ids=lambda output: output[0])
def test_kept_lines_are_not_calculated_again(tragwerk, monkeypatch, output):
    stop_at(monkeypatch, tragwerk, 3, *output)
    done = stop_at(monkeypatch, tragwerk, 1, *output, "--resume")
    assert ("Kept 2 lines" in done.err, done.code) == (True, 1)


@pytest.mark.parametrize("output", OUTPUTS, ids=lambda output: output[0])
@pytest.mark.parametrize(
    ("jobs", "options"),
    [
        (STUDY.replace('"m\\n100"', '"other"'), []),
        (STUDY.replace('"My": 100', '"My": 1'), []),
        (STUDY.partition("\n")[0], []),
        (STUDY, ["--column", "p=/passes"]),
    ],
    ids=["id", "request", "shorter", "columns"],
)
def test_the_lines_of_another_study_are_refused_and_left_alone(tragwerk, monkeypatch, output, jobs, options):
    stop_at(monkeypatch, tragwerk, 4, *output)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    done = tragwerk("batch", "-o", *output, *options, "--resume", stdin=jobs)
    assert (done.code, "cannot be resumed" in done.err) == (2, True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_run_without_resume_sets_the_stopped_ones_lines_aside(tragwerk, monkeypatch):
    stop_at(monkeypatch, tragwerk, 4, "out.jsonl")
    assert "out.jsonl.partial.old" in stop_at(monkeypatch, tragwerk, 2, "out.jsonl").err
    assert Path("out.jsonl.partial.old").read_bytes().count(b"\n") == 3


def test_resume_needs_a_file(tragwerk):
    assert "--resume needs" in tragwerk("batch", "--resume", stdin=STUDY).err


def test_memory_does_not_grow_with_the_lines_that_are_kept(tragwerk):
    def peak(count):
        Path("jobs").write_text("".join(circle(20, meta={"n": n}) for n in range(count)))
        Path("out.csv").write_bytes(
            b"id,status,n,area,message\r\n" + b"".join(b"%d,200,%d,1,\r\n" % (n + 1, n) for n in range(count - 1))
        )
        tracemalloc.start()
        try:
            assert tragwerk("batch", "jobs", "-o", "out.csv", *AREA, "--resume").code == 0
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(2)
    assert peak(4_000) < peak(1_500) + 2_500 * 30


class Deadly(formats.OutputFormat):
    """Kills its process at line 2 always, and at line 1 once."""

    def answer(self, line):
        if line[0] == 2 or (line[0] == 1 and not Path("killed").exists()):
            Path("killed").touch()
            os._exit(1)
        return super().answer(line)


def test_a_killed_worker_costs_only_the_line_that_kills_it_again(tragwerk):
    lines = [(number, circle(20, meta=number).encode()) for number in range(1, 8)]
    answers = [json.loads(record.content) for _, record in workers.answer_lines(iter(lines), Deadly({}), 48, 2)]
    assert [(a["meta"], a["status"]) for a in answers] == [(n, 500 if n == 2 else 200) for n in range(1, 8)]


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_study_that_is_killed_leaves_no_worker_and_resumes_to_the_same_file(tragwerk):
    Path("jobs").write_text("".join(circle(10 + n / 100, meta={"n": n}) for n in range(3_000)))
    arguments, partial = ("batch", "jobs", "-o", "out.csv", *AREA), Path("out.csv.partial")
    with subprocess.Popen(
        [sys.executable, "-m", "tragwerk", *arguments, "--workers=2"], env=server_environment()
    ) as run:
        wait_until(lambda: partial.exists() and partial.stat().st_size > 1_000)
        run.send_signal(signal.SIGSTOP)
        children = psutil.Process(run.pid).children()
        second = tragwerk(*arguments, "--resume")
        run.kill()
    assert "Another batch is writing out.csv" in second.err
    wait_until(lambda: not any(c.is_running() and c.status() != psutil.STATUS_ZOMBIE for c in children))
    assert tragwerk(*arguments, "--resume", "--workers=1").code == 0
    assert Path("out.csv").read_bytes() == tragwerk("batch", "jobs", "-f", "csv", *AREA, "--workers=1").bytes
