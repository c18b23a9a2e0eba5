title: Universal Speech Protocol
protocols: [usp-recognition, usp-translation]
requirements:
  - id: usp.handshake.known-path
    party: client
    statement: The client sends the WebSocket upgrade request to a URL path that the server supports.
    severity: {interop: warning, documented: warning}
    source: {document: usp-base, section: HTTP status codes}
    evidence: documented
    consequence: According to Microsoft's documents, the server rejects the upgrade with HTTP 404. The JavaScript Speech SDK reports this as code 1006, and in a browser it does not show the HTTP status.
    fix: Use /speech/recognition/MODE/cognitiveservices/v1 (MODE is interactive, conversation or dictation), /speech/translation/cognitiveservices/v1 or /stt/speech/universal/v2.
    refusal: {status: [404], by: usp.refusal.unknown-path}

  - id: usp.handshake.documented-form
    party: client
    statement: The client's upgrade request uses a v1 path (one that ends in /cognitiveservices/v1), and sends a bearer token and X-ConnectionId as HTTP headers.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Connection establishment}
    evidence: observed
    consequence: A server that implements only Microsoft's documents rejects the upgrade. Neither of Microsoft's Speech SDKs follows this requirement.
    fix: No change is needed, unless the server follows the documents strictly. For such a server, use a v1 path and send the Authorization and X-ConnectionId headers.
    needs: [http-headers]

  - id: usp.handshake.connection-id
    party: client
    statement: The client's upgrade request has an X-ConnectionId whose value is a UUID, in a header or in the query.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Connection identifier}
    evidence: documented
    consequence: According to Microsoft's documents, the server rejects the upgrade with HTTP 400. It is not known whether the service still does. One Rust client sent no id until November 2024.
    fix: Generate a new UUID, and send its 32 hex digits as X-ConnectionId.
    needs: [http-headers]
    refusal: {status: [400], by: usp.refusal.handshake, may_accept: [interop]}

  - id: usp.handshake.language
    party: client
    statement: On a v1 recognition path, the client's query has a language parameter, or a cid parameter that selects a custom model.
    severity: {interop: error, documented: error}
    source: {document: usp-concepts, section: Recognition languages}
    evidence: reported
    consequence: Microsoft's service rejects the upgrade with HTTP 400 "Invalid CID or language".
    fix: Add language=en-US, or another locale, to the query.
    protocols: [usp-recognition]
    needs: [query]
    refusal: {status: [400], by: usp.refusal.handshake}

  - id: usp.handshake.locale
    party: client
    statement: The client gives the spoken language as a full locale, such as en-US.
    severity: {interop: warning, documented: error}
    source: {document: usp-concepts, section: Recognition languages}
    evidence: reported
    consequence: Microsoft's service rejects the language. In 2019 it responded with HTTP 400, and now it closes the connection with code 1007.
    fix: "Add the region to the language: send en-US, not en."
    refusal: {status: [400], close: [1007], by: usp.refusal.handshake}

  - id: usp.handshake.options
    party: client
    statement: The query parameter format is simple or detailed, and the query parameter profanity is masked, removed or raw. The values are case-insensitive.
    severity: {interop: error, documented: error}
    source: {document: usp-concepts, section: Output format}
    evidence: documented
    consequence: It is not known what Microsoft's service does. A server may reject the request, or silently use the default value.
    fix: Set format to simple or detailed, and profanity to masked, removed or raw. Omit a parameter to get its default.
    refusal: {status: [400]}

  - id: usp.framing.client-text
    party: client
    statement: Each text message from the client is UTF-8. It consists of header lines that each end with CRLF, then a blank line, then the body.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Text WebSocket messages}
    evidence: documented
    consequence: According to Microsoft's documents, the server closes the connection with code 1007.
    fix: 'Write "Path: NAME" and each other header on its own line, ending with CRLF. Then write one more CRLF, and then the JSON body.'
    needs: [messages, message-form]
    refusal: {close: [1007], by: usp.refusal.framing}

  - id: usp.framing.client-binary
    party: client
    statement: Each binary message from the client starts with the header length, as a big-endian 16-bit integer of at most 8192. That many bytes of US-ASCII headers follow, and then the body.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Binary WebSocket messages}
    evidence: documented
    consequence: According to Microsoft's documents, the server closes the connection with code 1007.
    fix: Start the message with the number of header bytes, including the last CRLF. Write the number as two bytes, high byte first.
    needs: [messages, message-form]
    refusal: {close: [1007], by: usp.refusal.framing}

  - id: usp.framing.client-kind
    party: client
    statement: The client sends audio in binary WebSocket messages, and JSON in text WebSocket messages.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Binary WebSocket messages}
    evidence: documented
    consequence: The server cannot process the message.
    fix: Use the binary opcode for audio messages. Use the text opcode for speech.config, speech.context, telemetry and event messages.
    needs: [messages]
    refusal: {close: [1002, 1003, 1007]}

  - id: usp.framing.message-size
    party: client
    statement: Each message from the client is at most 65,536 bytes.
    severity: {interop: error, documented: warning}
    source: {document: service, section: Close reasons}
    evidence: reported
    consequence: Microsoft's service closes the connection with code 1007.
    fix: Send audio in chunks of about 100 ms. If the large message contains a phrase list, shorten the list.
    needs: [messages]
    refusal: {close: [1007, 1009], by: usp.refusal.message-size}

  - id: usp.headers.path
    party: client
    statement: Every message from the client has a Path header that is not empty.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Required message headers}
    evidence: documented
    consequence: According to Microsoft's documents, the server closes the connection with code 1002.
    fix: 'Add a Path header with the message type, for example "Path: audio" or "Path: speech.config".'
    needs: [messages, message-headers]
    refusal: {close: [1002], by: usp.refusal.headers}

  - id: usp.headers.request-id
    party: client
    statement: The client sends an X-RequestId header in every audio, speech.context and telemetry message.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: X-RequestId header}
    evidence: documented
    consequence: According to Microsoft's documents, the server closes the connection with code 1002.
    fix: Generate one request id for each turn, and send it as X-RequestId in every message of that turn.
    needs: [messages, message-headers]
    refusal: {close: [1002], by: usp.refusal.headers}

  - id: usp.headers.request-id-form
    party: client
    statement: The client's X-RequestId is 32 hex digits, without dashes.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: X-RequestId header}
    evidence: documented
    consequence: According to Microsoft's documents, the server closes the connection with code 1002. However, one Rust client sends dashes, and the service's text-to-speech endpoint has been seen to accept them.
    fix: Generate a UUID, and remove its dashes before sending it as X-RequestId.
    needs: [messages, message-headers]
    refusal: {close: [1002], by: usp.refusal.headers, may_accept: [interop]}

  - id: usp.headers.timestamp
    party: client
    statement: Every message from the client has an X-Timestamp header.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: X-Timestamp header}
    evidence: documented
    consequence: According to Microsoft's documents, the server ends the connection. They do not say which close code it uses.
    fix: Add an X-Timestamp header with the client's current UTC time, for example 2025-03-04T10:00:00.123Z.
    needs: [messages, message-headers]
    refusal: {close: [1002, 1007, 1008], by: usp.refusal.headers}

  - id: usp.headers.timestamp-form
    party: client
    statement: The client's X-Timestamp is an ISO 8601 time in UTC. It ends in Z, and has at most seven digits after the decimal point.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: X-Timestamp header}
    evidence: documented
    consequence: A strict server ends the connection. Microsoft's service has been seen to accept a malformed timestamp.
    fix: "Format X-Timestamp like this example: 2025-03-04T10:00:00.123Z."
    needs: [messages, message-headers]
    refusal: {close: [1002, 1007, 1008]}

  - id: usp.headers.content-type
    party: client
    statement: The client sends Content-Type application/json in every JSON message, and an audio Content-Type in every audio message.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Client-originated messages}
    evidence: observed
    consequence: No harm is known. Both Speech SDKs omit Content-Type from most audio messages, and the native SDK also omits it from speech.context and event.
    fix: 'No change is needed, unless the server follows the documents strictly. For such a server, add "Content-Type: application/json" to each JSON message, and a type such as audio/x-wav to each audio message.'
    needs: [messages, message-headers]

  - id: usp.config.comes-first
    party: client
    statement: On every connection, the client sends speech.config before the first audio message. This also applies after a reconnect.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.config}
    evidence: documented
    consequence: The server may reject the turn.
    fix: Send speech.config as soon as the server accepts the WebSocket upgrade.
    needs: [messages]
    refusal: {close: [1002, 1007]}

  - id: usp.config.body
    party: client
    statement: The body of speech.config is a JSON object with a context member. The documented profile also requires context.system, context.os and context.device.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.config}
    evidence: documented
    consequence: The server may close the connection with code 1007.
    fix: 'Send {"context": {"system": {"version": "1.0.0"}, "os": {...}, "device": {...}}}. In os, send the strings platform, name and version. In device, send the strings manufacturer, model and version.'
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.context.body
    party: client
    statement: The body of speech.context is a JSON object, and each member that this specification defines has the expected JSON type.
    severity: {interop: error, documented: error}
    source: {document: sdk, section: speech.context}
    evidence: observed
    consequence: Microsoft's service closes the connection with code 1007 "Could not validate speech context" when it cannot accept a context. It is not known which wrong types cause this.
    fix: Send phraseDetection, phraseOutput, translation, synthesis and continuation as objects. Send mode, language, action and format as strings, and translation.targetLanguages as an array of strings. All members are optional. The schema is schemas/usp/speech.context.json.
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.context.segmentation
    party: client
    statement: In speech.context, segmentationSilenceTimeoutMs is from 100 to 5000, and segmentationForcedTimeoutMs is from 20000 to 70000.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Segmentation limits}
    evidence: reported
    consequence: Microsoft's service closes the connection with code 1007 "Could not validate speech context". Microsoft says that these ranges may change.
    fix: Set segmentationSilenceTimeoutMs to a value from 100 to 5000, and segmentationForcedTimeoutMs to a value from 20000 to 70000.
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.audio.content-type
    party: client
    statement: The client's first audio message in each turn has a Content-Type header that gives the audio encoding.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Message audio}
    evidence: documented
    consequence: The server has to guess the audio encoding.
    fix: Set Content-Type to audio/x-wav, audio/ogg or audio/silk in the first audio message of each turn.
    needs: [messages, message-headers]
    refusal: {close: [1002, 1007]}

  - id: usp.audio.riff-header
    party: client
    statement: When the client sends PCM audio, the audio of each turn starts with a WAV (RIFF) header.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Supported audio encodings}
    evidence: documented
    consequence: According to Microsoft's documents, the server closes the connection with code 1007. However, the JavaScript SDK before version 1.9 sends no header, and another client that sent none is reported to have received results.
    fix: Send a 44-byte WAV header at the start of every turn. The header's two size fields (RIFF size and data size) may be 0.
    needs: [messages, audio]
    refusal: {close: [1007], by: usp.refusal.audio, may_accept: [interop]}

  - id: usp.audio.wav-header
    party: client
    statement: The client's WAV header is well formed, and its fields are consistent with each other.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Supported audio encodings}
    evidence: reported
    consequence: Microsoft's service closes the connection with code 1007 "Unsupported audio format" when it cannot use the audio. It is not known which fields of the header it checks.
    fix: In the WAV header, set block align to the number of channels multiplied by the bytes per sample. Set byte rate to block align multiplied by the sample rate.
    needs: [messages, audio]
    refusal: {close: [1007], by: usp.refusal.audio}

  - id: usp.audio.documented-format
    party: client
    statement: The client's PCM audio is 16 kHz, 16-bit and mono.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Supported audio encodings}
    evidence: reported
    consequence: A server that implements only Microsoft's documents closes the connection with code 1007. Microsoft's service also accepts other sample rates, A-law and mu-law.
    fix: If the server requires it, convert the audio to 16 kHz, 16-bit mono PCM before sending. The Speech SDKs do not resample audio.
    needs: [messages, audio]
    refusal: {close: [1007], by: usp.refusal.audio}

  - id: usp.audio.chunk-size
    party: client
    statement: The body of each audio message from the client is at most 8192 bytes.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Message audio}
    evidence: observed
    consequence: No harm is known. The Speech SDKs send bodies of 9600 bytes when the audio is 48 kHz.
    fix: If the server requires it, split the audio into chunks of at most 8192 bytes.
    needs: [messages]
    refusal: {close: [1007, 1009]}

  - id: usp.audio.stops-at-its-end
    party: client
    statement: An audio message with an empty body marks the end of a turn's audio. The client sends no more audio in that turn after it.
    severity: {interop: warning, documented: warning}
    source: {document: usp-base, section: Message audio}
    evidence: inferred
    consequence: It is not known what Microsoft's service does. A server may discard the later audio, or treat it as reuse of the request id. JavaScript SDK 1.10 sometimes does this.
    fix: Send an empty audio message only at the end of the audio. To send more audio, start a new turn with a new X-RequestId.
    needs: [messages]
    refusal: {close: [1002]}

  - id: usp.turn.fresh-request-id
    party: client
    statement: The client uses a new X-RequestId for each turn. Audio that the client sent before it received turn.end does not count as reuse of the id.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Request identifiers}
    evidence: documented
    consequence: According to Microsoft's documents, the server closes the connection with code 1002. A server that does not close may ignore the audio.
    fix: After turn.end, generate a new X-RequestId, and send the WAV header again with the new id.
    needs: [messages, message-headers]
    refusal: {close: [1002], by: usp.refusal.request-id-reuse}

  - id: usp.turn.resumes-afresh
    party: client
    statement: When the client continues an interrupted turn on a new connection, it uses a new X-RequestId.
    severity: {interop: warning, documented: warning}
    source: {document: sdk, section: Reconnection}
    evidence: observed
    consequence: The server may treat the old id as the id of a finished turn, and close the connection with code 1002.
    fix: After reconnecting, send the remaining audio as a new turn, with a new X-RequestId and a new WAV header.
    needs: [messages]

  - id: usp.telemetry.once-a-turn
    party: client
    statement: The client acknowledges each finished turn with exactly one telemetry message.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Message telemetry}
    evidence: observed
    consequence: No harm is known, although Microsoft's documents allow the server to disconnect. The native SDK sends one extra message on each connection, and a client that sent no telemetry is reported to have received results.
    fix: After turn.end, send one telemetry message with the X-RequestId of that turn.
    needs: [messages]

  - id: usp.telemetry.body
    party: client
    statement: The body of a telemetry message is a JSON object with the members ReceivedMessages and Metrics. The documented profile also requires that both are arrays, that every metric has a Name, and that one metric is named Microphone.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Telemetry schema}
    evidence: documented
    consequence: The server may discard the telemetry message, or close the connection.
    fix: 'Send {"ReceivedMessages": [{"turn.start": TIME}, ...], "Metrics": [{"Name": "Microphone", "Start": TIME, "End": TIME}]}, where each TIME is a string such as "2025-03-04T10:00:00.123Z". The schema is schemas/usp/telemetry.json.'
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.telemetry.complete
    party: client
    statement: The client's telemetry for a turn lists the Path of every message that it received in that turn. The telemetry for the first turn of a connection also has a metric named Connection.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Telemetry schema}
    evidence: observed
    consequence: No harm is known.
    fix: Record the Path and arrival time of every message from the server, and list them in ReceivedMessages. For the first turn, add a metric with the Name "Connection" and the members Id, Start and End.
    needs: [messages]

  - id: usp.refusal.unknown-path
    party: server
    statement: The server rejects an upgrade request for an unknown URL path with HTTP 404.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: HTTP status codes}
    evidence: documented
    consequence: A client that uses a wrong URL path gets an error only later, or gets no error at all.
    fix: Check the URL path before accepting the upgrade, and respond with HTTP 404 if the path is unknown.

  - id: usp.refusal.handshake
    party: server
    statement: The server rejects an upgrade request with HTTP 400 if X-ConnectionId or the language is missing or malformed. For an invalid language, it may instead accept the upgrade and then close with code 1007. The interop profile also lets it accept any X-ConnectionId, or none.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: HTTP status codes}
    evidence: documented
    consequence: A client with a missing or invalid language works with this server, but fails with Microsoft's service. It is not known whether the service still checks X-ConnectionId.
    fix: Validate X-ConnectionId and the language before accepting the upgrade. Respond with HTTP 400 if either is missing or malformed.

  - id: usp.refusal.framing
    party: server
    statement: The server closes the connection with code 1007 when it cannot split a client message into headers and body.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Protocol violation errors}
    evidence: documented
    consequence: A faulty client is not told what is wrong. Both Speech SDKs give up after close code 1002 or 1007. After a code such as 1008 or 1011 they reconnect, although that cannot help.
    fix: Close the connection with code 1007 and a reason that starts with "Incorrect message format."
    needs: [messages, close]

  - id: usp.refusal.headers
    party: server
    statement: The server closes the connection with code 1002 when a client message has no Path, X-RequestId or X-Timestamp header, or has a malformed X-RequestId. The interop profile also lets it accept a malformed X-RequestId.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Protocol violation errors}
    evidence: documented
    consequence: A faulty client is not told what is wrong. Both Speech SDKs give up after close code 1002 or 1007. After a code such as 1008 or 1011 they reconnect, although that cannot help.
    fix: Close the connection with code 1002 and a reason that names the missing or malformed header.
    needs: [messages, close]

  - id: usp.refusal.audio
    party: server
    statement: The server closes the connection with code 1007 when the audio of a turn does not start with a valid header for a supported format. The interop profile also lets it accept PCM that has no header.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Protocol violation errors}
    evidence: documented
    consequence: A client that sends audio in the wrong format gets meaningless results or no results, instead of an error.
    fix: Parse the audio header in the first audio message of each turn. Close with code 1007 if it is missing, malformed or describes an unsupported format.
    needs: [messages, close]

  - id: usp.refusal.request-id-reuse
    party: server
    statement: The server closes the connection with code 1002 when the client starts a new turn with the X-RequestId of a finished turn.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Protocol violation errors}
    evidence: documented
    consequence: The client cannot tell which of the two turns a server message belongs to.
    fix: Store the request ids of finished turns. Close with code 1002 when an audio message with a WAV header uses one of these ids.
    needs: [messages, close]

  - id: usp.refusal.message-size
    party: server
    statement: The server closes the connection with code 1007 or 1009 when a client message is larger than 65,536 bytes.
    severity: {interop: warning, documented: note}
    source: {document: service, section: Close reasons}
    evidence: reported
    consequence: A client that sends larger messages works with this server, but fails with Microsoft's service.
    fix: Close the connection with code 1007 and a reason that states the limit of 65,536 bytes.
    needs: [messages, close]

  - id: usp.framing.server-text
    party: server
    statement: Each text message from the server is UTF-8. It consists of header lines that each end with CRLF, then a blank line, then the body. The blank line is required even if the body is empty.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Text WebSocket messages}
    evidence: observed
    consequence: If lines end with LF instead of CRLF, both Speech SDKs hang. If the blank line is missing, the JavaScript SDK hangs.
    fix: End every header line with CRLF, and always write one more CRLF after the last header.
    needs: [messages, message-form]

  - id: usp.framing.server-binary
    party: server
    statement: Each binary message from the server starts with the header length, as a big-endian 16-bit integer. That many bytes of US-ASCII headers follow, and then the body.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Binary WebSocket messages}
    evidence: documented
    consequence: The client cannot find where the audio starts in the message. With the two length bytes swapped, the native SDK delivers damaged audio, and the JavaScript SDK delivers none.
    fix: Start the message with the number of header bytes, including the last CRLF. Write the number as two bytes, high byte first.
    needs: [messages, message-form]

  - id: usp.framing.server-kind
    party: server
    statement: The server sends the audio of a spoken translation in binary WebSocket messages, and everything else in text WebSocket messages.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Binary WebSocket messages}
    evidence: observed
    consequence: The JavaScript SDK hangs when it receives a binary message that it does not expect.
    fix: Use the binary opcode for translation.synthesis and audio messages, and the text opcode for all other messages. The Speech SDKs ignore a text message with an unknown Path.
    needs: [messages]

  - id: usp.framing.no-blank-line-in-body
    party: server
    statement: The body of a text message from the server contains no blank line (CRLF CRLF).
    severity: {interop: error, documented: warning}
    source: {document: sdk, section: Reading replies}
    evidence: observed
    consequence: The JavaScript SDK truncates the body at the blank line, fails to parse it, and hangs.
    fix: Write the JSON body on one line.
    needs: [messages, message-form]

  - id: usp.reply.path
    party: server
    statement: Every message from the server has a Path header that is not empty.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Service-originated messages}
    evidence: documented
    consequence: The JavaScript SDK hangs. The native SDK discards the message and reports no error, so a result without Path is lost.
    fix: 'Add a Path header with the message type, for example "Path: turn.start" or "Path: speech.phrase".'
    needs: [messages, message-headers]

  - id: usp.reply.header-case
    party: server
    statement: The server writes the header names Path and X-RequestId in exactly that letter case.
    severity: {interop: error, documented: warning}
    source: {document: sdk, section: Reading replies}
    evidence: observed
    consequence: The native SDK does not find the Path or X-RequestId header, and hangs.
    fix: Write the names exactly as Path and X-RequestId. Do not pass the headers of a USP message through HTTP code that converts header names to lower case.
    needs: [messages, message-form]

  - id: usp.reply.echoes-request-id
    party: server
    statement: Every message from the server has the X-RequestId that the client sent for that turn, in the same letter case.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Service-originated messages}
    evidence: observed
    consequence: The native SDK discards the message and waits forever. The JavaScript SDK also does this, unless the ids differ only in letter case.
    fix: Copy X-RequestId unchanged from the client's first audio message of the turn.
    needs: [messages, message-headers]

  - id: usp.reply.content-type
    party: server
    statement: Every server message that has a body has a Content-Type header. Its value is application/json, or audio/x-wav or audio/mp3 for the audio of a spoken translation.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Service-originated messages}
    evidence: observed
    consequence: The Speech SDKs are not affected. A client that relies on Content-Type may ignore the message.
    fix: 'Add "Content-Type: application/json" to JSON messages. Use audio/x-wav or audio/mp3 for audio messages.'
    needs: [messages, message-headers]

  - id: usp.turn.starts-first
    party: server
    statement: The server's first message in every turn is turn.start.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message turn.start}
    evidence: observed
    consequence: The native SDK hangs.
    fix: Send turn.start as soon as an audio message with a new X-RequestId arrives.
    needs: [messages]

  - id: usp.turn.starts-once
    party: server
    statement: The server sends turn.start only once in each turn.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Message turn.start}
    evidence: documented
    consequence: No harm is known. Both Speech SDKs ignore a second turn.start.
    fix: Send turn.start only in response to the first audio message that has a new X-RequestId.
    needs: [messages]

  - id: usp.turn.ends
    party: server
    statement: After the client has sent all the audio of a turn, the server ends the turn with turn.end.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message turn.end}
    evidence: observed
    consequence: Both Speech SDKs deliver the result, but the recognition call or session never ends.
    fix: Send turn.end after the last final result, and after its spoken translation if there is one.
    needs: [messages]

  - id: usp.turn.ends-last
    party: server
    statement: The server sends no more messages for a turn after turn.end.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message turn.end}
    evidence: documented
    consequence: The Speech SDKs stop reading a turn at turn.end, so they lose any later message.
    fix: Send turn.end only after all results of the turn have been sent. Ignore audio for that turn that arrives after you sent turn.end.
    needs: [messages]

  - id: usp.turn.has-final-result
    party: server
    statement: In interactive mode, the server sends a final result before turn.end in every turn that has audio. A result with the status NoMatch is enough.
    severity: {interop: error, documented: warning}
    source: {document: sdk, section: Reading replies}
    evidence: observed
    consequence: In a call that recognises a single utterance, the native SDK hangs, and the JavaScript SDK returns no text.
    fix: When no speech was recognised, send a final result (speech.phrase) whose RecognitionStatus is NoMatch or InitialSilenceTimeout.
    needs: [messages]

  - id: usp.turn.one-interactive-result
    party: server
    statement: In interactive mode, the server sends at most one recognised phrase in each turn.
    severity: {interop: warning, documented: error}
    source: {document: usp-concepts, section: Recognition modes}
    evidence: documented
    consequence: A call that recognises a single utterance can return only one phrase. The native SDK discards the other phrases, and the JavaScript SDK reports them only as events.
    fix: In interactive mode, send turn.end after the first phrase.
    needs: [messages]

  - id: usp.turn.keeps-audio
    party: server
    statement: In conversation and dictation mode, the server does not end a turn until it has sent results for all the speech that it received in that turn.
    severity: {interop: error, documented: note}
    source: {document: sdk, section: Continuous recognition}
    evidence: observed
    consequence: If the JavaScript SDK has already sent the whole audio file, it reports the end of the stream, and the remaining speech is never recognised.
    fix: In conversation and dictation mode, keep the turn open until the client's audio ends.
    needs: [messages, audio]

  - id: usp.turn.end-of-dictation
    party: server
    statement: In conversation and dictation mode, after the client has sent all its audio, the server's last phrase marks the end. Either its RecognitionStatus is not Success (it is normally EndOfDictation), or its Offset plus Duration reaches the end of the audio.
    severity: {interop: warning, documented: note}
    source: {document: service, section: Order within a turn}
    evidence: reported
    consequence: The native SDK starts a new turn, and resends all the audio that follows the last result.
    fix: Before turn.end, send a phrase with RecognitionStatus set to EndOfDictation, Offset set to the length of the audio, and Duration set to 0.
    needs: [messages]

  - id: usp.turn.start-body
    party: server
    statement: The body of turn.start is a JSON object with the string member context.serviceTag.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Message turn.start}
    evidence: observed
    consequence: Both Speech SDKs work without serviceTag. When there is one, the native SDK sends it back after a reconnect, to name the interrupted turn.
    fix: 'Send {"context": {"serviceTag": ID}}, where ID is a string that identifies the turn.'
    needs: [messages]

  - id: usp.turn.end-body
    party: server
    statement: The server sends turn.end with no body. The interop profile also allows a JSON object, because Microsoft's service sends {}.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Message turn.end}
    evidence: recorded
    consequence: No harm is known.
    fix: Send turn.end with an empty body. The interop profile also allows {}.
    needs: [messages]

  - id: usp.result.detection-body
    party: server
    statement: The body of speech.startDetected and of speech.endDetected is a JSON object, and its member Offset is an integer. The interop profile allows Offset to be missing.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.endDetected}
    evidence: observed
    consequence: If the body is empty, the JavaScript SDK hangs. Both Speech SDKs work with the body {}.
    fix: 'Send {"Offset": TICKS}, where TICKS is the position in the turn''s audio as a JSON integer, in ticks of 100 ns.'
    needs: [messages]

  - id: usp.result.hypothesis-body
    party: server
    statement: The body of speech.hypothesis and of speech.fragment has the string member Text, and the integer members Offset and Duration.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.hypothesis}
    evidence: observed
    consequence: The application may get a wrong text or wrong times. When the times of a phrase are strings, the native SDK reports an offset of 0, and the JavaScript SDK reports ten times the correct offset.
    fix: Send Text as a string. Send Offset and Duration as JSON integers without quotes, in ticks of 100 ns. The schema is schemas/usp/speech.hypothesis.json.
    needs: [messages]

  - id: usp.result.phrase-body
    party: server
    statement: The body of speech.phrase has a known RecognitionStatus, and the integer members Offset and Duration. Under the documented profile, a Success also has DisplayText or NBest.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.phrase}
    evidence: observed
    consequence: Both Speech SDKs cancel recognition if the status is unknown. They report wrong offsets if Offset and Duration are strings.
    fix: Send a RecognitionStatus such as Success, NoMatch, InitialSilenceTimeout, BabbleTimeout, EndOfDictation or Error. Send Offset and Duration as JSON integers without quotes, in ticks of 100 ns. With Success, add DisplayText or NBest. The schema is schemas/usp/speech.phrase.json.
    needs: [messages]

  - id: usp.result.format
    party: server
    statement: If the client requested the detailed format, a speech.phrase with the status Success has an NBest list that is not empty, and its first entry has Display. Otherwise a phrase with recognised speech has DisplayText.
    severity: {interop: error, documented: error}
    source: {document: usp-concepts, section: Output format}
    evidence: documented
    consequence: Without NBest entries, the JavaScript Speech SDK hangs. Without Display or DisplayText, the SDKs report recognised speech with empty text.
    fix: Read the format from the query parameter format, and from phraseOutput.format in speech.context. In the detailed format, send at least one NBest entry with Display, even for silence.
    needs: [messages]

  - id: usp.timing.within-audio
    party: server
    statement: The server counts offsets from the start of the turn's audio, and no result ends after the end of the audio that the client sent. The documented profile also allows counting from the start of the connection.
    severity: {interop: error, documented: error}
    source: {document: usp-base, section: Message speech.phrase}
    evidence: observed
    consequence: Both Speech SDKs add the start time of the turn to each offset. If the server has already included that time, it is counted twice, and the application gets wrong times.
    fix: Count Offset from 0 in each turn. Convert bytes to ticks of 100 ns with the byte rate from the client's WAV header.
    needs: [messages]

  - id: usp.timing.hypothesis-before-phrase
    party: server
    statement: The server sends no hypothesis for speech that a recognised phrase has already covered.
    severity: {interop: warning, documented: warning}
    source: {document: usp-base, section: Message speech.hypothesis}
    evidence: inferred
    consequence: Live captions show the sentence a second time, as a partial result that never becomes final.
    fix: Send hypotheses and phrases through one queue, and drop the waiting hypotheses of an utterance when its phrase is sent.
    needs: [messages]

  - id: usp.timing.phrases-in-order
    party: server
    statement: Within one turn and one audio channel, each recognised phrase has a larger Offset than the previous phrase.
    severity: {interop: warning, documented: warning}
    source: {document: usp-base, section: Message speech.phrase}
    evidence: inferred
    consequence: The transcript has phrases in the wrong order, or has the same phrase twice.
    fix: Send final results in the order of the audio, and send each result only once.
    needs: [messages]

  - id: usp.close.known-code
    party: server
    statement: The server closes the connection with a code that this specification lists. The documented profile allows only 1000, 1001, 1002, 1007 and 1011.
    severity: {interop: warning, documented: error}
    source: {document: usp-base, section: Error handling}
    evidence: documented
    consequence: The application cannot tell from the code why the connection ended. In the middle of a turn, both Speech SDKs reconnect after an unlisted code such as 4321, but give up after 4000.
    fix: Use 1000 for a normal close, 1002 for a missing or invalid header, 1007 for a malformed message or unsupported audio, and 1011 for an internal error. "speechspec explain CODE" describes each code.
    needs: [messages, close]

  - id: usp.close.not-mid-turn
    party: server
    statement: The server does not close the connection normally (code 1000) in the middle of a turn, unless a time limit has been reached.
    severity: {interop: warning, documented: warning}
    source: {document: sdk, section: Reconnection}
    evidence: observed
    consequence: The Speech SDKs reconnect and resend the audio, using at most five connections.
    fix: Send turn.end before closing, or use a close code that describes the problem, such as 1011 for an internal error.
    needs: [messages, close]

  - id: usp.close.idle-limit
    party: server
    statement: The server closes a connection after 180 s in which neither side has sent a message. The interop profile allows up to 300 s.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Connection duration limits}
    evidence: documented
    consequence: Unused connections accumulate on the server. A client that keeps idle connections open works with this server, but is disconnected by Microsoft's service.
    fix: Close the connection with code 1000 after 180 s without a message.
    needs: [messages, close]

  - id: usp.close.duration-limit
    party: server
    statement: The server closes every connection after 10 minutes.
    severity: {interop: note, documented: error}
    source: {document: usp-base, section: Connection duration limits}
    evidence: reported
    consequence: A client that cannot reconnect works with this server, but fails with Microsoft's service.
    fix: Close the connection with code 1000 when it has been open for 10 minutes.
    needs: [messages, close]

  - id: usp.relation.chunking
    party: server
    statement: The server's results do not depend on how the client splits the audio into messages. For the same audio, the start and end times of the recognised speech differ by at most one second.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Relations between runs}
    evidence: inferred
    consequence: The results that a client gets depend on the size of its audio buffer.
    fix: Join the audio chunks into one byte stream before decoding. A chunk may end in the middle of a sample.
    needs: [messages]

  - id: usp.relation.formats-agree
    party: server
    statement: For the same audio, the server returns the same text in the simple format and in the detailed format.
    severity: {interop: warning, documented: warning}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: The transcript changes when the client switches between the simple and the detailed format.
    fix: In the simple format, set DisplayText to the Display value of the first NBest entry of the detailed format.
    needs: [messages]
    protocols: [usp-recognition]

  - id: usp.result.covers-silence
    party: server
    statement: In conversation and dictation mode, the server sends a final result at least every 66 s of audio, even when the audio is silent. The result's Offset plus Duration reaches the current position.
    severity: {interop: error, documented: note}
    source: {document: sdk, section: Long silence}
    evidence: observed
    consequence: The native Speech SDK keeps its audio until a final result covers it. After 66 s it cancels the recognition with ServiceTimeout.
    fix: About every 15 s of silence, send a phrase with the status InitialSilenceTimeout or NoMatch, or Success with empty text, whose Offset and Duration cover that silence. End a phrase after about 30 s even if the sound goes on.
    needs: [messages]

  - id: usp.close.not-after-turn
    party: server
    statement: The server keeps the connection open after turn.end. It is the client that closes it, or that starts another turn.
    severity: {interop: error, documented: warning}
    source: {document: sdk, section: Closing}
    evidence: observed
    consequence: With the JavaScript Speech SDK, continuous recognition never stops, and a single recognition leaves an unhandled rejection.
    fix: After turn.end, wait for the next turn. Close the connection only at a time limit.
    needs: [messages, close]

  - id: usp.context.continuous-language-id
    party: client
    statement: The client asks for continuous language identification only on the universal path.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Language identification}
    evidence: reported
    consequence: Microsoft's service closes a v1 connection with 1007, and gives no result.
    fix: Connect to /stt/speech/universal/v2. With a Speech SDK, make the configuration from that endpoint, not from a region.
    refusal: {close: [1007]}

  - id: usp.language.candidates
    party: client
    statement: For language identification, the client names at most 4 candidate languages, or 10 in continuous mode. Each is a locale, and no two are locales of one language.
    severity: {interop: warning, documented: warning}
    source: {document: speech-features, section: Language identification}
    evidence: documented
    consequence: It is not known what Microsoft's service does. A server may refuse the context, or ignore some candidates.
    fix: In languageId.languages, list one locale for each language, such as en-US and de-DE. For more than 4, set languageId.mode to DetectContinuous.
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.assessment.parameters
    party: client
    statement: For pronunciation assessment, gradingSystem is FivePoint or HundredMark, granularity is Phoneme, Word or FullText, and dimension is Basic or Comprehensive.
    severity: {interop: warning, documented: warning}
    source: {document: sdk, section: Pronunciation assessment}
    evidence: observed
    consequence: A server may refuse the context, or silently use the default value.
    fix: Use one of these values in phraseDetection.enrichment.pronunciationAssessment, or omit the member.
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.timeout.milliseconds
    party: client
    statement: Each silence timeout in the query or in speech.context is a number of milliseconds, and is not negative.
    severity: {interop: warning, documented: warning}
    source: {document: sdk, section: Silence timeouts}
    evidence: observed
    consequence: A server may refuse the timeout, or silently use its default.
    fix: Send a whole number without a unit, such as initialSilenceTimeoutMs=5000.
    needs: [messages, query]
    refusal: {status: [400], close: [1007]}

  - id: usp.words.given
    party: server
    statement: If the client requested word times, the first NBest entry of a recognised phrase has Words. A server may lack this feature.
    severity: {interop: note, documented: note}
    source: {document: service, section: Word times}
    evidence: recorded
    consequence: The application gets no word times. The native SDK requests them with all detailed output, so the application may not need them.
    fix: Read WordTimings in phraseOutput.detailed.options of speech.context, and wordLevelTimestamps in the query. Older JavaScript SDKs send only the query parameter, beside format=simple.
    needs: [messages]

  - id: usp.words.complete
    party: server
    statement: Each entry of Words has Word, Offset and Duration. Together, the entries are the words of Lexical.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Word times}
    evidence: inferred
    consequence: An application that builds captions from the words loses some, or cannot place them.
    fix: Send one entry for each word of Lexical, in order, with Word, Offset and Duration.
    needs: [messages]

  - id: usp.words.within-phrase
    party: server
    statement: The words of a phrase are in the order of their times, and lie within the phrase. Their times are on the phrase's clock, in ticks of 100 ns from the start of the turn.
    severity: {interop: error, documented: error}
    source: {document: service, section: Word times}
    evidence: recorded
    consequence: The application shows each word at the wrong time. Both Speech SDKs add the start of the turn to a word's offset, and nothing else.
    fix: Count each word's Offset from the start of the turn's audio, as you do for the phrase. Give Offset and Duration in ticks of 100 ns.
    needs: [messages]

  - id: usp.language.given
    party: server
    statement: If the client requested language identification, each recognised phrase has PrimaryLanguage. A server may lack this feature.
    severity: {interop: warning, documented: warning}
    source: {document: sdk, section: Language identification}
    evidence: observed
    consequence: The native SDK reports no language. In the JavaScript SDK, AutoDetectSourceLanguageResult throws an exception.
    fix: 'Read languageId in speech.context, and add "PrimaryLanguage": {"Language": "en-US", "Confidence": "High"} to each phrase.'
    needs: [messages]

  - id: usp.language.body
    party: server
    statement: The PrimaryLanguage of a recognised phrase has Language and Confidence. In translation.response, it is inside SpeechPhrase.
    severity: {interop: error, documented: error}
    source: {document: sdk, section: Language identification}
    evidence: observed
    consequence: Without Confidence, the JavaScript SDK's AutoDetectSourceLanguageResult throws an exception. Both SDKs ignore a PrimaryLanguage that is outside SpeechPhrase.
    fix: 'Send "PrimaryLanguage": {"Language": "en-US", "Confidence": "High"} in the same object as RecognitionStatus.'
    needs: [messages]

  - id: usp.language.is-a-candidate
    party: server
    statement: The identified language is one of the client's candidate languages, even if another language is spoken. With an open range, it is any language code.
    severity: {interop: error, documented: error}
    source: {document: speech-features, section: Language identification}
    evidence: documented
    consequence: The application gets a language that it is not prepared for.
    fix: Answer with the most likely entry of languageId.languages. If that list is ["UND"], answer with a code such as de, and never with UND.
    needs: [messages]

  - id: usp.language.decided-once
    party: server
    statement: With identification at the start of the audio, all phrases of a turn have the same language.
    severity: {interop: warning, documented: warning}
    source: {document: speech-features, section: Language identification}
    evidence: documented
    consequence: An application that reads the language only once handles later phrases in the wrong language.
    fix: Identify the language again only if languageId.mode is DetectContinuous.
    needs: [messages]

  - id: usp.language.on-empty-results
    party: server
    statement: A server that identifies languages also sends PrimaryLanguage, with Language and Confidence, in final results that have no speech. EndOfDictation needs none.
    severity: {interop: warning, documented: warning}
    source: {document: sdk, section: Language identification}
    evidence: observed
    consequence: The JavaScript SDK's AutoDetectSourceLanguageResult throws an exception if the application uses it on such a result.
    fix: In a result for silence, repeat the last language or send the first candidate.
    needs: [messages]

  - id: usp.speaker.given
    party: server
    statement: If the client requested speaker diarization, each recognised phrase has a SpeakerId that is not empty. A server may lack this feature.
    severity: {interop: warning, documented: warning}
    source: {document: sdk, section: Diarization}
    evidence: observed
    consequence: The ConversationTranscriber of the native SDK reports an empty speaker, and that of the JavaScript SDK reports undefined.
    fix: Read phraseDetection.speakerDiarization in speech.context, and add a SpeakerId such as Guest-1 or Unknown to each phrase.
    needs: [messages]

  - id: usp.assessment.given
    party: server
    statement: If the client requested pronunciation assessment, the first NBest entry of a recognised phrase has scores. A server may lack this feature.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Pronunciation assessment}
    evidence: recorded
    consequence: The application gets no scores, and may fail when it reads them.
    fix: Read phraseDetection.enrichment.pronunciationAssessment in speech.context, and add a PronunciationAssessment object to the first NBest entry.
    needs: [messages]

  - id: usp.assessment.body
    party: server
    statement: The scores are in an object named PronunciationAssessment. A comprehensive assessment has AccuracyScore, FluencyScore, PronScore and, with a reference text, CompletenessScore. The assessment of a word has ErrorType. The phrase has DisplayText beside NBest.
    severity: {interop: error, documented: error}
    source: {document: sdk, section: Pronunciation assessment}
    evidence: observed
    consequence: Neither SDK reads scores outside that object. The SDK for Python raises KeyError if a score or an ErrorType is missing. Without DisplayText, the JavaScript SDK reports no text.
    fix: Send all four scores in NBest[0].PronunciationAssessment, and AccuracyScore and ErrorType in the PronunciationAssessment of each word. Keep DisplayText in the phrase.
    needs: [messages]

  - id: usp.assessment.words
    party: server
    statement: If the granularity is Word or Phoneme, a pronunciation assessment has a list named Words, with scores for the words.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Pronunciation assessment}
    evidence: recorded
    consequence: The application cannot show which words were mispronounced.
    fix: Add Words to the first NBest entry, and give each word an AccuracyScore and an ErrorType.
    needs: [messages]

  - id: usp.assessment.range
    party: server
    statement: Pronunciation scores are from 0 to 5 in the grading system FivePoint, and from 0 to 100 in HundredMark.
    severity: {interop: warning, documented: warning}
    source: {document: speech-features, section: Pronunciation assessment}
    evidence: documented
    consequence: The application shows a score on the wrong scale.
    fix: Read gradingSystem, and scale every score to it.
    needs: [messages]

  - id: usp.timeout.segmentation
    party: server
    statement: If the client sets segmentationSilenceTimeoutMs, a clearly longer pause ends a phrase, and a clearly shorter pause does not. A server may lack this feature. It is checked only with the suite's own audio.
    severity: {interop: warning, documented: warning}
    source: {document: speech-features, section: Silence timeouts}
    evidence: documented
    consequence: The application gets phrases that are cut or joined in other places than it requested.
    fix: Read phraseDetection.MODE.segmentation in speech.context. The JavaScript SDK writes MODE in lower case, and the native SDK in upper case.
    needs: [messages, audio]

  - id: usp.timeout.initial-silence
    party: server
    statement: If the client sets an initial silence timeout in interactive mode, the server waits about that long for speech. It then sends a final result without text. A server may lack this feature. Without that setting, the server waits at most 30 s.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Silence timeouts}
    evidence: reported
    consequence: The application waits too long for a result, or loses speech that starts late.
    fix: Read phraseDetection.initialSilenceTimeout in speech.context, and initialSilenceTimeoutMs in the query. Without them, wait 5 s. Measure the wait in audio, not by the clock.
    needs: [messages, audio]

  - id: usp.timeout.end-silence
    party: server
    statement: If the client sets an end silence timeout and an initial silence timeout in a continuous turn, a pause that is clearly longer than their sum gets a final result without text. A server may lack this feature.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Silence timeouts}
    evidence: reported
    consequence: An application that waits for this result does not notice that the speaker has stopped.
    fix: Read phraseDetection.trailingSilenceTimeout in speech.context, and endSilenceTimeoutMs in the query. After a phrase, wait that long, and then for the initial silence timeout.
    needs: [messages, audio]
