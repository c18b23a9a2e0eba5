title: Universal Speech Protocol
protocols: [usp-recognition, usp-translation]
requirements:
  - id: usp.handshake.known-path
    party: client
    statement: The upgrade asks for a path that the server has.
    severity: {interop: warning, documented: warning}
    source: {document: usp-base, section: HTTP status codes}
    evidence: documented
    consequence: The upgrade is refused with 404. The JavaScript SDK shows that only as 1006.
    fix: Use /speech/recognition/MODE/cognitiveservices/v1, the translation path, or /stt/speech/universal/v2.
    refusal: {status: [404], by: usp.refusal.unknown-path}

  - id: usp.handshake.documented-form
    party: client
    statement: The upgrade uses a v1 path, with a bearer token and X-ConnectionId in its headers.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Connection establishment}
    evidence: observed
    consequence: A server written from the documents alone refuses it. Both SDKs depart from this.
    fix: Nothing, unless the server follows the documents to the letter.
    needs: [http-headers]

  - id: usp.handshake.connection-id
    party: client
    statement: The upgrade carries a UUID as X-ConnectionId, in a header or in the query.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Connection identifier}
    evidence: documented
    consequence: The documents promise 400, and support cannot trace the connection.
    fix: Send 32 hex digits from a fresh UUID.
    needs: [http-headers]
    refusal: {status: [400], by: usp.refusal.handshake}

  - id: usp.handshake.language
    party: client
    statement: A v1 recognition URL names the language, or a custom model with cid.
    severity: {interop: error, documented: error}
    source: {document: usp-concepts, section: Recognition languages}
    evidence: reported
    consequence: The service refuses the upgrade with 400 "Invalid CID or language".
    fix: Add language=en-US, or another locale, to the query.
    protocols: [usp-recognition]
    refusal: {status: [400], by: usp.refusal.handshake}

  - id: usp.handshake.locale
    party: client
    statement: The spoken language is a full locale such as en-US.
    severity: {interop: warning, documented: error}
    source: {document: usp-concepts, section: Recognition languages}
    evidence: reported
    consequence: The service refuses it, with 400 in 2019 and with close 1007 now.
    fix: "Add the region: en-US, not en."
    refusal: {status: [400], close: [1007], by: usp.refusal.handshake}

  - id: usp.handshake.options
    party: client
    statement: In the query, format is simple or detailed, and profanity is masked, removed or raw, in any letter case.
    severity: {interop: error, documented: error}
    source: {document: usp-concepts, section: Output format}
    evidence: documented
    consequence: The server refuses the upgrade, or uses its default without saying so.
    fix: Use one of the listed values, or leave the parameter out.
    refusal: {status: [400]}

  - id: usp.framing.client-text
    party: client
    statement: "A text message is UTF-8: header lines ended by CRLF, a blank line, then the body."
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Text WebSocket messages}
    evidence: documented
    consequence: The server closes with 1007, and neither SDK tries again.
    fix: "Write \"Path: NAME\", CRLF, the other headers likewise, one more CRLF, then the JSON."
    needs: [messages, message-headers]
    refusal: {close: [1007], by: usp.refusal.framing}

  - id: usp.framing.client-binary
    party: client
    statement: A binary message is a big-endian 16-bit length of at most 8192, that many bytes of US-ASCII headers, then the body.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Binary WebSocket messages}
    evidence: documented
    consequence: The server closes with 1007.
    fix: Count the header bytes, with their last CRLF, and write the high byte first.
    needs: [messages, message-headers]
    refusal: {close: [1007], by: usp.refusal.framing}

  - id: usp.framing.client-kind
    party: client
    statement: Audio travels in binary messages, and the JSON messages in text ones.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Binary WebSocket messages}
    evidence: documented
    consequence: The server cannot use the message.
    fix: Send the message with the other opcode.
    needs: [messages]
    refusal: {close: [1002, 1003, 1007]}

  - id: usp.framing.message-size
    party: client
    statement: A client message is at most 65,536 bytes.
    severity: {interop: error, documented: warning}
    source: {document: service, section: Close reasons}
    evidence: reported
    consequence: The service closes with 1007.
    fix: Send audio in pieces of about 100 ms, and shorten the phrase list.
    needs: [messages]
    refusal: {close: [1007, 1009], by: usp.refusal.message-size}

  - id: usp.headers.path
    party: client
    statement: Every client message has a Path header with a value.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Required message headers}
    evidence: documented
    consequence: The server closes with 1002.
    fix: Name the message in a Path header.
    needs: [messages, message-headers]
    refusal: {close: [1002], by: usp.refusal.headers}

  - id: usp.headers.request-id
    party: client
    statement: Audio, speech.context and telemetry messages have an X-RequestId.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: X-RequestId header}
    evidence: documented
    consequence: The server closes with 1002.
    fix: Make one id for each turn, and put it on all of the turn's messages.
    needs: [messages, message-headers]
    refusal: {close: [1002], by: usp.refusal.headers}

  - id: usp.headers.request-id-form
    party: client
    statement: An X-RequestId is 32 hex digits, without dashes.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: X-RequestId header}
    evidence: documented
    consequence: The documents promise close 1002, though a Rust client sends dashes and works.
    fix: Remove the dashes from the UUID.
    needs: [messages, message-headers]
    refusal: {close: [1002], by: usp.refusal.headers}

  - id: usp.headers.timestamp
    party: client
    statement: Every client message has an X-Timestamp.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: X-Timestamp header}
    evidence: documented
    consequence: The server ends the connection. The documents give no close code.
    fix: Add the client's UTC time, as in 2025-03-04T10:00:00.123Z.
    needs: [messages, message-headers]
    refusal: {close: [1002, 1007, 1008], by: usp.refusal.headers}

  - id: usp.headers.timestamp-form
    party: client
    statement: An X-Timestamp is an ISO 8601 time in UTC that ends in Z, with at most seven fraction digits.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: X-Timestamp header}
    evidence: documented
    consequence: A strict server ends the connection. The service has been seen to go on.
    fix: Write it as in 2025-03-04T10:00:00.123Z.
    needs: [messages, message-headers]
    refusal: {close: [1002, 1007, 1008]}

  - id: usp.headers.content-type
    party: client
    statement: Every JSON message has Content-Type application/json, and every audio message an audio type.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Client-originated messages}
    evidence: observed
    consequence: None is known. Both SDKs leave it off most audio, and the native one off speech.context and event.
    fix: Nothing, unless the server follows the documents to the letter.
    needs: [messages, message-headers]

  - id: usp.config.comes-first
    party: client
    statement: speech.config is sent before the first audio on every connection, a reconnect included.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.config}
    evidence: documented
    consequence: The server may refuse the turn.
    fix: Send speech.config as soon as the upgrade is accepted.
    needs: [messages]
    refusal: {close: [1002, 1007]}

  - id: usp.config.body
    party: client
    statement: The body of speech.config is a JSON object with a context. The documents also require its system, os and device.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.config}
    evidence: documented
    consequence: The server may close with 1007.
    fix: "Send {\"context\": {\"system\": {\"version\": \"1.0.0\"}, \"os\": {...}, \"device\": {...}}}."
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.context.body
    party: client
    statement: The body of speech.context is a JSON object, and the members that are known have their known types.
    severity: {interop: error, documented: error}
    source: {document: sdk, section: speech.context}
    evidence: observed
    consequence: The service closes with 1007 "Could not validate speech context".
    fix: Correct the member that the finding names. schemas/usp/speech.context.json lists them.
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.context.segmentation
    party: client
    statement: segmentationSilenceTimeoutMs is from 100 to 5000, and segmentationForcedTimeoutMs from 20000 to 70000.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Segmentation limits}
    evidence: reported
    consequence: The service closes with 1007 "Could not validate speech context". Microsoft says that the limits may change.
    fix: Bring the value into the range.
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.audio.content-type
    party: client
    statement: The first audio message of a turn names its encoding in Content-Type.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Message audio}
    evidence: documented
    consequence: The server has to guess the encoding.
    fix: Send audio/x-wav, audio/ogg or audio/silk.
    needs: [messages, message-headers]
    refusal: {close: [1002, 1007]}

  - id: usp.audio.riff-header
    party: client
    statement: The PCM audio of each turn starts with a RIFF header.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Supported audio encodings}
    evidence: documented
    consequence: The server may close with 1007. The service has been seen to assume 16 kHz mono instead.
    fix: Send a 44-byte WAV header first in every turn. Both its sizes may be 0.
    needs: [messages, audio]
    refusal: {close: [1007], by: usp.refusal.audio}

  - id: usp.audio.wav-header
    party: client
    statement: A WAV header is well formed, and its fields agree with each other.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Supported audio encodings}
    evidence: reported
    consequence: The service closes with 1007 "Unsupported audio format".
    fix: Block align is channels times bytes per sample, and byte rate is that times the sample rate.
    needs: [messages, audio]
    refusal: {close: [1007], by: usp.refusal.audio}

  - id: usp.audio.documented-format
    party: client
    statement: PCM audio is 16 kHz, 16-bit and mono.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Supported audio encodings}
    evidence: reported
    consequence: A server written from the documents closes with 1007. The service takes other rates, A-law and mu-law.
    fix: Resample, if the server needs it. The SDKs do not.
    needs: [messages, audio]
    refusal: {close: [1007], by: usp.refusal.audio}

  - id: usp.audio.chunk-size
    party: client
    statement: The body of an audio message is at most 8192 bytes.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Message audio}
    evidence: observed
    consequence: None is known. The SDKs send 9600 bytes at 48 kHz.
    fix: Send smaller pieces, if the server needs it.
    needs: [messages]
    refusal: {close: [1007, 1009]}

  - id: usp.audio.stops-at-its-end
    party: client
    statement: No audio follows the empty message that marks the end of a turn's audio.
    severity: {interop: warning, documented: warning}
    source: {document: usp-base, section: Message audio}
    evidence: inferred
    consequence: The server has stopped listening, so that audio is lost or taken for reuse of the id.
    fix: Do not send an empty piece in mid-stream. For more audio, open a turn with a new request id.
    needs: [messages]
    refusal: {close: [1002]}

  - id: usp.turn.fresh-request-id
    party: client
    statement: Each turn has a request id of its own. Audio that crosses turn.end on its way is not reuse.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Request identifiers}
    evidence: documented
    consequence: The server closes with 1002, or ignores the audio.
    fix: Make a new id after turn.end, and send the WAV header again under it.
    needs: [messages, message-headers]
    refusal: {close: [1002], by: usp.refusal.request-id-reuse}

  - id: usp.turn.resumes-afresh
    party: client
    statement: A turn that is resumed on a new connection has a new request id.
    severity: {interop: warning, documented: warning}
    source: {document: sdk, section: Reconnection}
    evidence: observed
    consequence: The server may take the id for that of a finished turn, and close with 1002.
    fix: Treat the rest of the audio as a new turn.
    needs: [messages]

  - id: usp.telemetry.once-a-turn
    party: client
    statement: Each finished turn is acknowledged by exactly one telemetry message.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Message telemetry}
    evidence: observed
    consequence: None is known. The native SDK sends two or none, and clients without telemetry get results.
    fix: Send one after turn.end, under the turn's id.
    needs: [messages]

  - id: usp.telemetry.body
    party: client
    statement: Telemetry is a JSON object of ReceivedMessages and Metrics. The documents require arrays, named metrics and a Microphone one.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Telemetry schema}
    evidence: documented
    consequence: The server may drop it, or close the connection.
    fix: Correct the member that the finding names.
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.telemetry.complete
    party: client
    statement: A turn's telemetry lists every path that was received, and that of the first turn has a Connection metric.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Telemetry schema}
    evidence: observed
    consequence: None is known.
    fix: Record the arrival time of every message.
    needs: [messages]

  - id: usp.refusal.unknown-path
    party: server
    statement: An upgrade for an unknown path is refused with 404.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: HTTP status codes}
    evidence: documented
    consequence: A client with a mistyped path learns of it late, or never.
    fix: Match the path before accepting the upgrade.

  - id: usp.refusal.handshake
    party: server
    statement: An upgrade with a missing or malformed connection id or language is refused with 400. A bad language may get close 1007 instead.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: HTTP status codes}
    evidence: documented
    consequence: A faulty client works here, and fails against the real service.
    fix: Check the query and headers before accepting the upgrade.

  - id: usp.refusal.framing
    party: server
    statement: A message that cannot be split into headers and body is refused with close 1007.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Protocol violation errors}
    evidence: documented
    consequence: A faulty client gets no clear cause, and on other codes the SDKs retry in vain.
    fix: Close with 1007 and a reason that starts "Incorrect message format."
    needs: [messages, close]

  - id: usp.refusal.headers
    party: server
    statement: A message with a missing Path, X-RequestId or X-Timestamp, or a malformed request id, is refused with close 1002.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Protocol violation errors}
    evidence: documented
    consequence: A faulty client gets no clear cause, and on other codes the SDKs retry in vain.
    fix: Close with 1002 and a reason that names the header.
    needs: [messages, close]

  - id: usp.refusal.audio
    party: server
    statement: A turn whose audio does not start with a usable header is refused with close 1007.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Protocol violation errors}
    evidence: documented
    consequence: Audio in the wrong format gives nonsense or silence instead of an error.
    fix: Parse the header in the first audio message, and close with 1007 if it will not do.
    needs: [messages, close]

  - id: usp.refusal.request-id-reuse
    party: server
    statement: A new turn under a finished turn's request id is refused with close 1002.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Protocol violation errors}
    evidence: documented
    consequence: The client cannot tell the replies of the two turns apart.
    fix: Remember finished ids, and close with 1002 when a WAV header arrives under one.
    needs: [messages, close]

  - id: usp.refusal.message-size
    party: server
    statement: A message above 65,536 bytes is refused with close 1007 or 1009.
    severity: {interop: warning, documented: note}
    source: {document: service, section: Close reasons}
    evidence: reported
    consequence: A client that works here fails against the real service.
    fix: Close with 1007 and name the limit.
    needs: [messages, close]

  - id: usp.framing.server-text
    party: server
    statement: "A text reply is UTF-8: header lines ended by CRLF, a blank line, then the body, even if that is empty."
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Text WebSocket messages}
    evidence: observed
    consequence: With bare LF both SDKs stall. Without the blank line the JavaScript SDK stalls.
    fix: End every header with CRLF, and always add one more CRLF.
    needs: [messages, message-headers]

  - id: usp.framing.server-binary
    party: server
    statement: A binary reply is a big-endian 16-bit length, that many bytes of US-ASCII headers, then the body.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Binary WebSocket messages}
    evidence: documented
    consequence: The client cannot find the audio.
    fix: Count the header bytes, with their last CRLF, and write the high byte first.
    needs: [messages, message-headers]

  - id: usp.framing.server-kind
    party: server
    statement: Spoken translations are the only binary replies, and they are never text.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Binary WebSocket messages}
    evidence: observed
    consequence: The JavaScript SDK stalls at a binary message that it does not expect.
    fix: Send anything else as text. Unknown text paths are ignored.
    needs: [messages]

  - id: usp.framing.no-blank-line-in-body
    party: server
    statement: The body of a text reply holds no CRLF CRLF.
    severity: {interop: error, documented: warning}
    source: {document: sdk, section: Reading replies}
    evidence: observed
    consequence: The JavaScript SDK cuts the body there, fails to parse it, and stalls.
    fix: Write the JSON on one line.
    needs: [messages, message-headers]

  - id: usp.reply.path
    party: server
    statement: Every reply has a Path header with a value.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Service-originated messages}
    evidence: documented
    consequence: The client cannot tell what the message is, and the JavaScript SDK stalls.
    fix: Name the message in a Path header.
    needs: [messages, message-headers]

  - id: usp.reply.header-case
    party: server
    statement: The header names Path and X-RequestId are spelt in exactly that letter case.
    severity: {interop: error, documented: warning}
    source: {document: sdk, section: Reading replies}
    evidence: observed
    consequence: The native SDK does not find them, and stalls.
    fix: Do not pass USP headers through code that lower-cases HTTP headers.
    needs: [messages, message-headers]

  - id: usp.reply.echoes-request-id
    party: server
    statement: Every reply carries its turn's X-RequestId, in the same letter case.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Service-originated messages}
    evidence: observed
    consequence: The native SDK drops the message and waits for ever. So does the JavaScript SDK, unless only the case differs.
    fix: Copy the value from the turn's first audio message.
    needs: [messages, message-headers]

  - id: usp.reply.content-type
    party: server
    statement: "A reply with a body has a Content-Type: application/json, or audio/x-wav or audio/mp3 for a spoken translation."
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Service-originated messages}
    evidence: observed
    consequence: None for the SDKs. A client that goes by the type may skip the message.
    fix: Add the header.
    needs: [messages, message-headers]

  - id: usp.turn.starts-first
    party: server
    statement: turn.start is the first reply of every turn.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message turn.start}
    evidence: observed
    consequence: The native SDK stalls.
    fix: Send turn.start as soon as audio with a new request id arrives.
    needs: [messages]

  - id: usp.turn.starts-once
    party: server
    statement: A turn has one turn.start.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Message turn.start}
    evidence: documented
    consequence: A client may discard what it has of the turn.
    fix: Send it only for the first audio message with a new request id.
    needs: [messages]

  - id: usp.turn.ends
    party: server
    statement: A turn whose audio is complete is closed with turn.end.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message turn.end}
    evidence: observed
    consequence: Both SDKs deliver the result, but the call or session never ends.
    fix: Send turn.end after the last phrase and its spoken translation.
    needs: [messages]

  - id: usp.turn.ends-last
    party: server
    statement: Nothing more is sent for a turn after its turn.end.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message turn.end}
    evidence: documented
    consequence: The SDKs have stopped reading the turn, so the message is lost.
    fix: Hold turn.end back until all results are out, and ignore audio that crosses it.
    needs: [messages]

  - id: usp.turn.has-final-result
    party: server
    statement: An interactive turn with audio has a final result before turn.end, even if only NoMatch.
    severity: {interop: error, documented: warning}
    source: {document: sdk, section: Reading replies}
    evidence: observed
    consequence: A single-shot call gets no result to return.
    fix: Send a phrase with NoMatch or InitialSilenceTimeout when nothing was recognised.
    needs: [messages]

  - id: usp.turn.one-interactive-result
    party: server
    statement: An interactive turn has one recognised phrase.
    severity: {interop: warning, documented: error}
    source: {document: usp-concepts, section: Recognition modes}
    evidence: documented
    consequence: A single-shot call returns the first, and the others are lost.
    fix: End an interactive turn after its first phrase.
    needs: [messages]

  - id: usp.turn.keeps-audio
    party: server
    statement: A continuous turn does not end while speech that was sent in it is still unanswered.
    severity: {interop: error, documented: note}
    source: {document: sdk, section: Continuous recognition}
    evidence: observed
    consequence: With a file already sent, the JavaScript SDK reports the end of the stream and loses the rest.
    fix: In conversation and dictation mode, keep the turn open until the client's audio ends.
    needs: [messages, audio]

  - id: usp.turn.end-of-dictation
    party: server
    statement: A continuous turn whose audio is complete has a last phrase with EndOfDictation, at the length of the audio.
    severity: {interop: warning, documented: note}
    source: {document: service, section: Order within a turn}
    evidence: reported
    consequence: The native SDK sends whatever lies beyond the last result again, as a new turn.
    fix: Before turn.end, send a phrase with EndOfDictation, the audio's length as Offset, and Duration 0.
    needs: [messages]

  - id: usp.turn.start-body
    party: server
    statement: The body of turn.start has context.serviceTag.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Message turn.start}
    evidence: observed
    consequence: Both SDKs work without it, but the turn cannot be traced or continued.
    fix: "Send {\"context\": {\"serviceTag\": ID}}."
    needs: [messages]

  - id: usp.turn.end-body
    party: server
    statement: turn.end has no body. Under interop a JSON object will do too, as the service sends {}.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Message turn.end}
    evidence: recorded
    consequence: None is known.
    fix: Send {} or nothing.
    needs: [messages]

  - id: usp.result.detection-body
    party: server
    statement: speech.startDetected and speech.endDetected have a JSON body with an integer Offset.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.endDetected}
    evidence: observed
    consequence: An empty body stalls the JavaScript SDK.
    fix: "Send {\"Offset\": TICKS}."
    needs: [messages]

  - id: usp.result.hypothesis-body
    party: server
    statement: A hypothesis or fragment has Text, and integer Offset and Duration.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.hypothesis}
    evidence: observed
    consequence: Given times as strings, the native SDK reports offset 0 and the JavaScript SDK ten times the offset.
    fix: Correct the member that the finding names. Times are JSON integers, in ticks of 100 ns.
    needs: [messages]

  - id: usp.result.phrase-body
    party: server
    statement: A phrase has a known RecognitionStatus and integer Offset and Duration, and on Success its text.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.phrase}
    evidence: observed
    consequence: An unknown status cancels recognition in both SDKs, and times as strings give wrong offsets.
    fix: Correct the member that the finding names. Times are JSON integers, in ticks of 100 ns.
    needs: [messages]

  - id: usp.result.format
    party: server
    statement: A recognised speech.phrase has NBest if the detailed format was asked for, and otherwise DisplayText.
    severity: {interop: error, documented: error}
    source: {document: usp-concepts, section: Output format}
    evidence: documented
    consequence: The application finds no alternatives, or no text.
    fix: Read format from the query, and phraseOutput.format from speech.context.
    needs: [messages]

  - id: usp.timing.within-audio
    party: server
    statement: Offsets count from the start of the turn's audio, and no result reaches beyond the audio sent. The documents also allow counting from the connection's start.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.phrase}
    evidence: observed
    consequence: Both SDKs add their own base, so cumulative offsets count twice, and they resend the wrong audio after a reconnect.
    fix: Start from 0 in each turn, and derive ticks from the byte rate in the WAV header.
    needs: [messages]

  - id: usp.timing.phrases-in-order
    party: server
    statement: Within a turn and a channel, each recognised phrase starts after the one before.
    severity: {interop: warning, documented: warning}
    source: {document: usp-base, section: Message speech.phrase}
    evidence: inferred
    consequence: Transcripts come out of order or doubled.
    fix: Send final results in the order of the audio, once each.
    needs: [messages]

  - id: usp.close.known-code
    party: server
    statement: The server closes with a code that clients know.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Error handling}
    evidence: documented
    consequence: The SDKs take an unknown code for a network fault, and reconnect.
    fix: Use 1000, 1002, 1007 or 1011. Run speechspec explain on a code for its meaning.
    needs: [messages, close]

  - id: usp.close.not-mid-turn
    party: server
    statement: The server does not close normally in the middle of a turn, before a time limit is reached.
    severity: {interop: warning, documented: warning}
    source: {document: sdk, section: Reconnection}
    evidence: observed
    consequence: The SDKs reconnect and send the audio again, five times at most.
    fix: End the turn first, or close with a code that gives the cause.
    needs: [messages, close]

  - id: usp.close.idle-limit
    party: server
    statement: The server ends a connection on which no message has passed for 180 s. Under interop it may take 300 s.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Connection duration limits}
    evidence: documented
    consequence: Abandoned connections pile up, and a client that works here is surprised by the real service.
    fix: Close with 1000 when the time is up.
    needs: [messages, close]

  - id: usp.close.duration-limit
    party: server
    statement: The server ends any connection after 10 minutes.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Connection duration limits}
    evidence: reported
    consequence: A client that cannot reconnect works here, and fails against the real service.
    fix: Close with 1000 when the time is up.
    needs: [messages, close]

  - id: usp.relation.chunking
    party: server
    statement: The same audio, cut into other pieces, gives results that cover the same span to within a second.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Relations between runs}
    evidence: inferred
    consequence: What a client hears back depends on its buffer size.
    fix: Join the pieces into one byte stream before decoding. A piece may end in the middle of a sample.
    needs: [messages]

  - id: usp.relation.formats-agree
    party: server
    statement: The same audio gives the same text in the simple and the detailed format.
    severity: {interop: warning, documented: warning}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: Switching the format changes the transcript.
    fix: Derive DisplayText from the first NBest entry.
    needs: [messages]
    protocols: [usp-recognition]
