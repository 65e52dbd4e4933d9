"""The pages `/` and `/docs`, and reports in print, in a real browser."""

import contextlib
import http.server
import json
import os
import re
import shutil
import subprocess
import sys
import threading

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.packages.floors import PACKAGE, SELECT, beam, item, line, reaction
from tests.server.running import ROOT, running_server
from tragwerk.calculations import CALCULATIONS
from tragwerk.server import jobs

KEY = "a-key-for-the-browser-test"
PREFIX = "/tools/statics"
BEAM = """{
  "beam": {"length": 6, "supports": [{"at": 0}, {"at": 6}],
           "loads": [{"type": "distributed", "value": 10}]},
  "self_weight": false, "section": null
}"""
pytestmark = pytest.mark.browser
PATIENCE = 60_000
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        pytest.skip("chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--no-proxy-server"])


@pytest.fixture(scope="module")
def prefixed_url(tmp_path_factory):
    """A server with a key, behind a proxy that serves it only below `PREFIX`."""

    class Proxy(http.server.BaseHTTPRequestHandler):
        def forward(self):
            if not self.path.startswith(f"{PREFIX}/"):
                return self.send_error(404)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            answer = client.request(self.command, self.path[len(PREFIX) :], headers=dict(self.headers), content=body)
            self.send_response_only(answer.status_code)
            for name, value in answer.headers.items():
                self.send_header(name, value)
            self.send_header("Connection", "close")
            self.end_headers()
            with contextlib.suppress(ConnectionError):
                self.wfile.write(answer.content)
            return None

        do_GET = do_POST = forward

    folder = tmp_path_factory.mktemp("keyed")
    with (
        running_server(folder, "--workers", "1", environment={"TRAGWERK_API_KEYS": KEY}) as server,
        httpx.Client(base_url=server.url, trust_env=False, timeout=60) as client,
        http.server.ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as proxy,
    ):
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{proxy.server_port}{PREFIX}"
        proxy.shutdown()


@contextlib.contextmanager
def visiting(browser, base, path="/", refusals=()):
    """Fails on a console error, and stops any request that leaves `base`. Chromium itself logs each refusal."""
    context = browser.new_context(viewport={"width": 1400, "height": 900})
    context.set_default_timeout(PATIENCE)
    page, faults = context.new_page(), []

    def stop(route):
        faults.append(route.request.url)
        route.abort()

    context.route(lambda url: not url.startswith(f"{base}/"), stop)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    with contextlib.closing(context):
        page.goto(base + path)
        yield page
    assert [fault for fault in faults if not any(f"status of {status} " in fault for status in refusals)] == []


def calculate(page, request, status="Calculated."):
    page.fill("#editor", request)
    page.click("#calculate")
    expect(page.locator("#status")).to_have_text(status)


def selection(page):
    return page.eval_on_selector("#editor", "editor => editor.value.slice(editor.selectionStart, editor.selectionEnd)")


def test_every_example_shows_its_report(browser, server_url):
    with visiting(browser, server_url) as page:
        for route in CALCULATIONS.values():
            page.select_option("#example", route.name)
            title = route.example.get("project", {}).get("title", route.summary)
            expect(page.frame_locator("#report").locator("h1")).to_have_text(title)
            assert json.loads(page.input_value("#editor")) == json.loads(json.dumps(route.example))


def test_an_edited_request_shows_its_report_and_json_and_is_kept(browser, server_url):
    with visiting(browser, server_url, "/#beams.analyze") as page:
        expect(page.locator("#status")).to_have_text("Calculated.")
        page.fill("#title", "<b>B&12</b>")
        expect(page.locator("#stale")).to_be_visible()
        calculate(page, BEAM)
        expect(page.locator("#stale")).to_be_hidden()
        expect(page.frame_locator("#report").locator("h1")).to_have_text("<b>B&12</b>")
        expect(page.frame_locator("#report").locator("#summary")).to_contain_text("max 45 kN·m at 3 m")
        page.get_by_role("tab", name="JSON").click()
        assert json.loads(page.inner_text("#json"))["moment"]["max"] == pytest.approx(45)
        with page.expect_download() as download:
            page.click("#save")
        assert json.loads(download.value.path().read_bytes())["moment"]["max"] == pytest.approx(45)
        page.select_option("#example", "details.rivets")
        page.select_option("#example", "beams.analyze")
        assert page.input_value("#editor") == BEAM


def test_an_error_selects_its_field(browser, server_url):
    with visiting(browser, server_url, "/#beams.analyze", refusals=(400, 422)) as page:
        for right, wrong, selected in [
            ('{"at": 6}', '{"at": 7}', '"at": 7'),
            ('"value"', '"<i>a/b~"', '"<i>a/b~": 10'),
            ('{"at": 6}', '{"type": "fixed"}', '{"type": "fixed"}'),
            ("false", "False", "False"),
            ("10}]", "10},]", "]"),
        ]:
            calculate(page, BEAM.replace(right, wrong), "Not calculated.")
            assert selection(page) == selected
            expect(page.locator("#problem")).to_be_visible()
            assert page.locator("#problem i").count() == 0
            assert page.get_attribute("#report", "srcdoc") == ""


