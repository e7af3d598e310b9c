"""A phone's line to the test server, which can be down, drop replies or cut uploads."""

import threading
from collections import Counter
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import repeat
from urllib.parse import urlsplit


@dataclass
class Line:
    url: str = ""
    is_up: bool = True
    # What becomes of each upload in turn: "whole", "no reply" or "cut".
    fates: object = field(default_factory=lambda: repeat("whole"))
    met: Counter = field(default_factory=Counter)


class Relay(BaseHTTPRequestHandler):
    def do_GET(self):
        line = self.server.line
        if not line.is_up:
            return
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        fate = next(line.fates) if self.path.endswith("/offline/entries/") else "whole"
        line.met[fate] += 1
        with closing(HTTPConnection(self.server.upstream)) as upstream, suppress(ConnectionError):
            sent = body[: len(body) // 2] if fate == "cut" else body
            upstream.request(self.command, self.path, sent or None, dict(self.headers))
            if fate == "cut":
                return
            reply = upstream.getresponse()
            content = reply.read()
            if fate == "whole":
                self.send_response_only(reply.status)
                for name, value in reply.getheaders():
                    if name.lower() not in ("connection", "transfer-encoding"):
                        self.send_header(name, value)
                self.end_headers()
                self.wfile.write(content)

    do_POST = do_GET


class Mast(ThreadingHTTPServer):
    request_queue_size = 64


@contextmanager
def line_to(server):
    with Mast(("127.0.0.1", 0), Relay) as mast:
        mast.line = Line(f"http://127.0.0.1:{mast.server_port}")
        mast.upstream = urlsplit(server.url).netloc
        threading.Thread(target=mast.serve_forever, daemon=True).start()
        yield mast.line
        mast.shutdown()
