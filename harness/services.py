"""Redis, PostgreSQL and nginx."""

import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

from harness.processes import LOOPBACK, Service, find_program


class Redis(Service):
    """An empty Redis at `url`, which keeps nothing on disk."""

    @property
    def url(self) -> str:
        return f"redis://{LOOPBACK}:{self.port}/0"

    def command(self) -> list[str]:
        program = find_program("redis-server")
        return [program, "--bind", LOOPBACK, "--port", str(self.port), "--save", ""]


class Postgres(Service):
    """A new PostgreSQL cluster at `url`, removed when its `with` block ends."""

    stop_signal = signal.SIGINT  # SIGTERM would wait for the clients to leave

    def __init__(self) -> None:
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
        self._programs = Path(find_program("initdb", *debian)).resolve().parent
        # It refuses to run as root, and no other user can enter root's pytest folders.
        super().__init__(Path(tempfile.mkdtemp(prefix="trustpool-postgres-")))
        if os.geteuid() == 0:
            self.user = "nobody"
            shutil.chown(self.folder, self.user)
        self.url = f"postgres://trustpool@{LOOPBACK}:{self.port}/postgres"
        options = ["--username=trustpool", "--auth=trust", "--encoding=UTF8", "--locale=C"]
        subprocess.run(
            [self._programs / "initdb", "--no-sync", *options, "cluster"],
            cwd=self.folder,
            user=self.user,
            check=True,
            capture_output=True,
        )

    def command(self) -> list[str]:
        where = ["-h", LOOPBACK, "-p", str(self.port), "-k", ""]
        return [str(self._programs / "postgres"), "-D", "cluster", *where]

    def answers(self) -> bool:
        probe = [str(self._programs / "pg_isready"), "--quiet", "--dbname", self.url]
        return subprocess.run(probe, check=False).returncode == 0

    def __exit__(self, *_: object) -> None:
        self.stop()
        shutil.rmtree(self.folder)


class Nginx(Service):
    """An nginx at `url` with the given `location` blocks."""

    def __init__(self, folder: Path, locations: str) -> None:
        super().__init__(folder)
        self.url = f"http://{LOOPBACK}:{self.port}"
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        temporary = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
        (folder / "nginx.conf").write_text(
            "daemon off; master_process off; pid nginx.pid; error_log stderr; events {}\n"
            f"{'user root;' if os.geteuid() == 0 else ''}\n"
            f"http {{ access_log off; {temporary}\n"
            f"server {{ listen {LOOPBACK}:{self.port};\n{locations}\n}} }}\n"
        )

    def command(self) -> list[str]:
        program = find_program("nginx", Path("/usr/sbin"))
        return [program, "-e", "stderr", "-p", str(self.folder), "-c", "nginx.conf"]