def test_the_page_and_its_snippets_work_with_a_key_behind_a_prefix(browser, prefixed_url, tmp_path):
    request = '{"items": [{"id": "it\'s $HOME \\/ true \\ud83c\\udf09", "force": 7, "deduct": false, "width": null}]}'
    with visiting(browser, prefixed_url, "/#loads.take_off", refusals=(401,)) as page:
        expect(page.locator("#status")).to_contain_text("needs an API key")
        page.fill("#key", "wrong")
        calculate(page, request, "Not calculated.")
        expect(page.locator("#key")).to_be_focused()
        page.fill("#key", KEY)
        calculate(page, request)
        curl, python = page.text_content("#curl"), page.text_content("#python")
    assert KEY not in curl + python
    environment = os.environ | {"TRAGWERK_API_KEY": KEY, "PYTHONPATH": str(ROOT / "sdk/src"), "no_proxy": "127.0.0.1"}
    options = {"env": environment | {"PYTHONUTF8": "1"}, "cwd": tmp_path, "encoding": "utf-8", "timeout": 60}
    name = "it's $HOME / true 🌉"
    assert name in subprocess.check_output([sys.executable, "-"], input=python, **options)
    assert (tmp_path / "report.html").read_text(encoding="utf-8").startswith("<!doctype html>")
    if shutil.which("sh") and shutil.which("curl"):
        assert json.loads(subprocess.check_output(["sh"], input=curl, **options))["items"][name]["force"] == 7


def execute(page, path):
    operation = page.locator(".opblock", has=page.locator(f'[data-path="{path}"]'))
    operation.locator(".opblock-summary-control").click()
    expect(operation.locator("textarea")).to_contain_text("{")
    with page.expect_response(lambda response: path in response.url) as answer:
        operation.locator("button.execute").click()
    expect(operation.locator(".live-responses-table")).to_contain_text("warnings")
    assert page.locator(".errors-wrapper").count() == 0
    return answer.value


def test_the_reference_lists_every_calculation_and_runs_one(browser, server_url):
    with visiting(browser, server_url, "/docs") as page:
        assert execute(page, "/v1/beams/analyze").status == 200
        listed = page.eval_on_selector_all("[data-path]", "all => all.map(one => one.dataset.path)")
        assert set(CALCULATIONS) <= set(listed)


def test_the_reference_works_with_a_key_behind_a_prefix(browser, prefixed_url):
    with visiting(browser, prefixed_url, "/docs/") as page:
        page.locator(".auth-wrapper button.authorize").click()
        page.locator(".modal-ux input").fill(KEY)
        page.locator(".modal-ux button.authorize").click()
        page.locator(".modal-ux .btn-done").click()
        assert execute(page, "/v1/details/rivets").status == 200


@pytest.mark.parametrize("path", ["/", "/docs"])
def test_a_page_sends_a_policy_and_is_not_sent_twice(server_url, path):
    with httpx.Client(base_url=server_url, trust_env=False) as client:
        answer = client.get(path)
        assert "default-src 'none'; script-src 'self';" in answer.headers["Content-Security-Policy"]
        assert client.get(path, headers={"If-None-Match": answer.headers["ETag"]}).status_code == 304
        assert client.head(path).status_code == 200


def printed_pages(browser, path, request, **parameters):
    report = jobs.run(CALCULATIONS[path], json.dumps(request).encode(), parameters, format="html")
    with browser.new_page() as page:
        page.set_content(report.body.decode())
        return len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True)))


def test_an_ordinary_member_prints_on_two_pages_and_25_beams_on_55(browser):
    """Free to buckle sideways and limited in deflection, so that the longest formulas are worked."""
    loads = [line(6, "permanent", label="slab"), line(2, "permanent", label="wall"), line(5, "imposed")]
    chosen = {"profiles": None, "families": ["IPE"], "self_weight": True, "deflection_limit": 500}
    beams = [
        beam(n, [0, 5, 9 + n / 10][: 2 + n % 2], *loads, *[reaction(0, 2)] * (n % 3), lateral_restraints=[], **chosen)
        for n in range(25)
    ]
    column = item("C", length=4, loads=[{"N": -400, "action": "permanent"}, {"My": 30, "Mz": 5, "action": "wind"}])
    assert printed_pages(browser, PACKAGE, {"items": beams}) <= 55
    for member in (beams[3], column):
        assert printed_pages(browser, SELECT, member["request"], detail="brief") <= 2
