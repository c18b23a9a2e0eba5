errata:
  - topic: Paths and credentials
    documents: The path is a v1 one, with a bearer token and X-ConnectionId in headers.
    practice: Both SDKs default to /stt/speech/universal/v2 and send a key. In a browser the credential and the connection id travel only in the query. A token has been sent with "Bearer", "bearer" and no prefix.
    evidence: observed
    requirements: [usp.handshake.documented-form]
  - topic: Connection id
    documents: It is required, and unique to the connection.
    practice: Both SDKs keep it across retries and reconnects. Some clients write it with dashes, and azure-speech-sdk-rs sent none until November 2024.
    evidence: observed
    requirements: [usp.handshake.connection-id]
  - topic: Bad language
    documents: It is refused with 400.
    practice: So it was in 2019 (BotFramework-WebChat issue 1823). The JavaScript SDK's live tests now expect close 1007 after the upgrade.
    evidence: reported
    requirements: [usp.handshake.locale]
  - topic: Header syntax
    documents: The samples have a space after the colon, and Path first.
    practice: The service and the native SDK write no space, and the service has changed its order. Old clients send lower-case names or a blank line after binary headers. All are legal from a client, but the native SDK needs the names in replies in their usual case.
    evidence: observed
    requirements: [usp.reply.header-case]
  - topic: Request ids and timestamps
    documents: A dashed id closes with 1002, and a malformed timestamp ends the connection.
    practice: azure-speech-sdk-rs sends dashed ids, and nexmo's sample sent timestamps without Z. Both got results.
    evidence: reported
    requirements: [usp.headers.request-id-form, usp.headers.timestamp-form]
  - topic: Content-Type
    documents: Every message has one.
    practice: Both SDKs put it on a turn's first audio message only. The native SDK leaves it off speech.context and event. Both read replies without it.
    evidence: observed
    requirements: [usp.headers.content-type, usp.audio.content-type, usp.reply.content-type]
  - topic: speech.config
    documents: It comes once, with system, os and device.
    practice: Neither SDK sends device. The JavaScript SDK repeats the message for each recognition, and may send only system.
    evidence: observed
    requirements: [usp.config.body]
  - topic: Audio
    documents: It is 16 kHz PCM with a valid RIFF header, in pieces of at most 8192 bytes.
    practice: The SDKs send a header whose sizes are 0, do not resample, and send 9600-byte pieces at 48 kHz. The service takes 8 and 44.1 kHz, A-law and mu-law, and has answered PCM with no header.
    evidence: observed
    requirements: [usp.audio.riff-header, usp.audio.documented-format, usp.audio.chunk-size]
  - topic: Message size
    documents: No limit is given for text messages.
    practice: The service closes with 1007 above 65,536 bytes (cognitive-services-speech-sdk-js issue 840).
    evidence: reported
    requirements: [usp.framing.message-size, usp.refusal.message-size]
  - topic: A finished request id
    documents: Any further use closes with 1002, yet telemetry must use it.
    practice: Both SDKs send audio that crosses turn.end. Only a new header, audio after the client's own end mark, or audio that goes on after its telemetry counts as reuse.
    evidence: observed
    requirements: [usp.turn.fresh-request-id]
  - topic: Telemetry
    documents: There is exactly one message a turn, with arrays, named metrics and a Microphone metric.
    practice: The native SDK sends two or none, and never Microphone. The JavaScript SDK sends ReceivedMessages as an object. Both send metrics without a name.
    evidence: observed
    requirements: [usp.telemetry.once-a-turn, usp.telemetry.body, usp.telemetry.complete]
  - topic: Refusals
    documents: Each kind of bad input has its status or close code.
    practice: Which of them the service still enforces is not established.
    evidence: inferred
    requirements:
      - usp.refusal.unknown-path
      - usp.refusal.handshake
      - usp.refusal.framing
      - usp.refusal.headers
      - usp.refusal.audio
      - usp.refusal.request-id-reuse
  - topic: Blank lines in a body
    documents: The body is any JSON.
    practice: The JavaScript SDK cuts a text body at its first CRLF CRLF.
    evidence: observed
    requirements: [usp.framing.no-blank-line-in-body]
  - topic: turn.start and turn.end
    documents: turn.start has a service tag and comes once. turn.end has no body.
    practice: Both SDKs work without the tag, and what a second turn.start does is not known. The service sends {} in turn.end (fixtures of microsoft/psi).
    evidence: recorded
    requirements: [usp.turn.start-body, usp.turn.end-body, usp.turn.starts-once]
  - topic: Phrases in a turn
    documents: Every mode has one phrase a turn, and the continuous modes have no hypotheses.
    practice: A continuous turn has hypotheses and many phrases, the last with EndOfDictation (cognitive-services-speech-sdk-js issue 856). Ending it after each phrase makes the JavaScript SDK lose audio.
    evidence: observed
    requirements:
      - usp.turn.keeps-audio
      - usp.turn.end-of-dictation
      - usp.turn.has-final-result
      - usp.turn.one-interactive-result
  - topic: Result bodies
    documents: DisplayText comes only with Success, there are five statuses, and one page quotes times and confidence as strings.
    practice: Numbers are JSON numbers in every profile, since strings mislead both SDKs. The SDKs know further statuses and take an empty text on any. Success can have an empty text, and NBest is not sorted by confidence.
    evidence: observed
    requirements: [usp.result.phrase-body, usp.result.detection-body]
  - topic: Offsets
    documents: They count from the start of the stream.
    practice: They count from the start of the turn (cognitive-services-speech-sdk-js issue 394), or of the session once a continuation token is in use. Both SDKs add their own base.
    evidence: observed
    requirements: [usp.timing.within-audio]
  - topic: Closing
    documents: The codes are 1000, 1002, 1007 and 1011, and the limits 180 s idle and 10 minutes in all.
    practice: 1013 and 4429 also occur. Other USP endpoints are reported to close after 300 s idle. A server without limits harms no client.
    evidence: reported
    requirements: [usp.close.known-code, usp.close.idle-limit, usp.close.duration-limit]
  - topic: Slips
    documents: A request id is demanded everywhere yet not on speech.config. An empty header block is allowed yet Path is required. Binary headers are ASCII yet fail as UTF-8. The sample 101 has Sec-WebSocket-Key, and the config and telemetry samples are not JSON.
    practice: None of these is tested.
    evidence: documented
