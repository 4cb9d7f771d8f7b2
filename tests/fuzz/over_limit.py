"""Goes far past each stated limit, each time in a process with little memory and time to spare.

Prints what each attempt came to, as JSON. A process that the cap ends says nothing.
"""

import io
import json
import os
import resource
import sys
import zipfile
from functools import cache
from pathlib import Path

import psutil

from app.links import link_to, read_view, seal
from app.links.packing import pack
from app.live.log_upload.uploads import PAGE_LIMITS
from app.site.assembly import create_app
from simcore import InputError, Scenario, Simulation, run_batch
from simcore.engine.machine import compile_engine
from simcore.logs import Source, read_log
from tests.logs.tables import HEADER, ROWS, as_workbook, read

SPARE_BYTES = 400_000_000
CPU_SECONDS = 10
S3 = Scenario.preset("s3")
GROUP = {"type": "rational"}
EVENT = {"round": 1, "set": {"reward": 2}}


def sparse_file():
    with Path("huge").open("wb") as file:
        file.truncate(2_000_000_000)
    return Path("huge")


def workbook_with(parts):
    with zipfile.ZipFile(file := io.BytesIO(as_workbook(Log=[HEADER, *ROWS])), "a") as archive:
        for name, content in parts:
            archive.writestr(name, content, zipfile.ZIP_DEFLATED, 1)
    return file.getvalue()


def workbook_with_rows(xml):
    book = zipfile.ZipFile(io.BytesIO(as_workbook(Log=[HEADER, *ROWS])))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name in book.namelist():
            archive.writestr(name, book.read(name).replace(b"</sheetData>", xml + b"</sheetData>"))
    return file.getvalue()


def far_cell(column, row):
    return f'<row r="{row}"><c r="{column}{row}"><v>1</v></c></row>'.encode()


@cache
def client():
    return create_app().server.test_client()


def post(path, **body):
    return client().post(path, json=body).text


def play(**settings):
    return post("/api/overview", address=link_to(S3.with_settings(settings)))


def upload(contents):
    return read_log(Source("log", contents), limits=PAGE_LIMITS)


