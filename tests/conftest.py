import os
import signal

import pytest

from tests.server.running import running_server


def pytest_configure():
    """A run that was started in the background inherits Ctrl+C as ignored, and the tests send it."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return failed_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return failed_if_skipped_in_ci((yield))


def failed_if_skipped_in_ci(report):
    """CI installs all that the tests need, so a skip there would only hide a test."""
    if report.skipped and os.environ.get("CI") == "true":
        reason = getattr(report, "wasxfail", None) or report.longrepr
        report.outcome, report.longrepr = "failed", f"No test may skip, or be expected to fail, in CI: {reason}"
        vars(report).pop("wasxfail", None)
    return report


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A real server with default settings. For other settings, use `running_server`."""
    with running_server(tmp_path_factory.mktemp("server"), "--workers", "2") as running:
        yield running


@pytest.fixture(scope="session")
def server_url(server):
    return server.url
