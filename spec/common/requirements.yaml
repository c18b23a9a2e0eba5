title: Rules common to all protocols
protocols: [usp-recognition, usp-translation, translator-speech, translator-text, speech-rest, token]
requirements:
  - id: common.credential.present
    party: client
    statement: A request carries a key or a bearer token, in a header or in the query, unless the server needs none.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Authentication}
    evidence: documented
    consequence: The request is refused. The JavaScript Speech SDK shows that only as 1006.
    fix: "Send Ocp-Apim-Subscription-Key, or Authorization: Bearer with a token."
    needs: [credentials]
    refusal: &unauthorised
      status: [401, 403]
      by: common.credential.bad-refused
      code_by: common.credential.refusal-status

  - id: common.credential.valid
    party: client
    statement: The credential is one that this endpoint accepts.
    severity: {interop: warning, documented: warning}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: The request is refused, and repeating it does not help.
    fix: Check the key, and that it belongs to this service and region. A regional Translator key also needs Ocp-Apim-Subscription-Region.
    refusal: *unauthorised

  - id: common.credential.token-unexpired
    party: client
    statement: A bearer token is presented before its expiry, ten minutes after it was issued.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: How to use an access token}
    evidence: recorded
    consequence: The request is refused. On a long stream this first shows at the reconnect after ten minutes.
    fix: Fetch a new token every eight or nine minutes, and hand it to the running recognizer.
    refusal: *unauthorised

  - id: common.credential.token-region
    party: client
    statement: A bearer token is presented in the region that issued it.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: How to get an access token}
    evidence: reported
    consequence: The request is refused with 401, although key and token are both good.
    fix: Fetch the token from the issueToken host of the region that you call.
    refusal: *unauthorised

  - id: common.credential.bad-refused
    party: server
    statement: A request whose credential is missing, wrong, forged or expired is not served.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: Anyone who can reach the endpoint can use it.
    fix: "Verify the credential before anything else. If the endpoint is open by design, test it without a key, or list credentials under `lacks`."

  - id: common.credential.refusal-status
    party: server
    statement: A bad or missing credential is refused with 401 or 403. The documents disagree on which, so either will do.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: The native SDK reports some other cause than a failed authentication, and may retry.
    fix: Answer 401 before any upgrade.

  - id: common.refusal.explained
    party: client
    statement: A request is not refused for a cause that the traffic does not show.
    severity: {interop: warning, documented: warning}
    source: {document: suite, section: Refusals}
    evidence: inferred
    consequence: The client gets no result, though it broke no rule that can be seen. Either side may be at fault.
    fix: Read the server's own words in the finding, and go through the likely causes.

  - id: common.service.serves-legal-requests
    party: server
    statement: A request or conversation that breaks no rule is served to its end.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Refusals}
    evidence: inferred
    consequence: A correct client is refused or cut off.
    fix: "Accept what the finding shows. If the endpoint leaves out that feature or language by design, say so in the configuration."

  - id: common.service.tolerates-habits
    party: server
    statement: What the documents forbid but real clients send at times, such as other sample rates or large audio messages, is served.
    severity: {interop: warning, documented: note}
    source: {document: suite, section: Refusals}
    evidence: observed
    consequence: Some applications that work with the real service are refused.
    fix: "Accept what the finding shows, or list it under `lacks` in the configuration."

  - id: common.service.no-internal-error
    party: server
    statement: In observed traffic, the server does not fail with a 5xx status, close 1011, an error status or a dropped connection.
    severity: {interop: warning, documented: warning}
    source: {document: usp-base, section: Error handling}
    evidence: documented
    consequence: The client has to retry. Both Speech SDKs give up after five connections.
    fix: Look in the server's log at that time.

  - id: common.service.replies-in-time
    party: server
    statement: The reply that is due comes within the time allowed for it.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Timeouts}
    evidence: inferred
    consequence: A client without a timeout of its own waits for ever.
    fix: Answer every request. If the endpoint is only slow, raise --timeout.

  - id: common.service.survives-bad-input
    party: server
    statement: After refusing one client, the server still serves the next.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Refusals}
    evidence: inferred
    consequence: One faulty client takes the service from everybody.
    fix: Confine a failure to the connection that caused it.

  - id: common.transport.tls
    party: client
    statement: Traffic travels over TLS. Under interop, traffic on loopback is exempt.
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Connection Establishment}
    evidence: documented
    consequence: Credentials and speech can be read on the way, and the real service does not answer.
    fix: Use wss:// or https://.

  - id: common.transport.client-frames
    party: client
    protocols: &websockets [usp-recognition, usp-translation, translator-speech]
    statement: The client's WebSocket frames are well formed and masked.
    severity: {interop: error, documented: error}
    source: {document: rfc6455, section: Data Framing}
    evidence: documented
    consequence: The server fails the connection, and nothing after the frame can be read.
    fix: Use a WebSocket library, and do not write to its socket from two threads.
    needs: [frames]
    refusal: {close: [1002, 1007]}

  - id: common.transport.server-frames
    party: server
    statement: The server's HTTP responses and WebSocket frames are well formed.
    severity: {interop: error, documented: error}
    source: {document: rfc6455, section: Data Framing}
    evidence: documented
    consequence: The client fails the connection, and nothing after the fault can be read.
    fix: Use an HTTP and WebSocket library, and do not write to its socket from two threads.
    needs: [frames]

  - id: common.transport.upgrade
    party: server
    protocols: *websockets
    statement: An upgrade is accepted with 101, the matching Sec-WebSocket-Accept, and no subprotocol that was not offered.
    severity: {interop: error, documented: error}
    source: {document: rfc6455, section: Opening Handshake}
    evidence: observed
    consequence: The client gives up. The JavaScript SDK does so when USP is echoed unasked.
    fix: Derive the accept value from the client's key, and echo USP only to a client that offers it.
    needs: [http-headers]

  - id: common.conduct.connects
    party: client
    statement: A client under test makes a request of the protocol, and completes its work when nothing goes wrong.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Testing a client}
    evidence: inferred
    consequence: The client gives up on a server that did nothing wrong.
    fix: Send the audio or text, and read the replies to the end of the turn.

  - id: common.conduct.finishes
    party: client
    statement: A client under test ends by itself once the server has answered or refused.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Testing a client}
    evidence: inferred
    consequence: The application hangs.
    fix: Ignore unknown members, headers and text paths, and treat a refusal as the end.

  - id: common.conduct.finishes-after-interruption
    party: client
    statement: A client under test recovers or gives up when the connection is cut in the middle of a turn.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Error handling}
    evidence: observed
    consequence: The application hangs. Microsoft's SDKs do so if the whole file had already been sent.
    fix: On a new connection send the audio after the last final result again, or report the failure.

  - id: common.conduct.no-crash
    party: client
    statement: A client under test exits with 0 when it was served, and does not crash when it was refused.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Testing a client}
    evidence: inferred
    consequence: A legal answer takes the application down.
    fix: Read headers by name in any order, take optional members as optional, and handle each status.

  - id: common.conduct.bounded-retries
    party: client
    statement: A client that is refused tries again at most ten times.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Closing the connection}
    evidence: observed
    consequence: A storm of retries keeps a struggling service down and uses up the quota.
    fix: Limit the retries and wait longer before each. Microsoft's SDKs stop at five connections.

  - id: common.conduct.understands-results
    party: client
    statement: The results that a client says it understood are the ones that it was sent.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Testing a client}
    evidence: inferred
    consequence: The application loses or garbles results without any error.
    fix: Read every result shape, reassemble fragments, and decode text as UTF-8.