BIG_POOL = {"workers.1.count": 90_000}
# Each limit: a way past it, and words of the refusal.
ATTEMPTS = {
    "scenario bytes": (lambda: Scenario.load(sparse_file()), "over the limit of 128 MB"),
    "scenario values": (
        lambda: Scenario.parse("a=[" + "1," * 10**7 + "]"),
        "over 6,000,000 values",
    ),
    "scenario depth": (lambda: Scenario.parse("a=" + "[" * 10**6), "nested over 12"),
    "scenario key depth": (lambda: Scenario.parse("a." * 10**6 + "a=1"), "nested over 12"),
    "scenario digits": (lambda: Scenario.parse("a=" + "9" * 10**7), "over 400 digits"),
    "workers": (lambda: S3.with_settings({"workers.0.count": 10**12}), "0 to 5,000,000"),
    "pool": (
        lambda: S3.with_settings({"workers": [GROUP | {"count": 5_000_000}] * 1000}),
        "the limit is 5,000,000",
    ),
    "rounds": (lambda: S3.with_settings({"rounds": 10**12}), "1 to 100,000,000"),
    "groups": (lambda: S3.with_settings({"workers": [GROUP] * 10**6}), "the limit is 100,000"),
    "events": (lambda: S3.with_settings({"events": [EVENT] * 10**6}), "the limit is 10,000"),
    "history": (lambda: Simulation(S3.with_settings({"rounds": 10**8})).run(10**8), "100,000,000"),
    "runs": (lambda: run_batch(S3, 10**12), "1 to 20,000,000"),
    "batch rows": (lambda: run_batch(S3, 10**7, {"rounds": range(1, 99)}), "limit is 20,000,000"),
    "combinations": (
        lambda: run_batch(S3, 1, {"rounds": range(1, 10**9), "master.reward": range(10**9)}),
        "the limit is 10,000",
    ),
    "log bytes": (lambda: Source.open(sparse_file()), "over the limit of 500 MB"),
    "log rows": (lambda: read("worker,task,answer,truth\n" + "a,b,c,d\n" * 6_000_000), "5,000,000"),
    "log columns": (lambda: read("a," * 100_000), "over 1,000 columns"),
    "log line": (lambda: read("a,b,c\n" * 9 + "a," * 10**7), "over 1,000,000 characters"),
    "log cell": (lambda: read("a,b," + "c" * 10**6), "a cell of over"),
    "log quoted cell": (
        lambda: read('a,b,"' + "c" * 11_000_000 + '"'),
        "a cell of over 10,000,000",
    ),
    "JSON depth": (lambda: read('{"a":' * 10**6), "nested over 64"),
    "JSON depth in a cell": (
        lambda: read(
            [["user_name", "annotations", "subject_ids"], ["a", "[{}," + "[" * 10**5, "1"]]
        ),
        "nested over 64",
    ),
    "JSON object": (
        lambda: read('[{"a":[' + "{}," * 10**7 + "{}]}]"),
        "over 10,000,000 characters",
    ),
    "JSON keys": (
        lambda: read("".join(f'{{"k{n}":1}}\n' for n in range(10**6))),
        "1,000 different",
    ),
    "JSON rows": (lambda: read("{}\n" * 6_000_000), "over 5,000,000 rows"),
    "upload annotations": (
        lambda: upload(b'[{"data":{},"annotations":[' + b"{}," * 800_000 + b"{}]}]"),
        "over 250,000 rows",
    ),
    "upload inputs": (
        lambda: upload(
            json.dumps(
                {"data": dict.fromkeys(range(50_000)), "annotations": [{}] * 50_000}
            ).encode()
        ),
        "over 1,000 different keys",
    ),
    "upload answers": (
        lambda: upload(b"item,rater1,rater2,rater3\n" + b"1,a,a,a\n" * 200_000),
        "over 250,000 answers",
    ),
    "workbook size": (lambda: read(workbook_with([("xl/a", bytes(10**8))])), "unpacks to"),
    "workbook parts": (lambda: read(workbook_with((f"xl/{n}", "") for n in range(9999))), "parts"),
    "workbook rows": (lambda: read(workbook_with_rows(b'<row r="2000000000"/>')), "damaged"),
    "workbook corner": (lambda: read(workbook_with_rows(far_cell("XFD", 2**20))), "far outside"),
    "workbook height": (lambda: read(workbook_with_rows(far_cell("E", 2**20))), "far outside"),
    "workbook width": (
        lambda: read(workbook_with_rows(b"".join(far_cell("XFD", n) for n in range(20, 50_000)))),
        "far outside",
    ),
    "upload bytes": (lambda: upload(b"a,b,c\n" * 10**6), "over the limit of 2.5 MB"),
    "upload rows": (lambda: upload(b"a,b,c\n" * 400_000), "over 250,000 rows"),
    "link length": (lambda: read_view("/?seed=" + "1" * 10**7), "4,000,000 characters"),
    "link parameters": (lambda: read_view("/?" + "a&" * 10**6), "200 parameters"),
    "link unpacked": (lambda: read_view(seal("/", [("z", pack({"a": " " * 10**7}))])), "unpacks"),
    "lanes": (lambda: read_view("/compare?lanes=1000000"), "1 to 4"),
    "request bytes": (lambda: post("/api/chunk", address="a" * 10**7), "too large"),
    "request depth": (lambda: client().post("/api/chunk", data="[" * 10**6).text, "too deeply"),
    "page rounds": (lambda: play(rounds=10**8), "up to 100,000"),
    "page workers": (lambda: play(**{"workers.1.count": 4_000_000}), "up to 100,000"),
    "page groups": (lambda: play(workers=[GROUP] * 10_000), "up to 5,000"),
    "page events": (lambda: play(events=[EVENT] * 5_000), "up to 1,000"),
    "page choices": (lambda: play(**BIG_POOL, **{"master.select": 90_000}), "up to 5,000,000"),
    "page updates": (
        lambda: play(**BIG_POOL, events=[EVENT | {"round": n} for n in range(1, 400)]),
        "up to 10,000,000",
    ),
    "offline file": (
        lambda: post("/api/download/html", address="/?preset=s3&rounds=100000&master.select=9"),
        "500,000",
    ),
    "experiment": (lambda: post("/api/study", address="/experiments?runs=6000000"), "Too large"),
    "paper": (lambda: post("/api/study", address="/paper?runs=200000"), "Too large"),
    "saved note": (lambda: post("/api/saved", address="/?seed=1", note="a" * 10**6), "2,000"),
}


def under_a_cap(attempt):
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            most = psutil.Process().memory_info().vms + SPARE_BYTES
            resource.setrlimit(resource.RLIMIT_AS, (most, most))
            resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
            try:
                said = str(attempt())
            except InputError as error:
                said = str(error)
            except Exception as error:
                said = f"failed with {type(error).__name__}"
            os.write(writing, said[:2000].encode())
        finally:
            os._exit(0)
    os.close(writing)
    os.waitpid(child, 0)
    with os.fdopen(reading) as pipe:
        return pipe.read()


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    compile_engine()
    client()
    outcomes = {name: under_a_cap(attempt) for name, (attempt, _) in ATTEMPTS.items()}
    print(json.dumps(outcomes | {"the cap": under_a_cap(lambda: bytearray(2 * SPARE_BYTES))}))
