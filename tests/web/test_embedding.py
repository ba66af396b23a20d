"""An example on another site's page. The site has a strict policy and styles of its own."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from service import Daemon

PAGE = """<!doctype html><html lang="en"><title>A course</title>
<link rel="stylesheet" href="/site.css"><script src="{server}/embed.js"></script>
<main><cloche-example stdin="20" args="Ada"><textarea>
    #include <stdio.h>
    int main(int argc, char **argv) {{
        int n;
        scanf("%d", &n);
        printf("%s %d\\n", argv[1], n + 1);
    }}
</textarea></cloche-example>
<cloche-example language="cobol">STOP RUN</cloche-example></main>"""


class Site(BaseHTTPRequestHandler):
    def do_GET(self):
        cloche = self.server.cloche
        is_style = self.path.endswith(".css")
        self.send_response(200)
        self.send_header("Content-Type", "text/css" if is_style else "text/html")
        self.send_header(
            "Content-Security-Policy",
            f"default-src 'self'; script-src {cloche}; connect-src {cloche}; img-src data:",
        )
        self.end_headers()
        text = "button, pre { display: none }" if is_style else PAGE.format(server=cloche)
        self.wfile.write(text.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def site():
    with ThreadingHTTPServer(("127.0.0.1", 0), Site) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def test_allowed_site_runs_and_steps(browser, site):
    with Daemon("--cors-origin", site.url) as daemon:
        site.cloche = daemon.url
        browser.open(site.url)
        example = browser.page.workbench("cloche-example")
        assert example.source.startswith("#include <stdio.h>\nint main")
        assert example.run().output == "Ada 21\n"
        assert example.run_to("printf").value_of("n") == "20"
        assert '"cobol", is unknown' in browser.page.workbench("cloche-example", 1).text(".failure")
        assert browser.serious_findings() == []


def test_other_sites_are_told_which_flag_they_need(browser, daemon, site):
    site.cloche = daemon.url
    browser.open(site.url)
    message = browser.page.workbench("cloche-example").run().text(".failure")
    assert f"--cors-origin {site.url}" in message
    assert all("CORS" in complaint for complaint in browser.complaints())
