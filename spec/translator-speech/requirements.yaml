title: Translator Speech API 1.0
protocols: [translator-speech]
requirements:
  - id: translator-speech.handshake.api-version
    party: client
    statement: The query has api-version=1.0.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Parameters}
    evidence: documented
    consequence: The upgrade is refused with 400.
    fix: Add api-version=1.0.
    refusal: {status: [400], by: translator-speech.refusal.handshake}

  - id: translator-speech.handshake.languages
    party: client
    statement: from and to each name one language.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Parameters}
    evidence: documented
    consequence: The upgrade is refused with 400.
    fix: Add from=en-US&to=de, or others from /languages.
    refusal: {status: [400], by: translator-speech.refusal.handshake}

  - id: translator-speech.handshake.features
    party: client
    statement: features is a comma list of TextToSpeech, Partial and TimingInfo, in any letter case.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Parameters}
    evidence: documented
    consequence: The upgrade is refused with 400, or the feature stays off.
    fix: Correct the name.
    refusal: {status: [400], by: translator-speech.refusal.handshake}

  - id: translator-speech.handshake.options
    party: client
    statement: format is audio/wav or audio/mp3, ProfanityAction is NoAction, Marked or Deleted, and ProfanityMarker is Asterisk or Tag.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Parameters}
    evidence: documented
    consequence: The upgrade is refused with 400.
    fix: Use one of the listed values, or leave the parameter out.
    refusal: {status: [400], by: translator-speech.refusal.handshake}

  - id: translator-speech.handshake.trace-id
    party: client
    statement: X-ClientTraceId, in a header or else in the query, is a GUID if it is given.
    severity: {interop: warning, documented: error}
    source: {document: translator-speech, section: Parameters}
    evidence: documented
    consequence: The server may refuse the upgrade, and support cannot trace it.
    fix: Send a fresh UUID with each request.
    refusal: {status: [400]}

  - id: translator-speech.handshake.correlation-id
    party: client
    statement: X-CorrelationId, in a header or else in the query, has 1 to 64 letters, digits, hyphens, underscores and dots.
    severity: {interop: warning, documented: error}
    source: {document: translator-speech, section: Parameters}
    evidence: documented
    consequence: The server may refuse the upgrade.
    fix: Shorten the id, and leave other characters out.
    refusal: {status: [400]}

  - id: translator-speech.handshake.one-credential-form
    party: client
    statement: A key or token is given in a header or in the query, not in both.
    severity: {interop: note, documented: warning}
    source: {document: translator-speech, section: Parameters}
    evidence: documented
    consequence: The server ignores the one in the query, which also ends up in logs.
    fix: Use the header where the WebSocket library allows it.

  - id: translator-speech.audio.riff-header
    party: client
    statement: The audio starts with a WAV header.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Sending audio}
    evidence: documented
    consequence: The server closes with 1003.
    fix: Send a 44-byte header first. Both its sizes may be 0.
    needs: [messages, audio]
    refusal: {close: [1003], by: translator-speech.refusal.audio}

  - id: translator-speech.audio.wav-header
    party: client
    statement: The WAV header is well formed, and its fields agree with each other.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Sending audio}
    evidence: documented
    consequence: The server closes with 1003.
    fix: Block align is channels times bytes per sample, and byte rate is that times the sample rate.
    needs: [messages, audio]
    refusal: {close: [1003], by: translator-speech.refusal.audio}

  - id: translator-speech.audio.format
    party: client
    statement: The audio is 16-bit mono PCM at 16 kHz. Under interop 8 kHz will do, as in Microsoft's Python sample.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Sending audio}
    evidence: documented
    consequence: The server closes with 1003, or hears nonsense.
    fix: Resample before sending.
    needs: [messages, audio]
    refusal: {close: [1003], by: translator-speech.refusal.audio}

  - id: translator-speech.audio.binary-only
    party: client
    statement: The client sends binary messages only.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Sending audio}
    evidence: documented
    consequence: The server closes with 1003.
    fix: Send the bytes themselves, not base64 or JSON.
    needs: [messages]
    refusal: {close: [1003], by: translator-speech.refusal.audio}

  - id: translator-speech.close.by-handshake
    party: client
    statement: A client that is done starts the WebSocket closing handshake.
    severity: {interop: warning, documented: warning}
    source: {document: translator-speech, section: Closing the connection}
    evidence: documented
    consequence: The server cannot tell a finished session from a lost one.
    fix: Close with 1000 after the last final result.
    needs: [messages, close]

  - id: translator-speech.languages.scope
    party: client
    statement: The scope of /languages is a comma list of speech, text and tts.
    severity: {interop: error, documented: error}
    source: {document: translator-speech-languages, section: Parameters}
    evidence: documented
    consequence: The request is refused with 400.
    fix: Use the listed names. Without scope, only text is given.
    refusal: {status: [400], by: translator-speech.refusal.handshake}

  - id: translator-speech.refusal.handshake
    party: server
    statement: A request with a missing or invalid parameter is refused with 400.
    severity: {interop: warning, documented: error}
    source: {document: translator-speech, section: Response messages}
    evidence: documented
    consequence: A faulty client gets no clear cause.
    fix: Check the query before accepting the upgrade.

  - id: translator-speech.refusal.audio
    party: server
    statement: Audio without a usable header, or a text message, is refused with close 1003.
    severity: {interop: warning, documented: error}
    source: {document: translator-speech, section: Closing the connection}
    evidence: documented
    consequence: Audio in the wrong format gives nonsense or silence instead of an error.
    fix: Parse the header at the start of the stream, and close with 1003 if it will not do.
    needs: [messages, close]

  - id: translator-speech.handshake.request-id
    party: server
    statement: The 101 has an X-RequestId.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Response messages}
    evidence: documented
    consequence: Microsoft's Python sample reads it, and a failure cannot be traced without it.
    fix: Send any value that is unique to the request.
    needs: [http-headers]

  - id: translator-speech.result.body
    party: server
    statement: A text message is a JSON object with type final or partial, and strings id, recognition and translation.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Final result}
    evidence: documented
    consequence: The application finds missing or mistyped members.
    fix: Correct the member that the finding names.
    needs: [messages]

  - id: translator-speech.result.partials-only-when-asked
    party: server
    statement: Partial results are sent only with the feature Partial.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Partial result}
    evidence: documented
    consequence: A client that did not ask shows each as if it were final.
    fix: Check the features, in any letter case.
    needs: [messages]

  - id: translator-speech.result.silence-forces-final
    party: server
    statement: Speech that is followed by 2.5 s of silence gets a final result.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Signal the end of the utterance}
    evidence: documented
    consequence: The protocol has no other way to end an utterance, so the last one is never delivered.
    fix: Measure silence in the audio, not by the clock.
    needs: [messages, audio]

  - id: translator-speech.timing.when-asked
    party: server
    statement: A result has all four timing members with the feature TimingInfo, and none without it.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Final result}
    evidence: documented
    consequence: The application finds no timing, or pays for what it did not ask.
    fix: Check the features, in any letter case.
    needs: [messages]

  - id: translator-speech.timing.ticks-match-bytes
    party: server
    statement: The position and size in bytes say the same as the offset and size in ticks.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Final result}
    evidence: documented
    consequence: Captions and cuts land in different places, by which pair is used.
    fix: At 16 kHz, 32,000 bytes are 10,000,000 ticks.
    needs: [messages, audio]

  - id: translator-speech.timing.within-audio
    party: server
    statement: No result reaches beyond the audio that was sent.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Final result}
    evidence: documented
    consequence: Captions and cuts land in the wrong place.
    fix: Count from the start of the stream, in ticks of 100 ns.
    needs: [messages, audio]

  - id: translator-speech.profanity.marker
    party: server
    statement: "A result marks profanity only in the way asked: with *** by default, with a tag for ProfanityMarker=Tag, and not at all for NoAction or Deleted."
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Parameters}
    evidence: documented
    consequence: The application shows markup, or loses words that it wanted.
    fix: Apply ProfanityMarker only when ProfanityAction is Marked, which is the default.
    needs: [messages]

  - id: translator-speech.voice.only-when-asked
    party: server
    statement: Binary messages are sent only with the feature TextToSpeech.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Text-to-speech}
    evidence: documented
    consequence: The client tries to parse audio as a result.
    fix: Check the features, in any letter case.
    needs: [messages]

  - id: translator-speech.voice.follows-final
    party: server
    statement: A spoken translation follows its final result as one binary message, in any number of fragments, the last with FIN.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Text-to-speech}
    evidence: documented
    consequence: The client takes each message for a whole file, and cannot play the later ones.
    fix: Send the pieces as continuation frames.
    needs: [messages]

  - id: translator-speech.voice.delivered
    party: server
    statement: With the feature TextToSpeech, each final result that has a translation is spoken.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Text-to-speech}
    evidence: documented
    consequence: The application waits for audio that never comes.
    fix: Synthesise each final translation, choosing a voice if none is named.
    needs: [messages]

  - id: translator-speech.voice.format
    party: server
    statement: A spoken translation is MP3 if format asks for it, and otherwise WAV with 16-bit mono PCM at 16 or 24 kHz.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Parameters}
    evidence: documented
    consequence: The application cannot play the audio.
    fix: Start each with its own header, in the format asked for.
    needs: [messages, audio]

  - id: translator-speech.close.known-code
    party: server
    statement: The server closes with 1000, 1001, 1003 or 1011.
    severity: {interop: warning, documented: error}
    source: {document: translator-speech, section: Closing the connection}
    evidence: documented
    consequence: The client cannot tell whether to try again.
    fix: Run speechspec explain on a code for its meaning.
    needs: [messages, close]

  - id: translator-speech.close.idle-limit
    party: server
    statement: The server closes with 1000 when no audio has come for long. The document gives no figure, so five minutes are allowed.
    severity: {interop: note, documented: warning}
    source: {document: translator-speech, section: Closing the connection}
    evidence: documented
    consequence: Abandoned connections pile up.
    fix: Close with 1000 when the time is up.
    needs: [messages, close]

  - id: translator-speech.close.silence-limit
    party: server
    statement: The server closes with 1000 when the audio has been silent for long. The document gives no figure, so five minutes are allowed.
    severity: {interop: note, documented: warning}
    source: {document: translator-speech, section: Closing the connection}
    evidence: documented
    consequence: A muted microphone is billed without end.
    fix: Close with 1000 when the time is up.
    needs: [messages, close, audio]

  - id: translator-speech.close.duration-limit
    party: server
    statement: The server closes with 1000 when a session has lasted about 90 minutes.
    severity: {interop: note, documented: error}
    source: {document: translator-speech, section: Closing the connection}
    evidence: documented
    consequence: A client that cannot reconnect works here, and fails elsewhere.
    fix: Close with 1000 when the time is up.
    needs: [messages, close]

  - id: translator-speech.languages.body
    party: server
    statement: The language list has the groups in scope, by default text alone, and fits its schema.
    severity: {interop: error, documented: error}
    source: {document: translator-speech-languages, section: Response}
    evidence: documented
    consequence: The application finds no languages or voices.
    fix: Correct the member that the finding names.
    needs: [response-body]

  - id: translator-speech.relation.chunking
    party: server
    statement: The same audio, cut into other pieces, gives results that cover the same span to within a second.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Relations between runs}
    evidence: inferred
    consequence: What a client hears back depends on its buffer size.
    fix: Join the pieces into one byte stream before decoding. A piece may end in the middle of a sample.
    needs: [messages]

  - id: translator-speech.relation.profanity
    party: server
    statement: A word that one profanity setting marks is also marked, or deleted, by the others that should.
    severity: {interop: error, documented: error}
    source: {document: translator-speech, section: Parameters}
    evidence: documented
    consequence: Profanity reaches an application that asked to be spared it.
    fix: Use one word list for asterisks, tags and deletion.
    needs: [messages]
