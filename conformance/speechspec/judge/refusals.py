"""Weighs how the server ended things against what the client had done, for all protocols alike.

A client requirement's `refusal` in spec/ says what is expected. A client that broke one and a server that
rightly refused it are one client error. A refusal that nothing explains is a failed call, and blames nobody.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from speechref.core.credentials import credential_of
from speechref.core.wire import Close, Ended, Party, Response
from speechref.protocols.unsimulated import NOT_SIMULATED
from speechspec.judge.answers import Answer, gateway_cause, words_of
from speechspec.judge.causes import failure_of_status, points_elsewhere, stated_reason
from speechspec.judge.checker import Checker
from speechspec.judge.conversation import Conversation, Failure, PendingFinding, bind_requirement
from speechspec.model.catalogue import ExpectedRefusal, close_codes, get_requirement
from speechspec.model.events import Gap

VALID_CREDENTIAL = bind_requirement("common.credential.valid")
BAD_CREDENTIAL_REFUSED = bind_requirement("common.credential.bad-refused")
EXPLAINED = bind_requirement("common.refusal.explained")
SERVES_LEGAL = bind_requirement("common.service.serves-legal-requests")
TOLERATES_HABITS = bind_requirement("common.service.tolerates-habits")
NO_INTERNAL_ERROR = bind_requirement("common.service.no-internal-error")
IN_TIME = bind_requirement("common.service.replies-in-time")

_EVIDENCE_BEST_FIRST = ("recorded", "observed", "reported", "documented", "inferred")
_QUIET_SECONDS = 0.9
_FAILED_PART = "The server does not have that pair of languages or that voice, or a service behind it failed."
_NO_VALID_ANSWER = (
    "A gateway got no valid answer from the server behind it. The server may have crashed or closed the "
    "connection, or the gateway may limit the size of a request."
)
_LARGE_BODY = 500_000
_CAPACITY = re.compile(r"quota|throttl|too ?many ?requests|rate limit|resource ?exhausted", re.IGNORECASE)


class RefusalJudge:
    def __init__(self, c: Conversation, checker: Checker) -> None:
        self._c = c
        self._checker = checker
        self._is_probe = c.exchange.suite_plays == "client"
        self._is_our_server = c.exchange.suite_plays == "server"
        self.is_settled = False
        """Whether the server has refused or failed, after which nothing more is expected from it."""
        self.gap: Gap | None = None

    def _causes(self) -> list[tuple[PendingFinding, ExpectedRefusal]]:
        return [
            (b, b.requirement.refusal) for b in self._c.findings_against("client") if b.requirement.refusal
        ]

    def on_response(self, response: Response) -> None:
        c, status = self._c, response.status
        if status < 300 or status == 304:
            if credential_of(c.request):
                c.passed.add(VALID_CREDENTIAL)
            self._served(f"answered {status}", by_status=True)
            return
        words = words_of(response.body or b"")
        answer = Answer(status, words, self._checker.error_code(response))
        reason = f"the server {'redirected' if status < 400 else 'answered'} with {answer}"
        redirect = ("The URL is out of date, lacks https, or leads to a sign-in page.",) * (status < 400)
        c.fail_call(Failure(reason, answer, redirect))
        if status < 400:
            self._blame_nobody(
                f"the server redirects with {status}", "Give the final URL: redirects are not followed."
            )
        elif (
            status in (429, 503)
            or answer.code in self._checker.capacity_codes
            or (status == 403 and _CAPACITY.search(words))
        ):
            self._no_capacity(answer)
        elif status >= 500:
            # A probe is sent only after the endpoint has answered a simpler call.
            is_singled_out = self._is_probe and status == 502
            self._failed(f"answered {answer}", _NO_VALID_ANSWER if is_singled_out else gateway_cause(answer))
        else:
            self._refused(answer)

    def on_close(self, sender: Party, close: Close) -> None:
        if sender == "client" or self.is_settled:
            return
        answer, kind = (
            Answer(close.code, close.reason),
            close_codes().get(close.code, {}).get("kind", "refusal"),
        )
        is_echo = close.code == getattr(self._c.closes.get("client"), "code", None)
        if is_echo or (kind == "normal" and "client" in self._c.closes):
            self._served("carried on")
            return
        # A server may go away once its work is done, and ours does when it is stopped.
        is_harmless = not self._checker.is_busy() or (self._is_our_server and close.code == 1001)
        if kind in ("refusal", "failure") or not (
            is_harmless or (kind == "normal" and not self._checker.is_unfinished())
        ):
            self._c.fail_call(Failure(f"the server ended the conversation with {answer}", answer))
        if kind == "unavailable" or _CAPACITY.search(close.reason):
            self._no_capacity(answer)
        elif kind == "refusal":
            self._refused(answer)
        elif kind == "failure":
            self._failed(f"ended the conversation with {answer}")
        elif self._causes():
            self._wrong_answer(f"ended the conversation with {answer}")
        elif self._is_probe and self._checker.is_busy() and not self._c.server_has_error:
            self._failed(f"ended the conversation early with {answer}")

    def on_failure(self, status: str) -> None:
        """The server has said in a result that it cannot go on."""
        if self.is_settled:
            return
        self._c.fail_call(failure_of_status(status))
        if _CAPACITY.search(status) or status in ("ServiceUnavailable", "Forbidden"):
            self._blame_nobody(
                f"the server reports {status}", "A busy server breaks no requirement. Try later."
            )
        else:
            self._failed(f"reported the status {status}")

    def on_failed_part(self, reason: str) -> None:
        """A result has said that a part of the work failed. The conversation goes on."""
        c = self._c
        c.fail_call(Failure(reason, Answer(0, reason), (_FAILED_PART,)))
        if (
            self._is_probe
            and not self._causes()
            and not any(each.step == c.step for each in c.findings.values())
        ):
            self._fail_the_probe(f"reported that {reason}")

    def on_end(self, sender: Party, ending: Ended) -> None:
        c = self._c
        if ending.how == "failed" and not self.is_settled:
            c.fail_call(Failure(ending.detail or "no response came", Answer(0, ending.detail)))
            self.is_settled = True
        if sender == "server" and not self.is_settled:
            if ending.how == "timeout":
                self._timed_out(ending)
            elif ending.how == "dropped" and not c.closes:
                if c.response is None or self._is_probe or self._checker.is_busy() or self._causes():
                    self._failed(f"dropped the connection{self._when_dropped()}")
        if c.response and not self.is_settled:
            if not self._is_probe:
                c.passed.add(NO_INTERNAL_ERROR)
            elif not self._causes():
                c.passed.update((SERVES_LEGAL, IN_TIME))
                if c.exchange.unvouched or any(requirement.refusal for requirement in c.findings):
                    c.passed.add(TOLERATES_HABITS)

    def _when_dropped(self) -> str:
        c = self._c
        if c.quiet_seconds >= _QUIET_SECONDS:
            return (
                f" after {c.quiet_seconds:.1f} s without traffic. A gateway in front of the server "
                "may have a read "
                "timeout that short: in nginx, raise proxy_read_timeout"
            )
        if c.response is None and len(c.request.body or b"") > _LARGE_BODY:
            return (
                " during a large upload. A gateway in front of the server may limit the size of a "
                "request body"
            )
        return ""

    def _timed_out(self, ending: Ended) -> None:
        c = self._c
        if c.response is None or self._checker.is_unfinished():
            c.fail_call(Failure(f"the server stayed silent: {ending.detail}"))
        if self._causes() and c.response:
            self._served("neither refused it nor answered")
        elif self._checker.owes_reply() and not any(
            _explains_silence(c, finding) for finding in c.findings.values()
        ):
            c.fail(IN_TIME, f"The server stayed silent: {ending.detail}.")
        self.is_settled = True

    def _served(self, how: str, *, by_status: bool = False) -> None:
        """The server let the client's faults pass."""
        c = self._c
        for finding, expected in self._causes():
            if c.profile in expected.may_accept:
                continue
            # What may be refused with a close code is not overdue until the conversation ends.
            may_close = bool(expected.close) and c.request.is_upgrade
            is_overdue = may_close != by_status
            if expected.by and is_overdue and self._may_demand(expected):
                c.fail(
                    get_requirement(expected.by),
                    f"{finding.message} The server {how}, where {expected} was expected.",
                )

    def _may_demand(self, expected: ExpectedRefusal) -> bool:
        """Only a probe knows for sure that its credential is bad, and that one is needed."""
        return self._is_probe or expected.by != BAD_CREDENTIAL_REFUSED.id

    def _refused(self, answer: Answer) -> None:
        c, causes = self._c, self._causes()
        self.is_settled = True
        # No source says which of two faults wins, so any that fits explains the refusal.
        if fitting := [(finding, expected) for finding, expected in causes if answer.meets(expected)]:
            for finding, expected in fitting:
                finding.message += f" The server refused it with {answer}."
                c.passed.update(get_requirement(duty) for duty in (expected.by, expected.code_by) if duty)
            c.passed.update((EXPLAINED, NO_INTERNAL_ERROR))
            if not self._is_probe:
                self._prove([finding for finding, _ in fitting], answer)
        elif c.exchange.fails_on_purpose:
            return
        elif answer.number in (401, 403) and not self._has_proven_access():
            self._credential_refused(answer)
        elif causes:
            # A path that does not exist lets nobody in, and what a gateway does is another finding.
            is_absent = answer.number == 404 and causes[0][1].by == BAD_CREDENTIAL_REFUSED.id
            if not (is_absent or gateway_cause(answer) or c.exchange.hint):
                self._wrong_answer(f"refused it with {answer}")
        elif self._is_probe:
            self._fail_the_probe(f"refused it with {answer}", gateway_cause(answer), self._habits(answer))
        elif self._is_our_server and NOT_SIMULATED in answer.words:
            return
        elif (habits := self._habits(answer)) or self._is_our_server:
            c.fail(
                EXPLAINED,
                " ".join(
                    [
                        f"The server refused with {answer}, though no broken requirement explains it.",
                        *(["The likely cause:", *habits] if habits else []),
                    ]
                ),
            )

    def _prove(self, fitting: list[PendingFinding], answer: Answer) -> None:
        """One refusal has one cause, so at most one warning becomes an error."""
        c = self._c
        candidates = [each.requirement for each in fitting if not each.is_suspicion]
        if not any(c.severity(each) == "error" for each in candidates):
            # The server's own words count for more than a coincidence of numbers.
            stated = stated_reason(answer)
            if stated and any(stated.requirement == each.id for each in candidates):
                candidates = [get_requirement(stated.requirement or "")]
            elif c.exchange.fails_on_purpose or not candidates or points_elsewhere(stated):
                return
            c.proven = min(candidates, key=lambda each: _EVIDENCE_BEST_FIRST.index(each.evidence))
        if c.failed_call:
            c.failed_call = replace(c.failed_call, is_explained=True)

    def _has_proven_access(self) -> bool:
        """A probe vouches for a credential that the endpoint has already accepted in another form."""
        c = self._c
        return self._is_probe and (VALID_CREDENTIAL in c.passed or not self._checker.needs_credential())

    def _credential_refused(self, answer: Answer) -> None:
        if self._is_probe:
            advice = (
                "Give a valid one with --key, SPEECHSPEC_KEY or "
                "SPEECHSPEC_TOKEN, and its region if it has one."
            )
            self._blame_nobody(f"the endpoint refused our credentials with {answer.number}", advice)
            return
        cause = (
            "it is not one that this server was given or has issued"
            if self._is_our_server
            else self._checker.credential_suspicion()
        )
        if cause and not points_elsewhere(stated_reason(answer)):
            self._c.suspect(
                VALID_CREDENTIAL,
                f"The server refused the credential with {answer}. The likely cause: {cause}.",
            )

    def _habits(self, answer: Answer) -> list[str]:
        """What the client did that is only a note, but that a strict server may refuse in this way."""
        return [
            b.message
            for requirement, b in self._c.findings.items()
            if requirement.refusal and answer.meets(requirement.refusal)
        ]

    def _wrong_answer(self, how: str) -> None:
        c, causes = self._c, self._causes()
        self.is_settled = True
        finding, expected = causes[0]
        # Where several answers are allowed, or none is demanded, the server is free to choose.
        if all(cause.by for _, cause in causes) and (duty := expected.code_by or expected.by):
            if self._may_demand(expected):
                c.fail(
                    get_requirement(duty),
                    f"{finding.message} The server {how}, where {expected} was expected.",
                )
            if expected.code_by and expected.by:
                c.passed.add(get_requirement(expected.by))
        finding.message += f" The server {how}."

    def _failed(self, how: str, cause: str = "") -> None:
        c, causes = self._c, self._causes()
        self.is_settled = True
        c.fail_call(Failure(f"the server {how}"))
        if self._is_probe and not causes:
            self._fail_the_probe(how, cause)
            return
        if c.exchange.hint:
            return
        provocation = f"{causes[0][0].message} " if causes else ""
        duties = [
            get_requirement(duty) for _, expected in causes if (duty := expected.code_by or expected.by)
        ]
        if any(c.severity(duty) == "error" for duty in duties):
            self._wrong_answer(how)
        c.fail(NO_INTERNAL_ERROR, f"{provocation}The server {how}. {cause}".strip())

    def _fail_the_probe(self, how: str, cause: str = "", habits: Sequence[str] = ()) -> None:
        """We sent something legal, and it was not served."""
        c, exchange = self._c, self._c.exchange
        if exchange.hint and exchange.is_speculative:
            # The calls that a source vouches for report that cause.
            return
        cause = cause or exchange.hint
        if not exchange.hint and (
            excuse := f"The client {exchange.unvouched}." if exchange.unvouched else next(iter(habits), "")
        ):
            c.fail(TOLERATES_HABITS, f"{excuse} The server {how}. {cause}".strip())
        else:
            c.fail(SERVES_LEGAL, f"The client broke no requirement, and the server {how}. {cause}".strip())

    def _no_capacity(self, answer: Answer) -> None:
        advice = "Quota, throttling and outages break no requirement. Try later, or lower the rate."
        if self._c.request.is_upgrade:
            advice += (
                " If it lasts, the server may still count the connections that the suite dropped on purpose."
            )
        self._blame_nobody(f"the server is out of quota or capacity: {answer}", advice)

    def _blame_nobody(self, reason: str, advice: str) -> None:
        self.is_settled = True
        if self._is_probe:
            self.gap = Gap("", reason, advice)


def _explains_silence(c: Conversation, finding: PendingFinding) -> bool:
    """A reply that was faulty is not also missing, and a checker may have named what is missing."""
    requirement = finding.requirement
    return requirement.party == "server" and (c.severity(requirement) == "error" or finding.step == c.step)
