"""USP's modules, and how its traffic is told from other traffic."""

from speechref.core.wire import Message, Request, Response
from speechref.protocols.usp.manifest import USP_RECOGNITION, USP_TRANSLATION
from speechspec.judge.addresses import is_web_page
from speechspec.judge.manifest import USUAL_PARTS, SuiteManifest
from speechspec.model.events import Event

_MICROSOFT_HOSTS = (".microsoft.com", ".azure.com", ".azure.cn", ".azure.us", ".bing.com")


def _recognise_late(request: Request, event: Event) -> str | None:
    """A gateway may serve USP at any path, and a client may mistype one."""
    item = event.item
    has_id = request.value("X-ConnectionId") is not None and "/websocket/" not in request.path.lower()
    is_usp = isinstance(item, Response) and (item.status == 404 or is_web_page(item)) and has_id
    if isinstance(item, Message) and item.binary and event.sender == "client":
        # Microsoft's own hosts have other dialects that also send audio, such as speaker recognition.
        is_audio = b"path:audio\r" in item.data[:400].lower().replace(b" ", b"")
        is_usp = is_audio and not request.host.endswith(_MICROSOFT_HOSTS)
    if not is_usp:
        return None
    return USP_TRANSLATION if request.query.listed("to") else USP_RECOGNITION


def _split_message(message: Message) -> tuple[bytes, bytes] | None:
    """More tolerant than the codec, since the message may be faulty or cut short."""
    data = message.data
    if message.binary:
        size = int.from_bytes(data[:2])
        head = data[2 : 2 + size]
        return (head, data[2 + size :]) if 0 < size == len(head) and b":" in head and head.isascii() else None
    head, blank_line, body = data.partition(b"\r\n\r\n")
    return (head, body) if blank_line and not head.lstrip().startswith((b"{", b"[")) else None


MANIFEST = SuiteManifest(
    __package__,
    (*USUAL_PARTS, "generation", "results", "relations", "vectors"),
    features=(
        "v1-path",
        "universal-path",
        "dictation",
        "voice",
        "ogg-opus",
        "other-sample-rates",
        "word-times",
        "language-id",
        "continuous-language-id",
        "open-range-language-id",
        "speakers",
        "pronunciation",
        "segmentation-timeout",
        "initial-silence-timeout",
        "end-silence-timeout",
        "g711",
        "g722",
    ),
    # The JavaScript SDK asks the same path for a redirect with a plain GET.
    is_ours=lambda request: request.is_upgrade,
    recognise_late=_recognise_late,
    is_own_message=lambda start: b"path:" in start.lower() and b"x-requestid:" in start.lower(),
    split_message=_split_message,
    homes={"stt": "", "s2s": "", "own": "/stt"},
    path_requirement="usp.handshake.known-path",
)
