"""What a check works with: its requirement, and the record of one conversation."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from speechref.core import schema, spec_files
from speechref.core.errors import DecodeError
from speechref.core.json_text import parse_json
from speechref.core.spec_files import Profile
from speechref.core.wire import Close, Message, Party, Request, Response
from speechspec.judge.answers import Answer
from speechspec.model.catalogue import Requirement, Severity, get_requirement
from speechspec.model.events import Event, Exchange

CHECKED: set[str] = set()
"""The ids that some imported check has claimed."""

UNUSABLE: Any = object()
"""In place of a JSON body that could not be parsed or does not fit its schema."""


def bind_requirement(identifier: str) -> Requirement:
    """Binds a check to its requirement, and fails at import if there is none."""
    CHECKED.add(identifier)
    return get_requirement(identifier)


@dataclass(slots=True)
class PendingFinding:
    """A requirement that was broken, and where that first happened."""

    requirement: Requirement
    message: str
    event: Event
    step: int
    message_number: int | None
    count: int = 1
    is_suspicion: bool = False
    """Then a refusal does not prove it."""


@dataclass(frozen=True)
class Failure:
    """How a call failed."""

    reason: str
    """A clause, with the peer's own words."""
    answer: Answer | None = None
    causes: tuple[str, ...] = ()
    """Sentences, where the traffic shows more than the answer does."""
    is_explained: bool = False
    """Whether a finding has the cause."""


class Conversation:
    def __init__(
        self, first: Event, request: Request, protocol: str, profile: Profile, limits: Mapping[str, int]
    ) -> None:
        self.exchange: Exchange = first.exchange
        self.request = request
        self.response: Response | None = None
        self.protocol = protocol
        self.profile = profile
        self.documented = profile == "documented"
        self.event = first
        """The one being judged."""
        self.began = first.time
        self.step = 0
        self.messages: dict[Party, int] = {"client": 0, "server": 0}
        self.closes: dict[Party, Close] = {}
        self.passed: set[Requirement] = set()
        self.findings: dict[Requirement, PendingFinding] = {}
        self.remarks: list[str] = []
        self.failure: str | None = None
        """Set by a checker when the server reports, in band, that it cannot go on."""
        self.failed_part: str | None = None
        """Set by a checker when a result says that a part of the work failed, such as its translation."""
        self.failed_call: Failure | None = None
        """The first way in which the call failed."""
        self.proven: Requirement | None = None
        """A broken requirement that is an error here, since the refusal that it predicts has come."""
        self.has_text = False
        self.unrecognised: str | None = None
        """The status of a final result that has no text."""
        self.quiet_seconds = 0.0
        """How long nothing had passed before the event being judged."""
        self.over_limit: str | None = None
        self.characters = 0
        self.first_result_seconds: float | None = None
        self.final_result_seconds: float | None = None
        self.asked_at: float | None = None
        """When the first audio, or the request, was sent."""
        self._limits = limits

    def kept(self, fact: str) -> bool:
        return fact not in self.exchange.lost

    def severity(self, requirement: Requirement) -> Severity:
        return "error" if requirement is self.proven else requirement.severity[self.profile]

    def limit(self, protocol: str, name: str) -> int:
        return spec_files.limit(protocol, name, self.profile, self._limits)

    def fail(self, requirement: Requirement, message: str) -> None:
        if (
            self.exchange.is_speculative
            and requirement.party == "server"
            and self.severity(requirement) == "error"
        ):
            requirement, message = self._excused(message)
        if finding := self.findings.get(requirement):
            finding.count += 1
        elif not requirement.needs & self.exchange.lost:
            is_message = isinstance(self.event.item, Message)
            number = self.messages["client"] + self.messages["server"] if is_message else None
            self.findings[requirement] = PendingFinding(requirement, message, self.event, self.step, number)

    def fail_unless_excused(self, requirement: Requirement, message: str) -> None:
        """For a breach that input which no source vouches for may have caused."""
        self.fail(*(self._excused(message) if self.exchange.unvouched else (requirement, message)))

    def _excused(self, message: str) -> tuple[Requirement, str]:
        habits = get_requirement("common.service.tolerates-habits")
        return habits, f"The client {self.exchange.unvouched}. {message}"

    def suspect(self, requirement: Requirement, message: str) -> None:
        """For a breach that is inferred from the refusal itself, or that the capture may have caused."""
        self.fail(requirement, message)
        if finding := self.findings.get(requirement):
            finding.is_suspicion = True

    def fail_call(self, failure: Failure) -> None:
        self.failed_call = self.failed_call or failure

    def expect(self, requirement: Requirement, holds: object, message: str) -> bool:
        if holds:
            self.passed.add(requirement)
        else:
            self.fail(requirement, message)
        return bool(holds)

    def report(self, requirement: Requirement, problem: str | None) -> bool:
        return self.expect(requirement, problem is None, problem or "")

    def expect_fit(self, requirement: Requirement, name: str, value: Any, subject: str) -> bool:
        """Judges by the profile's schema, and returns whether the value fits that of either profile."""
        chosen = schema.for_profile(name, self.profile)
        mismatch = schema.first_mismatch(chosen, value)
        if mismatch is None:
            self.passed.add(requirement)
            return True
        self.fail(requirement, f"In {subject}, {mismatch}.")
        return chosen != name and schema.fits(name, value)

    def json_body(
        self, requirement: Requirement, name: str, body: bytes, subject: str, *, may_be_empty: bool = False
    ) -> Any:
        try:
            value = None if may_be_empty and not body.strip() else parse_json(body)
        except DecodeError as error:
            if error.kind == "limit":
                self.over_limit = f"the JSON of {subject} was not judged: {error}"
            else:
                problem = f"is not JSON ({error})" if body.strip() else "is empty, where JSON is expected"
                self.fail(requirement, f"The body of {subject} {problem}.")
            return UNUSABLE
        return value if self.expect_fit(requirement, name, value, subject) else UNUSABLE

    def remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    def elapsed(self, since: float | None) -> float:
        """Up to the event being judged. 0 where the source has no times."""
        return 0 if since is None or self.event.time is None else self.event.time - since

    def note_result(self, *, final: bool) -> None:
        if self.asked_at is not None and self.event.time is not None and self.final_result_seconds is None:
            seconds = round(max(self.elapsed(self.asked_at), 0), 4)
            if self.first_result_seconds is None:
                self.first_result_seconds = seconds
            if final:
                self.final_result_seconds = seconds

    def note_recognition(self, status: str, text: object) -> None:
        """For each final result."""
        self.has_text |= bool(text)
        if not text and status != "EndOfDictation":
            self.unrecognised = self.unrecognised or status

    def findings_against(self, party: Party) -> list[PendingFinding]:
        """Its breaches other than notes."""
        return [
            b
            for requirement, b in self.findings.items()
            if requirement.party == party and self.severity(requirement) != "note"
        ]

    @property
    def server_has_error(self) -> bool:
        return any(self.severity(each.requirement) == "error" for each in self.findings_against("server"))

    @property
    def client_gave_cause(self) -> bool:
        """Whether the client did something that a server may refuse."""
        return any(finding.requirement.refusal for finding in self.findings_against("client"))
