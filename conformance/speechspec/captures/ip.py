"""From a link-layer frame to its TCP segment. Checksums are never verified: offloading leaves them wrong."""

import ipaddress
import struct

Segment = tuple[bytes, int, int, int, bytes, int]
"""Flow (both addresses, then both ports), sequence, acknowledgement, flags, payload, and its true length."""

CONTROL_FLAGS = 7
"""FIN, SYN and RST."""
_ETHERNET = 1
_HEADER_BYTES = {0: 4, 108: 4, 12: 0, 14: 0, 101: 0, 228: 0, 229: 0, 113: 16, 276: 20}
LINK_TYPES = frozenset((_ETHERNET, *_HEADER_BYTES))
_TYPE_AT = {_ETHERNET: 12, 113: 14}
_VLAN_TAGS = (b"\x81\x00", b"\x88\xa8", b"\x91\x00")
_IP_TYPES = (b"\x08\x00", b"\x86\xdd")
_TCP, _AUTHENTICATION = 6, 51
_IPV6_EXTENSIONS = (0, 43, 60, _AUTHENTICATION)
_USUAL = struct.Struct(">12xHBxHxxHxBxx12sIIBB").unpack_from
"""Ethernet, IPv4 without options, and TCP."""
_IPV4 = struct.Struct(">BxHxxHxB").unpack_from
_TCP_FIELDS = struct.Struct(">IIBB").unpack_from


def tcp_segment(link: int, buffer: bytes, at: int, stop: int) -> Segment | None:
    """For a link type in LINK_TYPES. None for anything but TCP, and for a bare acknowledgement."""
    if link == _ETHERNET and stop - at >= 54:
        kind, first, length, fragment, protocol, flow, sequence, acknowledged, offset, flags = _USUAL(
            buffer, at
        )
        start, end = at + 34 + (offset >> 4) * 4, at + 14 + length
        if (
            kind == 0x0800
            and first == 0x45
            and protocol == _TCP
            and start <= end <= stop
            and not fragment & 0x1FFF
        ):
            if start == end and not flags & CONTROL_FLAGS:
                return None
            return flow, sequence, acknowledged, flags, buffer[start:end], end - start
    segment = _unusual_segment(link, buffer[at:stop])
    return segment if segment and (segment[5] or segment[3] & CONTROL_FLAGS) else None


def _unusual_segment(link: int, frame: bytes) -> Segment | None:
    if at := _TYPE_AT.get(link, 0):
        while (kind := frame[at : at + 2]) not in _IP_TYPES:
            if kind not in _VLAN_TAGS:
                return None
            at += 4
        at += 2
    else:
        at = _HEADER_BYTES[link]
    try:
        first, length, fragment, protocol = _IPV4(frame, at)
        if first >> 4 == 4:
            if protocol != _TCP or fragment & 0x1FFF:
                return None
            # A length of 0 comes from segmentation offload.
            addresses, end = frame[at + 12 : at + 20], at + length if length else len(frame)
            at += (first & 15) * 4
        elif first >> 4 == 6:
            length, protocol = frame[at + 4] << 8 | frame[at + 5], frame[at + 6]
            addresses, end = frame[at + 8 : at + 40], at + 40 + length if length else len(frame)
            at += 40
            while protocol in _IPV6_EXTENSIONS:
                size = (frame[at + 1] + 2) * 4 if protocol == _AUTHENTICATION else (frame[at + 1] + 1) * 8
                protocol, at = frame[at], at + size
            if protocol != _TCP:
                return None
        else:
            return None
        sequence, acknowledged, offset, flags = _TCP_FIELDS(frame, at + 4)
    except (struct.error, IndexError):
        return None
    start = at + (offset >> 4) * 4
    return (
        addresses + frame[at : at + 4],
        sequence,
        acknowledged,
        flags,
        frame[start:end],
        max(end - start, 0),
    )


def reverse(flow: bytes) -> bytes:
    size = (len(flow) - 4) // 2
    return flow[size:-4] + flow[:size] + flow[-2:] + flow[-4:-2]


def source_of(flow: bytes) -> str:
    address = ipaddress.ip_address(flow[: (len(flow) - 4) // 2])
    return f"{f'[{address}]' if address.version == 6 else address}:{int.from_bytes(flow[-4:-2])}"
