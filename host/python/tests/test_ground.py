"""Ground software commands the example's reaction wheel over UDP, with `spacepackets`."""

import binascii
import re
import socket
import struct
import subprocess
from collections.abc import Iterator
from subprocess import PIPE
from typing import NamedTuple

import pytest
import wasmp
from spacepackets.ccsds import PacketType, SequenceFlags, SpacePacketHeader

APID = 66
WHEEL = "/Satellite/Wheel"


class Status(NamedTuple):
    count: int
    speed: int
    target: int


def telecommand(data: bytes) -> bytes:
    header = SpacePacketHeader(PacketType.TC, APID, seq_count=0, data_len=len(data) + 1)
    packet = bytes(header.pack()) + data
    return packet + struct.pack(">H", binascii.crc_hqx(packet, 0xFFFF))


def set_speed(rpm: int) -> bytes:
    return telecommand(struct.pack(">Bh", 1, rpm))


def statuses(ground: socket.socket) -> Iterator[Status]:
    while packet := ground.recv(4096):
        header = SpacePacketHeader.unpack(packet)
        assert (header.packet_type, header.apid) == (PacketType.TM, APID)
        assert (header.seq_flags, header.packet_len) == (SequenceFlags.UNSEGMENTED, len(packet))
        assert binascii.crc_hqx(packet, 0xFFFF) == 0
        yield Status(header.seq_count, *struct.unpack_from(">hh", packet, 6))


def slew(ground: socket.socket, rpm: int) -> list[Status]:
    """Commands a speed, and gives the packets from its acceptance until it is reached."""
    ground.send(set_speed(rpm))
    heard = []
    for status in statuses(ground):
        heard += [status] if status.target == rpm else []
        if status.speed == status.target == rpm:
            break
    return heard


@pytest.fixture
def ground(folder, command):
    command("demo", "--export", ".")
    scenario = f'inputs = ["scenario.toml"]\n[[bridge]]\ndevice = "{WHEEL}"\n'
    (folder / "ground.toml").write_text(scenario)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as ground:
        ground.bind(("127.0.0.1", 0))
        ground.settimeout(60)
        yield ground


def tune(ground: socket.socket, log: str) -> None:
    ground.connect(("127.0.0.1", int(re.findall(r"udp://127\.0\.0\.1:(\d+)", log)[0])))


def test_commands_the_wheel_of_a_paced_run(ground):
    arguments = [wasmp.executable(), "run", "ground.toml", "--speed", "10"]
    with subprocess.Popen(arguments, stderr=PIPE, text=True) as run:
        try:
            tune(ground, next(line for line in run.stderr if "udp://" in line))
            slew(ground, 500)
            heard = slew(ground, -400)
            assert [status.speed for status in heard] == [500, 250, 0, -250, -400]
            ground.send(telecommand(b"\x02"))
            assert next(statuses(ground)) == Status(heard[0].count + 5, -400, -400)
        finally:
            run.kill()


def test_a_served_simulation_journals_telecommands(ground):
    arguments = [wasmp.executable(), "serve", "ground.toml", "--supervised", "--speed", "free"]
    with subprocess.Popen(arguments, stdin=PIPE, stdout=PIPE, text=True) as server:
        simulation = wasmp.Simulation.attach(server.stdout.readline().strip())
        tune(ground, str(simulation.log()))
        simulation.run_until("10s")
        ground.send(set_speed(2000))
        assert next(statuses(ground))[1:] == (1000, 2000)
        simulation.run_until("12s")
        assert simulation["/Satellite/Computer.wheel_speed"] == 1500

    replay = [wasmp.executable(), "run", "journal.toml", "--print", f"{WHEEL}.order.speed"]
    assert subprocess.check_output(replay, text=True).split()[-2:] == ["=", "2000"]
