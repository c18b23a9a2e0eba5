errata:
  - topic: Transport
    documents: TLS 1.2 is the only transport.
    practice: Both Speech SDKs also work over ws:// and TLS 1.3. No profile limits the TLS version.
    evidence: observed
    requirements: [common.transport.tls]
  - topic: 401 or 403
    documents: The USP document gives a missing credential both statuses, and an invalid one 403. The REST document has 403 for missing and 401 for invalid.
    practice: The service answers a bad key with 401 (cognitive-services-speech-sdk issues 966 and 2286), and Microsoft's troubleshooting page allows either.
    evidence: reported
    requirements: [common.credential.refusal-status]
  - topic: Stale and foreign tokens
    documents: A token is good for ten minutes, in its own region.
    practice: The claims of Speech tokens are unconfirmed and clocks differ, so what a token says of itself gives only a warning.
    evidence: inferred
    requirements: [common.credential.token-unexpired, common.credential.token-region]
  - topic: Reconnecting after the whole file was sent
    documents: A client retries after close 1011.
    practice: If all audio had been sent, the JavaScript SDK reconnects once, sends only the preamble and then stalls. The native SDK stalls after repeated closes with 1000.
    evidence: observed
    requirements: [common.conduct.finishes-after-interruption]
  - topic: What real clients send
    documents: They forbid much that Microsoft's own SDKs do.
    practice: The service takes it. A server that refuses what every run of an SDK sends has an error, and one that refuses what only some runs send has a warning.
    evidence: observed
    requirements: [common.service.tolerates-habits]
  - topic: Close 1007
    documents: It means that the client sent a malformed message.
    practice: The service also sends it for a used-up quota (cognitive-services-speech-sdk issue 2785) and for throttling. A reason that says so is nobody's fault.
    evidence: reported
exclusions:
  - statement: Recognition, translation and synthesis give good results.
    reason: Quality is not a matter of the wire protocol.
  - statement: Keys and tokens are kept secret.
    reason: What else a client does with them is not on the wire.
  - statement: WebSocket conformance beyond well-formed frames.
    reason: The Autobahn suite covers RFC 6455.
