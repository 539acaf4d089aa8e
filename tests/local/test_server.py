import asyncio
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
import websockets

from bot.client.local.bridge import BridgeError
from forewarn import ForewarnError, LocalServer

ROOT = Path(__file__).parents[2]


async def log_in(url, name):
    async with websockets.connect(url) as connection, asyncio.timeout(60):
        async for frame in connection:
            if "|challstr|" in frame:
                await connection.send(f"|/trn {name},0,")
            if frame.startswith(f"|updateuser| {name}|"):
                return frame.split("|")[3] == "1"
    return False


async def test_it_serves_on_loopback_alone_and_leaves_nothing_behind(tmp_path):
    plugin = tmp_path / "plugin.js"
    plugin.write_text("module.exports = {config: key => Config[key], fail() { throw new Error('oops'); }};")
    async with LocalServer(plugins=[plugin], config={"serverid": "ours"}) as server:
        assert await log_in(server.url, "Somebody")
        sockets = psutil.Process(server.pid).net_connections()
        assert {(each.laddr.ip, each.laddr.port) for each in sockets} == {("127.0.0.1", server.port)}
        assert await server.call("config", "noNetRequests") is True
        assert await server.call("config", "serverid") == "ours"
        with pytest.raises(BridgeError, match="oops"):
            await server.call("fail")
        assert await server.call("config", "nothrottle") is True
        pid = server.pid
    assert not psutil.pid_exists(pid)
    assert not server.folder.exists()


async def test_a_name_that_is_not_registered_may_chat(server_url):
    async with websockets.connect(server_url) as connection, asyncio.timeout(60):
        async for frame in connection:
            if "|challstr|" in frame:
                await connection.send("|/trn Chatty,0,")
            elif frame.startswith("|updateuser| Chatty|"):
                await connection.send("|/pm Chatty, hello")
            elif frame.startswith("|pm|"):
                break
    assert frame == "|pm| Chatty| Chatty|hello"


async def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(ForewarnError, match=f"127.0.0.1:{port}: the port is in use"):
            await LocalServer(port).__aenter__()


@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGINT, 0), (signal.SIGTERM, 0), (signal.SIGKILL, -9)]
)
def test_the_command_serves_until_a_signal_and_takes_node_with_it(number, status, eventually, all_ended):
    command = [sys.executable, "-m", "forewarn", "server", "--port", "0"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            url = re.search(r"ws://127\.0\.0\.1:\S+", process.stdout.readline())[0]
            assert asyncio.run(log_in(url, "Visitor"))
            children = psutil.Process(process.pid).children(recursive=True)
        finally:
            process.send_signal(number)
    assert process.returncode == status
    assert children
    eventually(lambda: all_ended(children))


@pytest.mark.parametrize("flags", [("--port", "70000"), ("--host", "not an address"), ("--admin", "a,~")])
def test_the_command_refuses_a_bad_address(cli, flags):
    ran = cli("server", *flags)
    assert ran.status == 2
    assert flags[0] in ran.err
    assert ran.err.count("\n") == 1