exclusions:
  - statement: X-ConnectionId is unique to a connection.
    reason: A retry rightly repeats it, and the wire does not tell a retry from a new connection.
  - statement: Clients support cookies and redirects.
    reason: Neither SDK returns a cookie, each follows only some redirects, and the service is not known to use either.
  - statement: Hypotheses come about every 300 ms and have no punctuation.
    reason: Both depend on the engine, and both SDKs work with no hypotheses at all.
  - statement: An utterance lasts at most 15 s, and each mode suits a kind of speech.
    reason: Where an utterance ends is the engine's choice.
  - statement: Profanity is masked, removed or left, and speech that is all profanity gives NoMatch or nothing.
    reason: Which words are profane, and whether they were heard, is the engine's choice.
  - statement: A client stops sending audio at speech.endDetected.
    reason: Audio that is already on its way cannot be told from audio sent later.
  - statement: A new turn makes the server drop what it had queued for earlier ones.
    reason: Replies that were already on their way look the same.
  - statement: Failed connections and interrupted turns are reported in later telemetry, with suggested error names.
    reason: The failure need not be in the traffic that is judged, and the names are only suggestions.
  - statement: cid selects a custom model.
    reason: The wire does not show which model ran.
  - statement: Ogg Opus audio has a constant 16 or 32 kbit/s, and Silk audio is accepted.
    reason: No SDK was seen to send compressed audio, so such turns are judged without their timing.
  - statement: 500 and 503 are transient.
    reason: One exchange does not show it. That retries are bounded is a common rule.
