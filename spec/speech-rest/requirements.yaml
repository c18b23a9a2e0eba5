title: Speech-to-text REST API for short audio
protocols: [speech-rest]
requirements:
  - id: speech-rest.request.method
    party: client
    statement: Audio is sent with POST.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Audio formats}
    evidence: documented
    consequence: The request is refused.
    fix: Use POST, or upgrade to a WebSocket for USP.
    refusal: {status: [400, 404, 405]}

  - id: speech-rest.request.language
    party: client
    statement: The query names the language, or a custom model with cid.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Query parameters}
    evidence: reported
    consequence: The request is refused with 400 "Invalid CID or language".
    fix: Add language=en-US, or another locale.
    refusal: {status: [400], by: speech-rest.refusal.request}

  - id: speech-rest.request.locale
    party: client
    statement: The language is a full locale such as en-US.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Query parameters}
    evidence: reported
    consequence: The request is refused with 400.
    fix: "Add the region: en-US, not en."
    refusal: {status: [400], by: speech-rest.refusal.request}

  - id: speech-rest.request.options
    party: client
    statement: format is simple or detailed, and profanity is masked, removed or raw, in any letter case.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Query parameters}
    evidence: documented
    consequence: The server refuses the request, or uses its default without saying so.
    fix: Use one of the listed values, or leave the parameter out.
    refusal: {status: [400]}

  - id: speech-rest.request.content-type
    party: client
    statement: The request has an audio Content-Type.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Request headers}
    evidence: documented
    consequence: The server refuses the request, or cannot decode it.
    fix: Send "audio/wav; codecs=audio/pcm; samplerate=16000" or "audio/ogg; codecs=opus".
    needs: [http-headers]
    refusal: {status: [400, 415]}

  - id: speech-rest.request.documented-content-type
    party: client
    statement: The Content-Type is exactly one of the two in the document.
    severity: {interop: note, documented: error}
    source: {document: speech-rest, section: Request headers}
    evidence: observed
    consequence: None is known. Published clients write codec=, quote the value, or send a bare audio/wav.
    fix: Nothing, unless the server follows the document to the letter.
    needs: [http-headers]
    refusal: {status: [400, 415]}

  - id: speech-rest.request.accept
    party: client
    statement: An Accept header, if there is one, names application/json. Under interop a wildcard will do.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Request headers}
    evidence: documented
    consequence: The server may refuse the request. Some frameworks set an unsuitable default.
    fix: "Send Accept: application/json."
    needs: [http-headers]
    refusal: {status: [400, 406]}

  - id: speech-rest.request.expect-continue
    party: client
    statement: "A chunked upload has Expect: 100-continue."
    severity: {interop: note, documented: error}
    source: {document: speech-rest, section: Request headers}
    evidence: observed
    consequence: None is known. Published clients leave it out.
    fix: Add the header, to learn of a refusal before the upload.
    needs: [transfer]

  - id: speech-rest.audio.present
    party: client
    statement: The body holds audio.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: The request is refused with 400 "No audio data received".
    fix: Send the file's bytes as the body. With curl, use --data-binary @FILE.
    refusal: {status: [400], by: speech-rest.refusal.audio}

  - id: speech-rest.audio.matches-content-type
    party: client
    statement: "The bytes are of the format that Content-Type names: WAV, or Opus in Ogg."
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Audio formats}
    evidence: reported
    consequence: The request is refused with 400 "Unsupported audio format", or gives InitialSilenceTimeout.
    fix: Convert the audio. A browser's MediaRecorder writes WebM or MP4, whatever the file is called.
    needs: [request-body]
    refusal: {status: [400, 415], by: speech-rest.refusal.audio}

  - id: speech-rest.audio.riff-header
    party: client
    statement: WAV audio starts with its RIFF header.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Chunked transfer}
    evidence: documented
    consequence: The request is refused with 400, or the server guesses the format.
    fix: Send the whole file, header included, and not a form upload.
    needs: [request-body]
    refusal: {status: [400], by: speech-rest.refusal.audio}

  - id: speech-rest.audio.wav-header
    party: client
    statement: A WAV header is well formed, and its fields agree with each other.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: The request is refused with 400 "Unsupported audio format".
    fix: Block align is channels times bytes per sample, and byte rate is that times the sample rate.
    needs: [request-body]
    refusal: {status: [400], by: speech-rest.refusal.audio}

  - id: speech-rest.audio.documented-format
    party: client
    statement: WAV audio is 16 kHz, 16-bit, mono PCM.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Audio formats}
    evidence: documented
    consequence: The server may refuse it, or hear nothing. What the service does with other formats is not established.
    fix: Resample before sending.
    needs: [request-body]
    refusal: {status: [400]}

  - id: speech-rest.audio.length
    party: client
    statement: The audio lasts at most 60 s under interop, and 10 s under documented.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Introduction}
    evidence: reported
    consequence: The server refuses it, or transcribes only the first part.
    fix: Cut the audio at pauses, or use USP.
    needs: [request-body]
    refusal: {status: [400, 413]}

  - id: speech-rest.refusal.request
    party: server
    statement: A request without a usable language is refused with 400.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: A faulty client works here, and fails against the real service.
    fix: Check the language before reading the audio.

  - id: speech-rest.refusal.audio
    party: server
    statement: A request with no audio, or audio that cannot be decoded, is refused with 400.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: documented
    consequence: The client takes a fault of its own for silence. The service has been seen to do this.
    fix: Decode the audio by its Content-Type, and answer 400 if that fails.

  - id: speech-rest.response.continue
    party: server
    statement: "A request with Expect: 100-continue gets 100 Continue before it succeeds."
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: documented
    consequence: The client waits, typically for a second, before every upload.
    fix: Send 100 Continue as soon as the request's head is acceptable.
    needs: [transfer]

  - id: speech-rest.response.content-type
    party: server
    statement: A result is labelled application/json.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: documented
    consequence: A client that goes by the type does not parse it.
    fix: "Send Content-Type: application/json; charset=utf-8."
    needs: [http-headers]

  - id: speech-rest.result.body
    party: server
    statement: A result is one JSON object with one of the five statuses, integer Offset and Duration, and on Success its text. The documented profile also takes numbers in quotes.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Response parameters}
    evidence: reported
    consequence: The application finds missing or mistyped members.
    fix: Correct the member that the finding names. Times are in ticks of 100 ns.
    needs: [response-body]

  - id: speech-rest.result.format
    party: server
    statement: A successful result has NBest if the format is detailed, and otherwise DisplayText.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: The application finds no text. The SpeechRecognition package needs NBest[0].Display and Confidence.
    fix: Read format from the query.
    needs: [response-body]

  - id: speech-rest.result.first-is-best
    party: server
    statement: Where a result has both, DisplayText is the Display of the first NBest entry.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: The two formats give different transcripts.
    fix: Put the main result first.
    needs: [response-body]

  - id: speech-rest.result.ranked
    party: server
    statement: NBest is in falling order of Confidence.
    severity: {interop: note, documented: error}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: An application that sorts picks another text. Microsoft's own later example is not in order.
    fix: Sort the entries.
    needs: [response-body]

  - id: speech-rest.result.within-audio
    party: server
    statement: Offset and Duration lie within the audio that was sent.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: Captions and cuts land in the wrong place.
    fix: Count in ticks of 100 ns from the start of the audio.
    needs: [request-body, response-body]

  - id: speech-rest.relation.chunking
    party: server
    statement: The same audio, sent whole or in chunks of any size, gives a result that covers the same span to within a second.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Relations between runs}
    evidence: inferred
    consequence: What a client hears back depends on its buffer size.
    fix: Join the chunks into one byte stream before decoding.

  - id: speech-rest.relation.formats-agree
    party: server
    statement: The same audio gives the same text in the simple and the detailed format.
    severity: {interop: warning, documented: warning}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: Switching the format changes the transcript.
    fix: Derive DisplayText from the first NBest entry.

  - id: speech-rest.error.body
    party: server
    statement: "The body of a 400 is {\"Message\": TEXT}, as the service sends it."
    severity: {interop: note, documented: note}
    source: {document: service, section: Errors}
    evidence: reported
    consequence: A client that shows the message has none to show. No document gives the shape.
    fix: Send that object, with the cause in words.
    needs: [response-body]
