"""Reads text files as people save them, within bounds: the one place that decodes and parses them."""

import codecs
import difflib
import io
from pathlib import Path
from typing import Any, BinaryIO

import yaml

from speechref import limits
from speechref.data import SafeLoader, load_schema
from speechref.errors import InputError
from speechref.schema import first_mismatch

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def encoding_of(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Our formats all open with ASCII, so UTF-16 without a mark shows in where the zeros are.
    if len(start) >= 4 and start[0] and start[2] and not (start[1] or start[3]):
        return "utf-16-le"
    if len(start) >= 4 and start[1] and start[3] and not (start[0] or start[2]):
        return "utf-16-be"
    return "utf-8-sig"


def decode_text(data: bytes, name: str) -> str:
    encoding = encoding_of(data[:4])
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        kind = encoding.removesuffix("-sig").upper()
        raise InputError(f"{name}: line {line} is not valid {kind}; save the file as UTF-8") from None


def read_bounded(file: BinaryIO, name: str) -> bytes:
    data = io.BytesIO()
    while piece := file.read(4 * limits.MIB):
        data.write(piece)
        if data.tell() > limits.WHOLE_FILE:
            raise InputError(f"{name} is over the limit of {limits.in_words(limits.WHOLE_FILE)}")
    return data.getvalue()


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return read_bounded(file, str(path))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def read_text(path: Path) -> str:
    return decode_text(read_bytes(path), str(path))


class _Loader(SafeLoader):  # type: ignore[valid-type,misc]
    """Also takes Ruby's spelling of binary data."""


_Loader.add_constructor("!binary", yaml.SafeLoader.construct_yaml_binary)
_Loader.add_constructor("tag:yaml.org,2002:python/unicode", yaml.SafeLoader.construct_yaml_str)
_Loader.add_constructor("tag:yaml.org,2002:python/str", yaml.SafeLoader.construct_yaml_str)
# vcrpy stores an uploaded file as a Python object, which is never built.
_Loader.add_multi_constructor("tag:yaml.org,2002:python/", lambda *_: None)
# A date stays the text that it is; nothing we read wants it otherwise.
_Loader.add_constructor("tag:yaml.org,2002:timestamp", yaml.SafeLoader.construct_yaml_str)


def parse_yaml(text: str, name: str) -> Any:
    try:
        _check_bounds(text, name)
        return yaml.load(text, Loader=_Loader)
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise InputError(f"{name}: {line}not valid YAML: {error.problem}") from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{name}: not valid YAML: {str(error).splitlines()[0]}") from None


def _check_bounds(text: str, name: str) -> None:
    """Walks the events first, since building a deep or much-aliased document is what does the harm."""
    sizes: dict[str, int] = {}
    open_nodes: list[tuple[str | None, int]] = []
    total = aliased = 0
    for event in yaml.parse(text, Loader=_Loader):
        total += 1
        if isinstance(event, yaml.CollectionStartEvent):
            open_nodes.append((event.anchor, total))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, began = open_nodes.pop()
            if anchor:
                sizes[anchor] = total - began
        elif isinstance(event, yaml.AliasEvent):
            is_cycle = any(anchor == event.anchor for anchor, _ in open_nodes)
            size = limits.YAML_ALIAS_NODES + 1 if is_cycle else sizes.get(event.anchor or "", 1)
            total, aliased = total + size, aliased + size
        if aliased > limits.YAML_ALIAS_NODES:
            excess = f"aliases expand to more than {limits.YAML_ALIAS_NODES:,} nodes"
        elif len(open_nodes) > limits.NESTING:
            excess = f"nested more than {limits.NESTING} levels deep"
        elif total > limits.DOCUMENT_VALUES:
            excess = f"more than {limits.DOCUMENT_VALUES:,} values"
        else:
            continue
        raise InputError(f"{name}: line {event.start_mark.line + 1 if event.start_mark else 0}: {excess}")


def did_you_mean(word: str, known: list[str]) -> str:
    nearest = difflib.get_close_matches(word.lower(), known, n=1, cutoff=0.5)
    return f"; did you mean {nearest[0]}?" if nearest else ""


def read_settings(path: Path, schema_name: str) -> dict[str, Any]:
    return check_settings(parse_yaml(read_text(path), str(path)), schema_name, str(path))


def check_settings(document: Any, schema_name: str, source: str) -> dict[str, Any]:
    """Settings of ours, checked against their schema, with names in the schema's own spelling."""
    schema = load_schema(schema_name)
    if not isinstance(document, dict | None):
        raise InputError(f"{source}: expected lines of the form `name: value`")
    version = next(
        (value for name, value in (document or {}).items() if _plain(str(name)) == "version"), None
    )
    if isinstance(version, int) and version > schema["properties"]["version"]["const"]:
        raise InputError(f"{source} has version {version}; upgrade speechspec to read it")
    settings: dict[str, Any] = _respell(document or {}, schema, f"{source}: ", "")
    if mismatch := first_mismatch(schema_name, settings):
        hint = (
            " (write it in quotes)" if mismatch.seen in ("true", "false") and "string" in mismatch.due else ""
        )
        raise InputError(f"{source}: {mismatch}{hint}")
    return settings


def _respell(value: Any, schema: dict[str, Any], source: str, place: str) -> Any:
    if isinstance(value, bytes | set):
        raise InputError(f"{source}{place.rstrip('.')} must be text, a number, a list or a mapping")
    if isinstance(value, list | tuple):
        return [_respell(item, schema.get("items", {}), source, place) for item in value]
    if isinstance(value, str) and "enum" in schema:
        options = [str(option) for option in schema["enum"]]
        if found := next((option for option in options if _plain(option) == _plain(value)), None):
            return found
        raise InputError(f"{source}{place.rstrip('.')} cannot be {value!r}{did_you_mean(value, options)}")
    if not isinstance(value, dict):
        return value
    known, rest = schema.get("properties", {}), schema.get("additionalProperties", {})
    result: dict[str, Any] = {}
    for given, child in value.items():
        name = next((name for name in known if _plain(name) == _plain(str(given))), str(given))
        if name not in known and rest is False:
            raise InputError(f"{source}unknown setting {place}{name}{did_you_mean(name, list(known))}")
        if name in result:
            raise InputError(f"{source}{place}{name} is given twice")
        result[name] = _respell(child, known.get(name, rest or {}), source, f"{place}{name}.")
    return result


def _plain(name: str) -> str:
    return name.strip().lower().replace("_", "-")
