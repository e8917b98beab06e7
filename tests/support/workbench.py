"""A workbench of the test's own, on the loopback address."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import contextmanager

_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_MOST_STATES = 2000
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


class Served:
    def __init__(self, address, process):
        self.address, self.process = address, process
        self.origin = re.match(r"http://[^/]+", address)[0]

    def request(self, route, body=None, *, base=None, **headers):
        """(status, content, headers). A header that is None is left out."""
        data = None if body is None else json.dumps(body).encode()
        headers = {name: value for name, value in ({"Origin": self.origin} | headers).items() if value is not None}
        try:
            with _DIRECT.open(urllib.request.Request((base or self.address) + route, data, headers)) as response:
                return response.status, response.read(), response.headers
        except urllib.error.HTTPError as error:
            with error:
                return error.code, error.read(), error.headers

    def state(self, query=""):
        return json.loads(self.request(f"state?{query}")[1])

    def until(self, wanted, query=""):
        """The first state whose HTML `wanted` accepts."""
        state = self.state(query)
        for _ in range(_MOST_STATES):
            if wanted(state["html"]):
                return state
            last, state = state["revision"], self.state(f"{query}&after={state['revision']}")
            assert state["revision"] != last or "<progress" in state["html"], statuses(state["html"])
        raise AssertionError("the page never settled")

    def settled(self, query=""):
        """The status of each check once nothing is left to run."""
        self.state(query)
        return statuses(self.until(lambda html: "<progress" not in html, query)["html"])

    def edit(self, version=None, **edit):
        status, content, _ = self.request("edit", {"version": version or self.state()["version"], "edit": edit})
        return status, json.loads(content)


def statuses(html):
    """The verdict or state that the list shows for each check."""
    return re.findall(r'<li id="check-.*?class="(?:verdict|state)[^>]*>([^<]*)', html, re.DOTALL)


@contextmanager
def served(*words, env=None):
    command = [sys.executable, "-m", "shosa", "serve", "--no-browser", *map(str, words)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", env=os.environ | (env or {})) as process:
        try:
            yield Served(re.search(r"http://\S+", process.stdout.readline())[0], process)
        finally:
            process.send_signal(signal.SIGINT)
            try:
                process.wait(60)
            finally:
                process.kill()


@contextmanager
def chromium():
    """Debian's Chromium, or another on PATH, with its own traffic switched off."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=[*quiet, "--no-proxy-server"])
        try:
            yield browser
        finally:
            browser.close()
